#' Find the columns that play each role
#' @param table A table from `read_table()`, or any data frame.
#' @param headers Named list: the keys of each role, the preferred first.
#' @param given Named list: the user's `columns`.
#' @return Named list: for each role, the positions of the columns that could
#'   play it, the preferred first.
#' @noRd
find_columns <- function(table, headers, given = list()) {
  for (role in rlang::names2(given)) {
    check_choice(role, names(headers), "names(columns)")
  }
  keys <- header_key(names(table))
  chosen <- lapply(given, named_columns, table = table)
  keys[unlist(chosen)] <- NA
  found <- lapply(headers, function(words) {
    order(match(keys, words), na.last = NA)
  })
  roles <- factor(rep(names(chosen), lengths(chosen)), unique(names(chosen)))
  found[levels(roles)] <- split(as.integer(unlist(chosen)), roles)
  found
}

#' The positions of the columns that the user named
#' @param name String, whole number, or `NA` for none.
#' @inheritParams find_columns
#' @noRd
named_columns <- function(name, table) {
  if (isTRUE(is.na(name))) return(integer())
  if (is.numeric(name)) {
    return(check_number(name, 1, ncol(table), whole = TRUE, arg = "columns"))
  }
  at <- which(names(table) == check_string(name, "columns"))
  if (length(at) == 0) at <- which(header_key(names(table)) == header_key(name))
  if (length(at) > 0) return(at)
  abort_srgm(c(
    "There is no column named {.val {name}}.",
    i = "{describe_headers(table)}"
  ), "columns")
}

#' The argument `columns` as the user would type it
#' @param roles Named list of headers, or `NA`.
#' @noRd
columns_code <- function(roles) {
  values <- vapply(roles, deparse1, "")
  paste0("columns = c(", toString(paste(names(roles), "=", values)), ")")
}

#' A sentence that lists a table's headers
#' @inheritParams find_columns
#' @noRd
describe_headers <- function(table) {
  headers <- attr(table, "form")$headers %||% names(table)
  headers <- unique(headers[nzchar(headers)])
  if (length(headers) == 0) return("The table has no header.")
  paste0("The columns are ", join_words(in_quotes(headers), 15), ".")
}

#' The one column for a role, or `NULL`; two with one header are refused
#' @param at Integer vector: an element of `find_columns()`.
#' @inheritParams find_columns
#' @noRd
one_column <- function(at, table) {
  if (length(at) == 0) return(NULL)
  keys <- header_key(names(table)[at])
  twins <- at[keys == keys[[1]]]
  if (length(unique(as.list(table)[twins])) == 1) return(at[[1]])
  abort_srgm(c(
    "Columns {twins} are all named {.val {names(table)[[at[[1]]]]}}.",
    i = "Rename all but one, or give its position in {.arg columns}."
  ), "columns")
}

#' Refuse a table that holds no fault data, and say what it does hold
#' @inheritParams find_columns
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
