testthat::test_check("fudanccdc")
