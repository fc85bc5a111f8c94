# A temporary file of the given lines, or of raw bytes.
text_file <- function(..., encoding = "UTF-8", end = "\n", ext = ".csv") {
  content <- c(...)
  if (!is.raw(content)) {
    text <- enc2utf8(paste0(content, end, collapse = ""))
    content <- iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]]
  }
  path <- tempfile(fileext = ext)
  writeBin(content, path)
  path
}

without_notes <- function(data) structure(data, notes = NULL)

# The result of a reader on some lines, without its notes.
read_lines <- function(..., with = read_faults, args = list()) {
  without_notes(quietly(do.call(with, c(list(text_file(...)), args))))
}

# Expects an error of a kind, whatever the console's width.
expect_refusal <- function(code, kind, pattern = "") {
  error <- testthat::expect_error(
    quietly(code), class = paste0("srgm_error_", kind)
  )
  testthat::expect_match(condition_text(error), pattern)
}

# Expects a note to be both told and kept, and returns the value.
expect_note <- function(code, pattern) {
  value <- NULL
  testthat::expect_message(value <- code, class = "srgm_message_notes")
  testthat::expect_match(attr(value, "notes"), pattern, all = FALSE)
  invisible(value)
}

# A bug log from dates, and versions joined by spaces.
small_log <- function(date, versions = "", ...) {
  read_bugs(data.frame(date = as.Date(date), versions = versions, ...))
}

# The earliest of some dates, as a bug log reads it.
first_date <- function(..., args = list()) {
  cells <- paste0("\"", c(...), "\"")
  bugs <- read_lines("Created", cells, with = read_bugs, args = args)
  format(bugs$date[[1]], "%Y-%m-%d %H:%M:%S")
}
