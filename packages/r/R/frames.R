# Data frames to the program's CSV, and back.

# A time becomes its day on its own zone's calendar. A number keeps all the digits that a double is sure of.
as_text <- function(values) {
  if (inherits(values, c("Date", "POSIXt"))) {
    text <- format(values, "%Y-%m-%d")
  } else if (is.double(values) && !is.object(values)) {
    # With just three decimals, the point could be taken for a mark of thousands.
    text <- sub("([.][0-9]{3})$", "\\10", sprintf("%.15g", values))
  } else {
    text <- as.character(values)
  }
  text[is.na(values)] <- NA
  as_utf8(text)
}

# In the C locale, text that was read from a UTF-8 file is not marked as such.
as_utf8 <- function(text) {
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text)
  Encoding(text[is_unmarked]) <- "UTF-8"
  enc2utf8(text)
}

# A bare # at the start of a row would make it a comment.
as_cells <- function(values) {
  text <- as_text(values)
  quoted <- paste0("\"", gsub("\"", "\"\"", text, fixed = TRUE), "\"")
  ifelse(is.na(text), "", ifelse(grepl("[#\",;\t\r\n]", text), quoted, text))
}

# write.csv would pass the text through the locale's encoding, which may lack its letters.
write_frame <- function(frame, path) {
  is_plain <- vapply(frame, function(column) is.null(dim(column)) && (is.atomic(column) || is.object(column)), NA)
  if (!all(is_plain)) {
    stop("the column '", names(frame)[!is_plain][1], "' holds lists or a matrix. Leave it out.", call. = FALSE)
  }
  rows <- do.call(paste, c(unname(lapply(frame, as_cells)), sep = ","))
  writeLines(c(paste(as_cells(names(frame)), collapse = ","), rows), path, useBytes = TRUE)
}

# Names stay text, so that 06 keeps its zero and Namibia's NA is not missing. `keys` are in lower case.
read_frame <- function(path, keys) {
  frame <- utils::read.csv(
    path,
    colClasses = "character", na.strings = "", encoding = "UTF-8", check.names = FALSE, row.names = NULL
  )
  frame[] <- Map(typed, frame, names(frame), MoreArgs = list(keys = keys))
  frame
}

typed <- function(cells, name, keys) {
  if (name %in% text_columns || sub("_key$", "", tolower(name)) %in% keys) {
    sub(formula_guard, "", cells, perl = TRUE)
  } else if (grepl(date_columns, name)) {
    as.Date(cells, "%Y-%m-%d")
  } else if (all(is.na(cells))) {
    as.numeric(cells)
  } else if (all(cells %in% c("true", "false", NA))) {
    as.logical(cells)
  } else {
    utils::type.convert(cells, as.is = TRUE, na.strings = "")
  }
}
