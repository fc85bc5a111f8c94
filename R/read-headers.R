#' @noRd
time_headers <- function() c(fault_headers$time, fault_headers$date)

#' The keys of every header that some reader uses
#' @param form List from `file_form()`.
#' @noRd
known_headers <- function(form) {
  named <- unlist(Filter(is.character, form$columns))
  setdiff(c(
    unlist(c(fault_headers, phase_headers, bug_headers), use.names = FALSE),
    later_date_headers, release_headers, unlist(bug_sign_headers),
    header_key(c(named, form$keep))
  ), c("", NA))
}

unit_suffix <- paste0(
  "\\s*[[(]\\s*(?:in )?(", paste(unlist(unit_words), collapse = "|"),
  "|utc|#)\\s*[])]$"
)

#' A header without case, accents, spaces, punctuation or a unit in brackets
#'
#' Nor has it the path of a nested field, as in "fields.priority.name".
#' @param header Character vector.
#' @noRd
header_key <- function(header) {
  text <- lower_case(substr(enc2utf8(as.character(header)), 1, 200))
  path <- "^(fields|system|microsoft\\.vsts\\.\\w+)\\.|\\.name$"
  plain_key(gsub(paste0(path, "|", unit_suffix), "", text, perl = TRUE))
}

#' The time unit that a header names, or `NULL`
#' @param header String.
#' @noRd
header_unit <- function(header) {
  text <- lower_case(header)
  word <- regmatches(text, regexec(unit_suffix, text, perl = TRUE))[[1]][2]
  if (is.na(word)) word <- sub("(no|number)$", "", header_key(header))
  found <- vapply(unit_words, function(words) word %in% words, NA)
  if (any(found)) names(unit_words)[found]
}

#' What kind of table a header announces
#' @param keys Character vector: the header's keys.
#' @return `"releases"`, `"phases"`, `"faults"`, `"bugs"` or `"unknown"`.
#' @noRd
header_layout <- function(keys) {
  has <- function(...) any(c(...) %in% keys)
  marks <- bug_headers[c(log_columns, "status")]
  marks <- lapply(marks, setdiff, weak_bug_headers)
  # Beside a severity, "Defect" heads the ids of bugs and not their counts.
  ids <- if (has(bug_headers$severity, "resolution", "status")) bug_headers$id
  counted <- has(setdiff(fault_headers$count, ids), fault_headers$cumulative)
  tracked <- has(setdiff(marks$date, "date"), later_date_headers)
  roles <- sum(vapply(marks, has, NA))
  fits <- c(
    releases = has("candidates", "masked"),
    phases = has(phase_headers$phase) & !has(time_headers()) &
      has(phase_headers$count, phase_headers$density),
    bugs = tracked & roles > 2,
    faults = counted | has(fault_headers$gap, "fn", "ft"),
    bugs = (tracked & roles > 0) | roles > 2 | (has("date") & roles > 1),
    faults = has(time_headers()),
    bugs = has(dated_keys("closed"), "closedate")
  )
  c(names(fits)[fits], "unknown")[[1]]
}

#' The positions of a demonstration chart's times and counts; `NA` for none
#'
#' It names its times after their unit, as in "Calls When Observed".
#' @inheritParams header_layout
#' @noRd
chart_columns <- function(keys) {
  counts <- which(keys %in% fault_headers$cumulative)
  c(grep("whenobserved$", keys)[1], counts[1])
}
