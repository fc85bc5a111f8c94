#' The reports in a table, in its order, the undated among them
#' @param table A table from `read_table()`, or any data frame.
#' @return Named list: the columns of a bug log, with the flag `"identified"` to
#'   say whether the ids are the table's own.
#' @noRd
table_reports <- function(table) {
  form <- attr(table, "form")
  if (length(form$columns) == 0) refuse_counts(table)
  at <- bug_columns(table)
  if (length(at$date) == 0) refuse_undated(table)
  in_table(table, {
    labels <- report_labels(table, at$labels)
    id <- bug_ids(table, at$id)
    log <- list(
      id = id, date = report_dates(table, one_column(at$date, table)),
      type = report_types(table, at, labels, id),
      severity = fill_from_labels(
        column_labels(table, at$severity), labels, severity_label
      ),
      versions = column_versions(table, at$versions),
      resolution = bug_resolutions(table, at, labels)
    )
    for (name in setdiff(form$keep, names(log))) {
      kept <- lapply(named_columns(name, table), column_text, table = table)
      log[[name]] <- Reduce(join_columns, kept)
    }
    further <- list(
      status = bug_statuses(table, at), closed = bug_closings(table, at),
      component = bug_components(table, at$component, labels)
    )
  })
  open <- is_open(list2DF(c(log["resolution"], further)))
  further$closed[which(open)] <- NA
  further <- further[setdiff(names(further), names(log))]
  structure(c(log, further), identified = length(at$id) > 0)
}

#' The candidate columns for each role, by their headers and then their values
#' @inheritParams table_reports
#' @inherit find_columns return
#' @noRd
bug_columns <- function(table) {
  form <- attr(table, "form")
  free <- function(role) !role %in% names(form$columns)
  at <- c(
    find_columns(table, bug_headers, form$columns),
    find_columns(table, bug_sign_headers)
  )
  if (!is.null(form$bug_labels) && length(at$labels) == 0) {
    abort_srgm(c(
      "{.arg bug_labels} is given, but no column holds labels.",
      i = "Name one, as in {.code columns = c(labels = \"Keywords\")}."
    ), "argument")
  }
  if (free("id") && uses_labels(form)) {
    at$id <- c(which(header_key(names(table)) %in% c("number", "iid")), at$id)
  }
  if (free("date") && length(at$date) == 0) at$date <- likely_date_column(table)
  if (free("type")) at$type <- type_columns(table, at)
  if (free("resolution") && length(at$resolution) == 0) {
    at$resolution <- judged_column(
      table, unlist(at), holds_rejections, "resolution"
    )
  }
  if (free("component")) at$component <- setdiff(at$component, at$type[1])
  at
}

#' The columns of types, led by one whose values tell bugs from other work
#' @inheritParams table_reports
#' @param at List from `find_columns()`.
#' @noRd
type_columns <- function(table, at) {
  telling <- Filter(function(j) {
    types <- unique(column_text(table, j))
    any(says_bug(types) | label_key(types) %in% c(bug_names, non_bug_words))
  }, at$type)
  if (length(telling) == 0) {
    taken <- unlist(at[names(at) != "component"])
    telling <- judged_column(table, taken, holds_types, "type")
  }
  union(telling, at$type)
}

#' The first free column whose values suit a role, with a note; or none
#' @inheritParams table_reports
#' @param taken Integer vector: the columns that have a role.
#' @param suits Function of a column that gives a flag.
#' @param role String.
#' @noRd
judged_column <- function(table, taken, suits, role) {
  at <- Find(function(j) suits(table[[j]]), setdiff(seq_along(table), taken))
  if (is.null(at)) return(integer())
  add_note(
    "Took ", in_quotes(column_name(table, at)), " as the ", role, " of each ",
    "report, by its values. To undo this, set `columns = c(", role, " = NA)`."
  )
  at
}

#' Refuse to take each row of a table of counts for one bug
#' @inheritParams table_reports
#' @noRd
refuse_counts <- function(table) {
  keys <- header_key(names(table))
  counts <- keys %in% c(fault_headers$count, fault_headers$cumulative)
  if (header_layout(keys) == "bugs" || !any(counts)) return(invisible())
  abort_srgm(c(
    "The table holds counts, in {.field {names(table)[counts][[1]]}}.",
    i = "Read it with {.fn read_faults}.",
    i = "If each row is one bug, name its date column in {.arg columns}."
  ), "columns")
}

#' @inheritParams table_reports
#' @noRd
refuse_undated <- function(table) {
  later <- names(table)[header_key(names(table)) %in% later_date_headers]
  dates <- names(table)[undecided_dates(table)]
  abort_srgm(c(
    "No column says when each bug was reported.",
    x = if (length(later) > 0 && length(dates) == 0) {
      "{.field {later[[1]]}} will not do: it dates a later change."
    } else {
      "{describe_headers(table)}"
    },
    i = date_advice(attr(table, "form")),
    i = paste(
      "Or name the column that does, as in",
      "`columns = c(date = {deparse(c(dates, 'Found on')[[1]])})`."
    )
  ), "columns")
}

#' Ids as text; the row's number where the table has none
#' @inheritParams table_reports
#' @param at Integer vector: the candidate columns, the preferred first.
#' @noRd
bug_ids <- function(table, at) {
  if (length(at) == 0) return(as.character(seq_len(nrow(table))))
  id <- column_text(table, at[[1]])
  dressed <- which(endsWith(id, ".0") | startsWith(id, "http"))
  id[dressed] <- sub("^(\\d+)\\.0$|^http.*/bugs/(\\d+)$", "\\1\\2", id[dressed])
  id
}
