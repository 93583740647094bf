using FudanCcdc.Pipeline;

namespace FudanCcdc.Cli.Tests.Packages;

/// <summary>Holds the packages to the program's flags. With FUDAN_CCDC_REWRITE=1, it writes their files again.</summary>
public class GeneratedFileTests
{
    [Fact]
    public void ThePackagesHaveTodaysFlags()
    {
        (string Path, string Text)[] files =
        [
            ("python/fudan_ccdc/_commands.py", PythonSource.Commands()),
            ("python/fudan_ccdc/_columns.py", PythonSource.Columns()),
            ("r/R/commands.R", RSource.Commands()),
            .. Function.All.Select(function => ($"r/man/{function.Name}.Rd", RSource.HelpPage(function))),
        ];
        foreach ((string path, string text) in files)
        {
            string file = Paths.InRepository("packages/" + path);
            if (Environment.GetEnvironmentVariable("FUDAN_CCDC_REWRITE") == "1")
            {
                File.WriteAllText(file, text);
            }

            Assert.True(
                File.ReadAllText(file) == text,
                $"{path} is out of date. Run this test with FUDAN_CCDC_REWRITE=1."
            );
        }
    }

    [Theory]
    [InlineData("pyproject.toml", "version = \"{0}\"")]
    [InlineData("packages/r/DESCRIPTION", "Version: {0}")]
    public void ThePackagesHaveTheProgramsVersion(string file, string line) =>
        Assert.Contains(
            line.Replace("{0}", Product.Version.Split('+')[0], StringComparison.Ordinal),
            File.ReadAllLines(Paths.InRepository(file))
        );
}
