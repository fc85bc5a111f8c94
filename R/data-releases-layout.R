#' Either layout as parallel vectors
#' @param data A data frame.
#' @param releases Character vector: the names of the releases.
#' @return List of `time`, `candidates` (text), `count` and `row`, the row of
#'   `data` that each entry came from.
#' @noRd
release_rows <- function(data, releases) {
  headers <- tolower(trimws(names(data)))
  column <- function(name) {
    at <- match(name, headers)
    if (!is.na(at)) data[[at]]
  }
  rows <- seq_len(nrow(data))
  time <- column("time") %||% column("interval") %||% column("date") %||%
    month_times(column("month"))
  candidates <- candidate_text(column("candidates"), nrow(data))
  if (all(c("count", "candidates") %in% headers) && !"count" %in% releases) {
    if (is.null(time)) {
      abort_srgm(
        "The long layout needs a {.field time} column: each interval's end.",
        "data"
      )
    }
    count <- release_count_column(column("count"), "count")
    return(list(time = time, candidates = candidates, count = count,
      row = rows
    ))
  }
  counts <- lapply(release_columns(data, releases), function(at) {
    release_count_column(data[[at]], names(data)[[at]])
  })
  masked <- release_count_column(column("masked") %||% (0 * rows), "masked")
  time <- time %||% rows
  check_distinct_times(time)
  list(
    time = rep(time, length(releases) + 1),
    candidates = c(rep(releases, each = nrow(data)), candidates),
    count = c(unlist(counts, use.names = FALSE), masked),
    row = rep(rows, length(releases) + 1)
  )
}

#' The position of each release's column in the wide layout
#'
#' `read.csv()` turns the header "2.10" into "X2.10", so that spelling is
#' accepted too.
#' @inheritParams release_rows
#' @noRd
release_columns <- function(data, releases) {
  headers <- trimws(names(data))
  at <- match(releases, headers)
  at[is.na(at)] <- match(make.names(releases[is.na(at)]), headers)
  if (anyNA(at)) {
    abort_srgm(c(
      "{.arg data} has no column for release {.val {releases[is.na(at)][1]}}.",
      x = "Its columns are {.field {headers}}.",
      i = paste(
        "Name a column after each release, or use the long layout:",
        "{.field time}, {.field candidates} and {.field count}."
      )
    ), "data")
  }
  known <- c("time", "interval", "date", "masked", "candidates", "total")
  other <- vapply(data, is.numeric, TRUE) & !seq_along(data) %in% at &
    !tolower(headers) %in% known
  if (any(other)) {
    abort_srgm(c(
      "Column {.field {headers[other][[1]]}} is not a known release.",
      i = paste(
        "Add its start to {.arg released}, name it {.field time} if it holds",
        "the ends of the intervals, or drop it."
      )
    ), "data")
  }
  at
}

#' @param time Vector: the interval ends of the wide layout.
#' @noRd
check_distinct_times <- function(time) {
  again <- anyDuplicated(time, incomparables = NA)
  if (again == 0) return(invisible())
  abort_srgm(c(
    "Row {again} repeats the time {format(time[[again]])}.",
    i = "The wide layout has one row for each interval."
  ), "data", row = again)
}

#' A column of counts, checked
#' @param count The column.
#' @param name String: its header.
#' @noRd
release_count_column <- function(count, name) {
  value <- count
  if (!is.numeric(count)) {
    value <- suppressWarnings(as.numeric(as.character(count)))
  }
  good <- is.finite(value) & value >= 0 & value == round(value) & value < 2^53
  if (all(good)) return(as.numeric(value))
  row <- which(!good)[[1]]
  abort_srgm(c(
    "Row {row} has {describe_value(count[[row]])} in column {.field {name}}.",
    i = "Counts must be whole numbers, with 0 where there were no faults."
  ), "data", row = row)
}

#' The `candidates` column as text joined by `|`
#' @param candidates The column, or `NULL`.
#' @param size Whole number: the rows.
#' @noRd
candidate_text <- function(candidates, size) {
  if (is.null(candidates)) return(character(size))
  cells <- if (is.list(candidates)) unlist(candidates) else candidates
  if (is.numeric(cells) && any(cells != round(cells), na.rm = TRUE)) {
    abort_srgm(c(
      "Column {.field candidates} holds numbers, where 10.10 is 10.1.",
      i = "Read it as text, for example with {.arg colClasses}."
    ), "data")
  }
  if (is.list(candidates)) {
    return(vapply(candidates, function(cell) {
      paste(cell[!is.na(cell)], collapse = "|")
    }, "", USE.NAMES = FALSE))
  }
  text <- as.character(candidates)
  text[is.na(text)] <- ""
  text
}

#' Parse and check the candidates of every row
#' @param candidates Character vector: names joined by `|`.
#' @param count Numeric vector: the faults.
#' @param row Integer vector: the rows to name in an error.
#' @param releases Character vector: the names of the releases.
#' @return List of `members`, the sorted release numbers of each distinct text,
#'   and `set`, the element of `members` for each row.
#' @noRd
candidate_sets <- function(candidates, count, row, releases) {
  texts <- unique(candidates)
  set <- match(candidates, texts)
  parts <- strsplit(texts, "|", fixed = TRUE)
  members <- lapply(parts, match, releases)
  # Most texts need no tidying: they name known releases once, in order.
  untidy <- vapply(members, is.unsorted, NA, strictly = TRUE) |
    vapply(members, anyNA, NA)
  for (i in which(untidy)) {
    given <- setdiff(trimws(parts[[i]]), "")
    check_known_releases(given, releases, min(row[set == i]))
    members[[i]] <- which(releases %in% given)
  }
  orphan <- count > 0 & lengths(members)[set] == 0
  if (any(orphan)) {
    at <- min(row[orphan])
    abort_srgm(c(
      "Row {at} has faults but no candidates.",
      i = paste(
        "Name the releases that may have caused them in {.field candidates},",
        "as in {.val {paste(utils::head(releases, 2), collapse = '|')}}."
      )
    ), "data", row = at)
  }
  list(members = members, set = set)
}

#' @param given,releases Character vectors: the names found and those allowed.
#' @param row Whole number: the row to name in an error.
#' @noRd
check_known_releases <- function(given, releases, row) {
  unknown <- setdiff(given, releases)
  if (length(unknown) == 0) return(invisible())
  abort_srgm(c(
    "Row {row} names the unknown release {.val {unknown[[1]]}}.",
    i = "{.arg released} has {.val {releases}}.",
    i = "Add its start there, or correct the row. Join names with {.code |}."
  ), "data", row = row)
}
