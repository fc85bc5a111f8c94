#' The intervals of release data
#' @param time Vector: the interval end of every entry.
#' @param data The user's data frame.
#' @return List of `totals`, a `fault_counts` that holds the intervals and their
#'   dates, and `time`, every entry's interval end as a number.
#' @noRd
release_grid <- function(time, data) {
  if (is.character(time) && all(grepl("^\\d{4}-\\d\\d-\\d\\d$", time))) {
    time <- as.Date(time, "%Y-%m-%d")
  }
  bad <- if (is.numeric(time)) !is.finite(time) | time <= 0 else is.na(time)
  if (!is.numeric(time) && !inherits(time, c("Date", "POSIXt"))) {
    bad <- !grepl("^\\d{4}-\\d\\d-\\d\\d$", time)
  }
  if (any(bad)) {
    row <- which(bad)[[1]]
    abort_srgm(c(
      "Row {row} has the time {describe_value(time[row])}.",
      i = "Give the end of each interval, as a date or a number above 0."
    ), "data", row = row)
  }
  ends <- sort(unique(time))
  if (is.numeric(time)) {
    totals <- copy_calendar(list2DF(list(time = as.numeric(ends))), data)
    attr(totals, "calendar") <- attr(data, "calendar") %||%
      month_calendar(data[["month"]], time[seq_len(nrow(data))])
  } else {
    totals <- fault_counts(numeric(length(ends)), ends)
    attr(totals, "notes") <- attr(data, "notes")
  }
  list(totals = totals, time = totals$time[match(time, ends)])
}

#' The calendar of a `month` column that keeps step with the times, or `NULL`
#' @param month Vector such as `"2006-10"`, or dates, or `NULL`.
#' @param time Numeric vector: the interval end of each row.
#' @noRd
month_calendar <- function(month, time) {
  text <- as.character(month)
  if (length(text) == 0 || !all(grepl("^\\d{4}-\\d\\d(-\\d\\d)?$", text))) {
    return(NULL)
  }
  index <- 12 * (as.numeric(substr(text, 1, 4)) - 1900) +
    as.numeric(substr(text, 6, 7)) - 1
  origin <- unique(index - time)
  if (length(origin) != 1 || origin != round(origin)) return(NULL)
  new_calendar("month", days_to_date(month_day(origin, 31)))
}

#' Dates of release as times. A release counts from the start of its day.
#' @param released The user's argument, not numeric.
#' @param totals A `fault_counts`.
#' @noRd
release_date_times <- function(released, totals) {
  calendar <- attr(totals, "calendar")
  if (is.character(released)) {
    released[!grepl("^\\d{4}-\\d\\d-\\d\\d$", released)] <- NA
    released <- as.Date(released, "%Y-%m-%d")
  }
  if (!is_date(released) || is.null(calendar$origin)) {
    abort_srgm(c(
      "{.arg released} must be a numeric vector, on the scale of {.field time}.",
      i = "It may hold dates only when the data have dates too."
    ), "argument")
  }
  if (inherits(released, "Date")) released <- released - 1
  as.numeric(calendar_time(calendar, released))
}
