#' Read fault counts or failure times from a file
#'
#' Reads a CSV, TSV or Excel file, recognises its layout by the headers, and
#' returns checked data.
#'
#' @section Layouts:
#' Columns may come in any order and any letter case.
#'
#' | Layout | Columns | Result |
#' |---|---|---|
#' | Plain | `time` or `date`, and `count` | counts |
#' | SweET | `Time`, and `Defect` or `Error` | counts |
#' | SFRAT counts | `T`, with `FC`, `CFC` (cumulative) or both | counts |
#' | C-SFRAT | `T`, `FC` and covariates | counts with covariates |
#' | SFRAT times | `IF` (gaps), `FT` or both, perhaps `FN` | failure times |
#' | Plain times | `time`, `date` or `gap`, perhaps `end` | failure times |
#'
#' Common synonyms, such as `week`, `faults` and `cumulative failures`, work
#' too. Beside counts, every other named column of numbers is a covariate.
#' Columns that repeat each other, such as `FC` and `CFC`, must agree.
#'
#' @section Files as people save them:
#' All readers cope with byte-order marks, UTF-16 and Windows code pages; commas,
#' semicolons, tabs and bars; decimal commas and thousands separators; titles
#' above the header, empty rows and columns, and a row of units or totals; any
#' line ending; Excel dates and the usual date spellings; and rows in
#' newest-first order. The result does not depend on the locale or time zone.
#'
#' What was left out or inferred is told in a message and kept in the attribute
#' `"notes"`. Where a file can be read in two ways, as with `01/02/2024`, an
#' error of class `srgm_error_ambiguous` names the row and the argument that
#' settles it. Rows are numbered as a spreadsheet shows them. See [srgm_limits]
#' for the largest files.
#'
#' @param path String: the path of the file.
#' @param sheet String or whole number: the sheet of a workbook. By default the
#'   first that holds such data.
#' @param columns Named vector or list, for headers that are not recognised: the
#'   header or position of the column for each of `time`, `date`, `count`,
#'   `cumulative` (counts so far), `gap` (time between failures), `number` (of
#'   the failure) and `end`, as in `c(time = "Woche", count = "Fehler")`. `NA`
#'   says that no column has that role.
#' @param end Number or date, for failure times: when observation stopped.
#' @param decimal String: the decimal mark, `"."` or `","`.
#' @param date_order String: `"dmy"`, `"mdy"` or `"ymd"`, for dates such as
#'   `01/02/2024` that do not show their order.
#' @param encoding String: the encoding of a text file without a byte-order
#'   mark, such as `"CP1251"`; see [iconvlist()].
#' @param sep String: the separator of a text file: a comma, semicolon, tab, bar
#'   or space. This and the three arguments before it are found from the file by
#'   default.
#' @return A [fault_counts()] or [fault_times()].
#' @references Nagaraju, V., Shekar, V., Steakelum, J., Luperon, M., Shi, Y. and
#'   Fiondella, L. (2019). Practical software reliability engineering with the
#'   Software Failure and Reliability Assessment Tool (SFRAT). *SoftwareX*, 10,
#'   100357.
#' @seealso [read_bugs()] for tracker exports, [read_sweet()] for all three
#'   sheets of a SweET workbook.
#' @examples
#' read_faults(system.file("extdata", "sweep_months.csv", package = "srgm"))
#'
#' path <- tempfile(fileext = ".csv")
#' writeLines(
#'   c("Datum;Fehler", "05.01.2024;9", "12.01.2024;4", "Summe;13"), path
#' )
#' read_faults(path, columns = c(count = "Fehler"))
#' unlink(path)
#' @export
read_faults <- function(path, sheet = NULL, columns = NULL, end = NULL,
                        decimal = NULL, date_order = NULL, encoding = NULL,
                        sep = NULL) {
  form <- file_form(columns, decimal, date_order, encoding, sep)
  with_notes({
    table <- find_table(path, sheet, form, c("faults", "releases"))
    table_to_faults(table, end)
  })
}

#' Fault data from a table in any of the layouts
#' @param table A table from `read_table()`, or any data frame.
#' @inheritParams read_faults
#' @noRd
table_to_faults <- function(table, end = NULL) {
  given <- attr(table, "form")$columns %||% list()
  layout <- header_layout(header_key(names(table)))
  if (length(given) == 0 && layout == "releases") {
    add_note("Added up the faults of all releases.")
    return(table_release_totals(table))
  }
  if (length(given) == 0 && layout != "faults") refuse_layout(table, layout)
  at <- fault_columns(table, given)
  table <- in_table(table, oldest_first(table, at))
  if (is.null(at$count) && is.null(at$cumulative)) {
    return(table_to_times(table, at, end))
  }
  if (!is.null(end)) {
    abort_srgm(c(
      "{.arg end} applies to failure times, and this table holds counts.",
      i = "Add rows with a count of 0 for further testing without faults."
    ), "argument")
  }
  table_to_counts(table, at)
}

#' @inheritParams table_to_faults
#' @param layout String from `header_layout()`.
#' @noRd
refuse_layout <- function(table, layout) {
  advice <- switch(layout,
    bugs = "It lists bugs: use {.fn read_bugs}, then {.fn count_faults}.",
    phases = "It lists phases: use {.fn read_sweet} and {.fn fit_phases}.",
    paste(
      "Name the columns {.field time} (or {.field date}) and {.field count},",
      "or say which they are, as in",
      "{.code columns = list(time = 1, count = \"Found\")}."
    )
  )
  abort_srgm(c(
    "The table has no column of fault counts or failure times.",
    x = "{describe_headers(table)}", i = advice
  ), "columns")
}

#' The position of the column in each role; `NULL` where there is none
#' @inheritParams table_to_faults
#' @param given Named list: the user's `columns`.
#' @noRd
fault_columns <- function(table, given) {
  found <- find_columns(table, fault_headers, given)
  if (!"count" %in% names(given)) check_count_column(table, found$count)
  at <- lapply(found, one_column, table = table)
  if ("date" %in% names(given) && !"time" %in% names(given)) at["time"] <- list(NULL)
  if (!is.null(at$time) && holds_dates(table, at$time)) {
    at[c("date", "time")] <- list(at$date %||% at$time, NULL)
  }
  at$given <- names(given)
  if (is.null(unlist(at[c("time", "date", "count", "cumulative", "gap")]))) {
    refuse_layout(table, "unknown")
  }
  at
}

#' Refuse to guess between columns that could each be the counts
#' @inheritParams table_to_faults
#' @param at Integer vector: the candidates, the preferred first.
#' @noRd
check_count_column <- function(table, at) {
  keys <- header_key(names(table)[at])
  if (length(at) == 0 || keys[[1]] %in% c("count", "fc")) return(invisible())
  headers <- names(table)[at]
  if (length(unique(keys)) > 1) {
    abort_srgm(c(
      "Each of {.val {headers}} could hold the counts.",
      i = "Choose one, as in {.code columns = c(count = \"{headers[[1]]}\")}."
    ), "ambiguous")
  }
  if (nrow(table) > 4 && numbers_rows(table[[at[[1]]]])) {
    abort_srgm(c(
      "{.val {headers[[1]]}} runs 1, 2, 3 and so on: it may number the failures.",
      i = paste(
        "Set {.code columns = c(number = \"{headers[[1]]}\")} if so, or",
        "{.code columns = c(count = \"{headers[[1]]}\")} if it holds counts."
      )
    ), "ambiguous")
  }
}

#' Does a column run 1, 2, 3 and so on, upwards or downwards?
#' @param column Vector.
#' @noRd
numbers_rows <- function(column) {
  rows <- seq_along(column)
  column <- suppressWarnings(as.numeric(as.character(column)))
  isTRUE(all(column == rows) || all(column == rev(rows)))
}

#' Does a column under a header such as "time" or "month" hold dates?
#' @inheritParams column_numbers
#' @noRd
holds_dates <- function(table, at) {
  column <- utils::head(table[[at]], 1000)
  if (is_date(column)) return(TRUE)
  text <- stats::na.omit(as.character(column))
  readings <- number_readings(text)
  other <- is.na(readings[["."]]) & is.na(readings[[","]])
  dated <- grepl("\\d.*\\d.*\\d|^\\pL{3,}[- ]'?\\d\\d$", text, perl = TRUE)
  isTRUE(mean(other & dated) > 0.5 || all(grepl(
    "^(19|20)\\d\\d(0[1-9]|1[0-2])[0-3]\\d$", text
  )) && length(text) > 2)
}

#' Turn a table over if its newest row comes first
#' @inheritParams table_to_faults
#' @param at List from `fault_columns()`.
#' @noRd
oldest_first <- function(table, at) {
  clock <- at$time %||% at$number
  value <- if (!is.null(clock)) {
    column_numbers(table, clock)
  } else if (!is.null(at$date)) {
    as.double(column_dates(table, at$date))
  }
  steps <- diff(value)
  if (!isTRUE(all(steps <= 0) && any(steps < 0))) return(table)
  add_note("The rows run from newest to oldest, so they were reversed.")
  table_rows(table, rev(seq_len(nrow(table))))
}
