# Which of a date's three numbers are its year, month and day.
date_orders <- list(dmy = c(3, 2, 1), mdy = c(3, 1, 2), ymd = c(1, 2, 3))

# In English, German, French, Spanish, Italian, Portuguese and Dutch.
month_patterns <- paste0("^(", c(
  "jan|januar[yi]?|j\u00e4n(ner)?|janv(ier)?|ene(ro)?|gen(naio)?|janeiro",
  "feb|februar[yi]?|f[e\u00e9]v(r|rier|ereiro)?|febrero|febbraio",
  "mar|march|m(\u00e4|ae)rz?|mrz|mars|mar[z\u00e7]o|maart|mrt",
  "apr|april|aprile|avr(il)?|abr(il)?",
  "may|mai|mayo|mag(gio)?|maio|mei",
  "jun|jun[ei]|juin|jun[ih]o|giu(gno)?",
  "jul|jul[yi]|juil(let)?|jul[ih]o|lug(lio)?",
  "aug|august(us)?|ao[u\u00fb]t?|ago(sto)?",
  "sept?|september|septi?embre|set(tembre|embro)?",
  "o[ck]t|o[ck]tober|oct[ou]bre|ott(obre)?|out(ubro)?",
  "nov|november|novi?embr[eo]",
  "d[ei\u00e9][cz]|de[cz]ember|d[ei\u00e9][cz]i?embr[eo]"
), ")$")

# Hours ahead of UTC. CST, IST and BST each name several zones; the first is
# taken as North American, as trackers use it.
zone_hours <- c(
  z = 0, utc = 0, gmt = 0, wet = 0, west = 1, bst = 1, cet = 1, cest = 2,
  eet = 2, eest = 3, jst = 9, kst = 9, aest = 10, aedt = 11, est = -5,
  edt = -4, cst = -6, cdt = -5, mst = -7, mdt = -6, pst = -8, pdt = -7
)

#' The groups that a Perl regular expression captured; `""` where none
#' @param text Character vector.
#' @param found Its result from `regexpr()`, or one element of `gregexpr()`.
#' @return List of character vectors, one for each group.
#' @noRd
captured <- function(text, found) {
  start <- attr(found, "capture.start")
  end <- start + attr(found, "capture.length") - 1
  lapply(seq_len(ncol(start)), function(j) substring(text, start[, j], end[, j]))
}

#' @param pattern String: a Perl regular expression with groups.
#' @inheritParams captured
#' @noRd
capture <- function(pattern, text) {
  captured(text, regexpr(pattern, text, perl = TRUE))
}

#' Apply a vectorised function once to each distinct value
#' @param x Vector.
#' @param fun Function of such a vector and `...`.
#' @param ... Passed to it.
#' @noRd
by_distinct <- function(x, fun, ...) {
  distinct <- unique(x)
  fun(distinct, ...)[match(x, distinct)]
}

#' A column of a table as dates
#'
#' Neither the locale nor the session's time zone plays any part. Clock times
#' with a zone are moved to UTC, and the others are taken as they stand.
#' @inheritParams column_numbers
#' @return A `Date` vector, or `POSIXct` if there are times of day.
#' @noRd
column_dates <- function(table, at) {
  text <- table[[at]]
  name <- column_name(table, at)
  if (is_date(text)) {
    refuse_row(is.na(text), text, name, "Every row needs a date.")
    return(if (inherits(text, "Date")) text else as.POSIXct(text))
  }
  text <- column_text(table, at)
  refuse_row(is.na(text), text, name, "Every row needs a date.")
  seconds <- text_seconds(text, name, attr(table, "form")$date_order)
  refuse_row(
    is.na(seconds), text, name,
    "That is not a valid date. Write dates as 2024-03-31 or 2024-03-31 14:05."
  )
  if (any(seconds %% 86400 != 0)) return(.POSIXct(seconds, "UTC"))
  days_to_date(seconds / 86400)
}

#' Seconds since 1970; `NA` where the text is no date
#' @param text Character vector without `NA`.
#' @param name String: the column's header.
#' @param order String, or `NULL`: the user's `date_order`.
#' @noRd
text_seconds <- function(text, name, order) {
  clock <- regexpr("(?<=[\\sT_]|\\d{4}:)\\d{1,2}:\\d\\d", text, perl = TRUE)
  day <- text
  timed <- which(clock > 0)
  day[timed] <- substr(text[timed], 1, clock[timed] - 2)
  seconds <- 86400 * text_days(day, text, name, order)
  seconds[timed] <- seconds[timed] +
    by_distinct(substring(text[timed], clock[timed]), clock_seconds)
  seconds
}

#' Seconds after midnight, in UTC if there is a zone
#' @param text Character vector, such as `"2:05:09 PM +0100"`.
#' @noRd
clock_seconds <- function(text) {
  parts <- capture(paste0(
    "^(\\d+):([0-5]\\d)(?::([0-6]\\d(?:[.,]\\d+)?))? ?(?:([ap])\\.?m\\.?)? ?",
    "([a-z]*) ?(?:([-+]\\d\\d?):?([0-5]\\d)?)?$"
  ), lower_case(text))
  number <- function(x) as.numeric(sub("^$", "0", chartr(",", ".", x)))
  hour <- as.numeric(parts[[1]])
  half <- nzchar(parts[[4]])
  hour[hour > ifelse(half, 12, 24)] <- NA
  hour[half] <- hour[half] %% 12 + 12 * (parts[[4]][half] == "p")
  zone <- unname(zone_hours[parts[[5]]])
  zone[!nzchar(parts[[5]])] <- 0
  side <- ifelse(startsWith(parts[[6]], "-"), -1, 1)
  zone <- zone + number(parts[[6]]) + side * number(parts[[7]]) / 60
  3600 * (hour - zone) + 60 * as.numeric(parts[[2]]) + number(parts[[3]])
}

#' Days since 1970, with one order of day and month for the whole column
#' @param day Character vector: the dates without their times of day.
#' @inheritParams text_seconds
#' @noRd
text_days <- function(day, text, name, order) {
  distinct <- unique(day)
  index <- match(day, distinct)
  words <- plain_date(distinct)
  days <- marked_days(words)
  parts <- capture("^(\\d\\d?)([-/. ])(\\d\\d?)\\2(\\d\\d|\\d{4})$", words)
  open <- nzchar(parts[[1]])
  if (any(open)) {
    numbers <- lapply(parts[c(1, 3, 4)], function(x) as.numeric(x[open]))
    readings <- lapply(date_orders, function(at) do.call(civil_days, numbers[at]))
    rows <- match(which(open), index)
    order <- order %||%
      choose_order(readings[likely_orders(words[open])], rows, text, name)
    days[open] <- readings[[order]]
  }
  serial <- grepl("^[2-7]\\d{4}([.,]\\d+)?$", distinct)
  if (any(serial)) {
    value <- as.numeric(chartr(",", ".", distinct[serial])) - 25569
    days[serial] <- round(value * 86400) / 86400
    add_note(
      "Read the numbers in ", in_quotes(name), " as Excel dates: ",
      distinct[serial][[1]], " is ", format(days_to_date(value[[1]])), "."
    )
  }
  days[index]
}

#' A date in lower case, without weekday, ordinal ending or filler
#' @param day Character vector.
#' @noRd
plain_date <- function(day) {
  day <- gsub("[\u5e74\u6708]", "-", lower_case(day))
  day <- sub("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ", "", day)
  day <- gsub("(?<=\\d)(st|nd|rd|th|er)\\b|,|\\b(of|de|at)\\b|\u65e5", " ", day,
    perl = TRUE
  )
  day <- gsub("\\. |(?<=\\pL)\\.(?=[-/])", "", gsub("\\. +", ".. ", day),
    perl = TRUE
  )
  gsub("^ |[-. ]+$", "", gsub(" +", " ", day))
}

#' The orders in which people write dates of this form
#' @param words Character vector: dates of three numbers, none a leading year.
#' @noRd
likely_orders <- function(words) {
  if (all(grepl(".", words, fixed = TRUE))) return("dmy")
  c("dmy", "mdy", if (all(grepl("^\\d\\d-\\d\\d-\\d\\d$", words))) "ymd")
}

#' The only order under which all dates are valid
#' @param readings Named list of numeric vectors: the days under each order.
#' @param rows Integer vector: the first row that holds each date.
#' @inheritParams text_seconds
#' @noRd
choose_order <- function(readings, rows, text, name) {
  failures <- vapply(readings, function(days) sum(is.na(days)), 0)
  valid <- readings[failures == 0]
  if (length(valid) == 0) return(names(which.min(failures)))
  if (length(unique(valid)) == 1) return(names(valid)[[1]])
  valid <- valid[!duplicated(valid)]
  at <- which(valid[[1]] != valid[[2]])[[1]]
  dates <- format(days_to_date(vapply(valid, `[[`, 0, at)))
  choices <- paste0("`date_order = \"", names(valid), "\"` for ", dates)
  abort_row(rows[[at]], in_quotes(text[[rows[[at]]]]), name, paste0(
    "The order of day and month is ambiguous, and no other row settles it. ",
    "Set ", paste(choices, collapse = ", or "), "."
  ), "ambiguous")
}

#' Days since 1970; `NA` for a date that does not exist
#' @param year,month,day Numeric vectors. Years of two digits are 1969 to 2068.
#'   An infinite day is the month's last.
#' @noRd
civil_days <- function(year, month, day) {
  year <- year + ifelse(year < 69, 2000, ifelse(year < 100, 1900, 0))
  index <- 12 * (year - 1900) + month - 1
  days <- month_day(index, day)
  real <- year >= 1900 & year < 2200 & month >= 1 & month <= 12 & day >= 1 &
    (is.infinite(day) | days == month_day(index, 1) + day - 1)
  ifelse(real, days, NA)
}

#' @param month Character vector: numbers or names of months.
#' @noRd
month_number <- function(month) {
  number <- suppressWarnings(as.numeric(month))
  for (i in 12:1) number[grepl(month_patterns[[i]], month, perl = TRUE)] <- i
  number
}

# Forms that show their own order, each with the groups of its year, month and
# day. A month alone stands for its last day.
marked_dates <- list(
  list("^(\\d{4})[-/. ](\\d\\d?|\\pL+)[-/. ](\\d\\d?)$", 1:3),
  list("^(\\d{4})(\\d\\d)(\\d\\d)$", 1:3),
  list("^(\\d\\d?)[-/. ]?(\\pL{3,})[-/. ]?(\\d\\d|\\d{4})$", 3:1),
  list("^(\\pL+)[-/. ](\\d\\d?)[-/. ](\\d\\d|\\d{4})$", c(3, 1, 2)),
  list("^(\\d{4})(?:[-/ m]|\\.(?=\\d\\d$))(\\d\\d?|\\pL+)$", 1:2),
  list("^(\\d\\d?|\\pL+)[-/. ](\\d{4})$", 2:1),
  list("^(\\pL+)[- ]'?(\\d\\d)$", 2:1)
)

#' Days since 1970 of dates whose form shows their order; `NA` for the others
#' @param words Character vector from `plain_date()`.
#' @noRd
marked_days <- function(words) {
  words <- sub("^q([1-4])[-/ ]?(\\d{4})$", "\\2q\\1", words)
  for (quarter in 1:4) {
    words <- sub(
      sprintf("^(\\d{4})[-/ ]?q%d$", quarter), paste0("\\1-", 3 * quarter), words
    )
  }
  days <- week_days(words)
  epoch <- grepl("^1\\d{9}(\\d{3})?$", words)
  days[epoch] <- as.numeric(substr(words[epoch], 1, 10)) / 86400
  for (form in marked_dates) {
    open <- which(is.na(days))
    if (length(open) == 0) break
    parts <- capture(form[[1]], words[open])[form[[2]]]
    day <- if (length(parts) == 3) as.numeric(parts[[3]]) else Inf
    days[open] <- civil_days(as.numeric(parts[[1]]), month_number(parts[[2]]), day)
  }
  days
}

#' The Sundays that end ISO weeks such as 2024-W05; `NA` for other text
#' @inheritParams marked_days
#' @noRd
week_days <- function(words) {
  parts <- capture("^(\\d{4})-?w([0-4]\\d|5[0-3])$", words)
  fourth <- civil_days(as.numeric(parts[[1]]), 1, 4)
  fourth - (fourth + 3) %% 7 - 1 + 7 * as.numeric(parts[[2]])
}
