#' Validate defects by phase
#' @param data A numeric vector, named by phase or not, or a data frame with a
#'   column of phase names and a column of numbers.
#' @return A data frame with `phase` (character) and `count`.
#' @noRd
as_phase_data <- function(data) {
  if (is.data.frame(data)) {
    columns <- phase_columns(data)
  } else if (is.numeric(data) && length(dim(data)) < 2) {
    columns <- list(phase = names(data), count = data)
  } else {
    abort_srgm(c(
      "{.arg data} cannot be {describe_value(data)}.",
      i = "Give a data frame of phase names and defects, or a numeric vector."
    ), "data")
  }
  check_limit(length(columns$count), "rows", "phases")
  phase <- columns$phase %||% sprintf("Phase %d", seq_along(columns$count))
  table <- data.frame(
    phase = as.character(phase), count = as.numeric(columns$count)
  )
  check_phase_names(table$phase)
  check_phase_counts(table)
}

#' Find the names and the numbers in a table of phases
#' @param data A data frame.
#' @return A list of `phase` (`NULL` without names) and `count`.
#' @noRd
phase_columns <- function(data) {
  numeric <- vapply(data, is.numeric, logical(1))
  heading <- tolower(trimws(names(data)))
  label <- c(grep("^phase", heading), which(!numeric))[1]
  known <- c("count", "density", "data points", "defects detected")
  values <- which(heading %in% known)
  if (length(values) == 0) {
    values <- setdiff(which(numeric & heading != "time"), label)
  }
  if (length(values) != 1 || !numeric[[values]]) {
    abort_srgm(c(
      "{.arg data} must have one numeric column of defects.",
      x = "It has the column{?s} {.val {names(data)}}.",
      i = "Make that column numeric and name it {.val count} or {.val density}."
    ), "data")
  }
  list(phase = if (!is.na(label)) data[[label]], count = data[[values]])
}

#' @param phase Character vector: the phase names.
#' @noRd
check_phase_names <- function(phase) {
  blank <- which(is.na(phase) | !nzchar(trimws(phase)))
  if (length(blank) > 0) {
    abort_srgm(c(
      "The phase in row {blank[[1]]} has no name.",
      i = "Name every phase."
    ), "data")
  }
  row <- anyDuplicated(phase)
  if (row > 0) {
    abort_srgm(c(
      "Row {row} repeats the phase {.val {phase[[row]]}}.",
      i = "Give each phase one row and a name of its own."
    ), "data")
  }
}

#' @param table Data frame with `phase` and `count`.
#' @return `table`.
#' @noRd
check_phase_counts <- function(table) {
  row <- which(!is.finite(table$count) | table$count < 0)[1]
  if (!is.na(row)) {
    abort_srgm(c(
      "Row {row} ({.val {table$phase[row]}}) has {table$count[row]} defects.",
      i = "Each phase needs a number that is 0 or more."
    ), "data")
  }
  if (nrow(table) < 2) {
    abort_srgm(c(
      "{.arg data} has {nrow(table)} phase{?s}.",
      i = "Give at least 2, in the order in which they ran."
    ), "data")
  }
  if (all(table$count == 0)) {
    abort_srgm(c(
      "No phase has any defects, so there is nothing to model.",
      i = "Check that {.arg data} holds the right column."
    ), "data")
  }
  table
}
