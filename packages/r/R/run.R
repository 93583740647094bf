# Turns a call into a command line, runs it, and gathers what it wrote.

bad_input <- 2

# Done; some locations failed, which a warning says; an alarm, which the table says.
finished <- c(0, 3, 4)

find_program <- function() {
  named <- c(getOption("fudanccdc.program", ""), Sys.getenv("FUDAN_CCDC"), "fudan-ccdc")
  wanted <- path.expand(named[nzchar(named)][1])
  program <- unname(Sys.which(wanted))
  if (!nzchar(program) || dir.exists(program)) {
    fail(paste0(
      "the program '", wanted, "' was not found. Get it with `pip install` of the project's wheel or git address, ",
      "or with `deploy/standalone.sh linux-x64 out/bin` in its source folder. Then put it on the path, or give its ",
      "file in options(fudanccdc.program = ...) or in the environment variable FUDAN_CCDC."
    ))
  }
  program
}

run <- function(command, inputs, arguments) {
  work <- tempfile("fudan-ccdc-")
  dir.create(work)
  on.exit(unlink(work, recursive = TRUE))
  folder <- if (is.null(arguments$out)) tempfile("fudan-ccdc-out-") else path.expand(arguments$out)
  arguments$out <- folder
  flags <- unlist(Map(flag_words, names(arguments), arguments, work), use.names = FALSE)
  positional <- if (command == "score") forecast_words(inputs, work) else cases_word(inputs, work)
  earlier <- stamps(folder)

  ran <- start(c(command, flags, "--", positional), work)
  notes <- warn(ran$messages)
  if (!ran$code %in% finished) {
    errors <- sub("^error: ", "", grep("^error: ", ran$messages, value = TRUE))
    message <- if (length(errors) > 0) errors else c(notes, paste("The program ended with code", ran$code))
    fail(paste(message, collapse = "\n"), if (ran$code == bad_input) "fudanccdc_input_error")
  }

  now <- stamps(folder)
  written <- names(now)[!paste(names(now), now) %in% paste(names(earlier), earlier)]
  keys <- tolower(c(arguments[["by"]], arguments[["location_column"]]))
  about <- list(summary = ran$output, notes = notes, folder = normalizePath(folder))
  structure(c(gather(folder, written, keys), about), class = "fudanccdc_result")
}

start <- function(words, work) {
  output <- file.path(work, "stdout.txt")
  errors <- file.path(work, "stderr.txt")
  if (.Platform$OS.type == "unix") {
    # The program reads UTF-8 in any locale, so R must not translate it.
    Encoding(words) <- "unknown"
  }
  code <- system2(find_program(), shQuote(words), stdout = output, stderr = errors)
  messages <- gsub(paste0(work, "/"), "", readLines(errors, encoding = "UTF-8"), fixed = TRUE)
  list(code = code, output = readLines(output, encoding = "UTF-8"), messages = messages)
}

fail <- function(message, kind = NULL) {
  stop(errorCondition(message, class = c(kind, "fudanccdc_error")))
}

refuse <- function(...) fail(paste0(...), "fudanccdc_input_error")

# Raises the program's warnings, and returns its other notes.
warn <- function(messages) {
  prefix <- "^(warning|note): "
  is_warning <- grepl(prefix, messages)
  for (message in sub(prefix, "", messages[is_warning])) {
    warning(warningCondition(message, class = "fudanccdc_warning"))
  }
  messages[!is_warning & !startsWith(messages, "error: ")]
}

flag_words <- function(name, value, work) {
  flag <- paste0("--", gsub("_", "-", name))
  if (length(value) == 0) {
    return(NULL)
  }
  is_switch <- name != "where" && (isTRUE(value) || isFALSE(value))
  if (is_switch) {
    return(if (value) flag)
  }
  words <- words_of(value, work, name)
  if (name %in% names(joiners)) {
    joiner <- joiners[[name]]
    words <- paste(if (joiner == "..") ends_of(words, name) else words, collapse = joiner)
  }
  paste0(flag, "=", words)
}

# A range is given by its ends, or by all of its whole numbers.
ends_of <- function(words, name) {
  if (length(words) <= 2) {
    return(words)
  }
  if (!all(grepl("^-?[0-9]+$", words)) || any(diff(as.integer(words)) != 1)) {
    refuse("'", name, "' is a range. Give its first and its last.")
  }
  words[c(1, length(words))]
}

cases_word <- function(cases, work) {
  if (!is.data.frame(cases) && !(is.character(cases) && length(cases) == 1)) {
    refuse("a ", class(cases)[1], " is no table. Give a data frame, or a file's path.")
  }
  word_of(cases, work, "cases")
}

# A result stands for its own frames, since a later run may have replaced its files.
forecast_words <- function(given, work) {
  if (is.data.frame(given) || inherits(given, "fudanccdc_result")) {
    given <- list(given)
  }
  frames_of <- function(item) {
    if (!inherits(item, "fudanccdc_result")) {
      return(list(item))
    }
    if (length(item$forecasts) > 0) item$forecasts else list(item$quantiles)
  }
  words_of(do.call(c, lapply(given, frames_of)), work, "forecast")
}

# One word for each of several values. Where the program takes NAME=VALUE, their names give that.
words_of <- function(value, work, name) {
  if (is.data.frame(value) || inherits(value, c("fudanccdc_result", "POSIXlt"))) {
    value <- list(value)
  }
  words <- vapply(seq_along(value), function(index) word_of(value[[index]], work, name), "")
  if (name %in% c("where", "forecast") && !is.null(names(value))) {
    words <- ifelse(nzchar(names(value)), paste0(as_utf8(names(value)), "=", words), words)
  }
  words
}

# A frame becomes a file that is named for its argument, since messages and models take their names from files.
word_of <- function(value, work, name) {
  if (inherits(value, "fudanccdc_result")) {
    return(value$folder)
  }
  if (is.data.frame(value)) {
    earlier <- length(list.files(work, paste0("^", name, "(-[0-9]+)?[.]csv$")))
    file <- file.path(work, paste0(name, if (earlier > 0) paste0("-", earlier + 1), ".csv"))
    write_frame(value, file)
    return(file)
  }
  text <- as_text(value)
  if (length(text) != 1) {
    refuse("each item of '", name, "' must be one value.")
  }
  if (is.na(text)) {
    refuse("'", name, "' has a missing value. Leave it out.")
  }
  if (startsWith(text, "~/")) path.expand(text) else text
}

# Enough of each output to tell whether a run has replaced it.
stamps <- function(folder) {
  inside <- function(part) file.path(part, list.files(file.path(folder, part), "[.]csv$"))
  files <- c(list.files(folder, "[.](csv|html)$"), inside("forecasts"), inside("sum"))
  structure(sprintf("%.6f", file.mtime(file.path(folder, files))), names = files)
}

gather <- function(folder, files, keys) {
  tables_in <- function(part) {
    own <- files[dirname(files) == part & endsWith(files, ".csv")]
    stems <- tools::file_path_sans_ext(basename(own))
    if (part != "forecasts") {
      stems <- sub("^forecast$", "quantiles", gsub("-", "_", stems))
    }
    structure(lapply(file.path(folder, own), read_frame, keys), names = stems)
  }
  inner <- list(forecasts = tables_in("forecasts"), sum = tables_in("sum"))
  c(tables_in("."), inner, list(report = normalizePath(file.path(folder, files[endsWith(files, ".html")]))))
}
