#' The defects that a typed model is fitted to
#' @inheritParams fit_types
#' @return A data frame in report order: the factor `type`, whose first level is
#'   the baseline, then `time` and `id` where they are known.
#' @noRd
typed_defects <- function(type, time, baseline, column, pool, other, version,
                          exclude) {
  defects <- if (is.data.frame(type)) {
    defects_from_log(type, time, column, version, exclude)
  } else {
    defects_from_vector(type, time, column, version)
  }
  type <- pool_types(as_type_factor(defects$type), pool, other)
  refuse_untyped(type, defects$id)
  defects$type <- order_types(type, baseline)
  in_report_order(defects[!vapply(defects, is.null, TRUE)])
}

#' @inheritParams fit_types
#' @noRd
defects_from_vector <- function(type, time, column, version) {
  if (!is.null(column) || !is.null(version)) {
    abort_srgm(c(
      "{.arg column} and {.arg version} apply only to a bug log.",
      i = "Leave them out, or give the result of {.fn read_bugs}."
    ), "argument")
  }
  list(type = type, time = time)
}

#' @param bugs A `bug_log`, or any data frame with a row for each defect.
#' @inheritParams fit_types
#' @noRd
defects_from_log <- function(bugs, time, column, version, exclude) {
  if (!is.null(time)) {
    abort_srgm(c(
      "{.arg time} cannot be given with a bug log, which has its own dates.",
      i = "To choose the column of types, use {.arg column}."
    ), "argument")
  }
  # `transform()`, `merge()` and `as_tibble()` leave a log without its class.
  if (all(log_columns %in% names(bugs)) && inherits(bugs$date, "POSIXct")) {
    class(bugs) <- c("bug_log", "data.frame")
  }
  if (inherits(bugs, "bug_log")) {
    if (isTRUE(is.unsorted(bugs[["date"]]))) say_sorted()
    bugs <- counted_bugs(bugs, exclude)
  }
  if (!is.null(version)) bugs <- bugs[affects_version(bugs, version), ]
  column <- check_choice(column %||% type_column(bugs), names(bugs), "column")
  list(
    type = bugs[[column]], time = bugs[["date"]] %||% bugs[["time"]],
    id = bugs[["id"]]
  )
}

#' The column that classifies a log's defects: the first that varies
#' @inheritParams defects_from_log
#' @noRd
type_column <- function(bugs) {
  present <- intersect(c("type", "severity"), names(bugs))
  if (length(present) == 0) {
    abort_srgm(c(
      "The data have no column {.field type} or {.field severity}.",
      i = "Name one of {.field {names(bugs)}} as {.arg column}."
    ), "data")
  }
  kinds <- vapply(present, function(name) {
    min(2, length(unique(bugs[[name]][!is.na(bugs[[name]])])))
  }, numeric(1))
  present[[which.max(kinds)]]
}

#' Which bugs affect a version, or one below it: 2.7.3 is part of 2.7
#' @inheritParams defects_from_log
#' @noRd
affects_version <- function(bugs, version) {
  check_string(version)
  listed <- as.character(unlist(bugs[["versions"]]))
  under <- function(x, start) startsWith(paste0(x, "."), paste0(start, "."))
  asked <- version_parts(version)
  hit <- by_distinct(listed, function(listed) {
    parts <- version_parts(listed)
    under(listed, version) | !nzchar(asked$rest) &
      parts$family == asked$family & under(parts$numbers, asked$numbers)
  })
  if (!any(hit)) {
    known <- names(sort(table(listed), decreasing = TRUE))
    abort_srgm(c(
      "No bug in the log affects version {.val {version}}.",
      i = if (length(known) == 0) "The log lists no versions." else
        "The most frequent are {.val {utils::head(known, 8)}}."
    ), "data")
  }
  rows <- seq_len(nrow(bugs))
  rows %in% rep(rows, lengths(bugs[["versions"]]))[hit]
}

#' Types as a factor without empty levels; blank ones become missing
#' @param type The user's vector of types.
#' @noRd
as_type_factor <- function(type) {
  if (length(type) == 0 || !is.atomic(type) || sum(dim(type) > 1) > 1) {
    abort_srgm(c(
      "{.arg type} must be a vector of defect types, or a bug log.",
      x = "It is {describe_value(type)}."
    ), "data")
  }
  check_limit(length(type), "rows", "defects")
  if (!is.factor(type)) {
    values <- unique(as.vector(type))
    values <- values[order(values, method = "radix")]
    return(new_type_factor(match(type, values), as.character(values)))
  }
  unused <- levels(type)[tabulate(type, nlevels(type)) == 0]
  if (length(unused) > 0) {
    inform_srgm("Left out {.val {unused}}: no defect has that type.", "unused")
  }
  new_type_factor(as.integer(type), levels(type))
}

#' @param code Integer vector: positions in `labels`.
#' @param labels Character vector. Equal labels merge; blank ones are missing.
#' @noRd
new_type_factor <- function(code, labels) {
  used <- tabulate(code, length(labels)) > 0 & !is_blank_type(labels)
  kept <- unique(labels[used])
  structure(match(labels, kept)[code], levels = kept, class = "factor")
}

#' @param labels Character vector.
#' @noRd
is_blank_type <- function(labels) !grepl("\\S", labels, useBytes = TRUE)

#' @param type Factor.
#' @inheritParams fit_types
#' @noRd
pool_types <- function(type, pool, other) {
  if (is.null(pool) && is.null(other)) return(type)
  pool <- check_pool(pool, levels(type))
  old <- c(levels(type), NA)
  new <- rep(names(pool), lengths(pool))[match(old, unlist(pool))]
  rest <- is.na(new) & !is.na(old)
  new[rest] <- if (is.null(other)) old[rest] else check_string(other)
  code <- as.integer(type)
  code[is.na(code)] <- length(old)
  new_type_factor(code, new)
}

#' @param types Character vector: the types in the data.
#' @inheritParams fit_types
#' @return `pool`, as a list of character vectors.
#' @noRd
check_pool <- function(pool, types) {
  named <- length(pool) > 0 && !any(is_blank_type(rlang::names2(pool)))
  if (!is.list(pool) || !named || !all(vapply(pool, is.atomic, TRUE))) {
    abort_srgm(c(
      "{.arg pool} must be a named list of types, not {describe_value(pool)}.",
      i = "For example, {.code list(severe = c(\"Blocker\", \"Critical\"))}."
    ), "argument")
  }
  pool <- lapply(pool, function(members) unique(as.character(members)))
  members <- unlist(pool, use.names = FALSE)
  for (member in members[!is.na(members)]) check_type(member, types, "pool")
  if (anyDuplicated(members)) {
    abort_srgm(c(
      "{.arg pool} lists {.val {members[anyDuplicated(members)]}} twice.",
      i = "Put each type in one pool."
    ), "argument")
  }
  pool
}

#' Check that an argument names one of the data's types
#' @param x The argument's value.
#' @param types Character vector: the types in the data.
#' @param arg String: the argument's name.
#' @return The type's position.
#' @noRd
check_type <- function(x, types, arg) {
  single <- is.atomic(x) && length(x) == 1
  position <- if (single) match(as.character(x), types) else NA
  if (!is.na(position)) return(position)
  abort_srgm(c(
    "In {.arg {arg}}, {describe_value(x)} is not a type in the data.",
    i = "The types are {.val {types}}."
  ), "unknown_type")
}

#' @param type Factor.
#' @param id Vector of the bugs' identifiers, or `NULL`.
#' @noRd
refuse_untyped <- function(type, id) {
  if (sum(tabulate(type)) == length(type)) return(invisible())
  rows <- which(is.na(type))
  first <- if (is.null(id)) "number {rows[1]}" else "bug {.val {id[rows[1]]}}"
  abort_srgm(c(
    paste0(
      "The type is missing for {length(rows)} defect{?s}; the first is ",
      first, "."
    ),
    i = paste(
      "Remove those defects, or give them a type with",
      "{.code pool = list(unknown = NA)}."
    )
  ), "missing_type", rows = rows)
}

#' Put the baseline first
#' @param type Factor.
#' @inheritParams fit_types
#' @noRd
order_types <- function(type, baseline) {
  types <- levels(type)
  if (length(types) < 2) {
    abort_srgm(c(
      "Every defect has the one type {.val {types}}: at least two are needed.",
      i = "Classify the defects further, or model counts with {.fn fit_growth}."
    ), "one_type")
  }
  check_limit(length(types), "types")
  first <- if (is.null(baseline)) which.max(tabulate(type)) else
    check_type(baseline, types, "baseline")
  if (first == 1) return(type)
  ordered <- c(types[first], types[-first])
  code <- match(types, ordered)[as.integer(type)]
  structure(code, levels = ordered, class = "factor")
}

#' Check the times, and sort by them with ties in the order given
#' @param defects List of `type` and, optionally, `time` and `id`.
#' @noRd
in_report_order <- function(defects) {
  time <- defects[["time"]]
  if (is.null(time)) return(list2DF(defects))
  if (inherits(time, "POSIXlt")) time <- defects$time <- as.POSIXct(time)
  n <- length(defects$type)
  if (!(is.numeric(time) || is_date(time)) || length(time) != n) {
    abort_srgm(c(
      "{.arg time} must hold a number or a date for each of the {n} defects.",
      x = "It is {describe_value(time)}."
    ), "data")
  }
  refuse_row(!is.finite(time), time, "time", "Every defect needs a time.")
  if (is.unsorted(as.numeric(time))) {
    say_sorted()
    defects <- lapply(defects, `[`, order(time))
  }
  list2DF(defects)
}

#' Say that defects were sorted, since the order of ties bears on a typed model
#' @noRd
say_sorted <- function() {
  inform_srgm("Sorted the defects by time; ties keep their order.", "sorted")
}

#' A simulated bug log
#'
#' **Simulated, not real.** This log has the size and the type mix of the
#' Python 2.7 data analysed in the source of [fit_types()], which are not
#' available: 2,273 defects, of which 130 are crashes and 19 concern security.
#' It says nothing about Python itself.
#'
#' The types were drawn from the own-count exponential model at the published
#' three-type estimates (alpha -3.87 for crashes and -5.60 for security; beta
#' 0.08, 0.64, and 0.0056 for other defects), until a draw had those totals. The
#' dates are invented, and end in January 2012.
#'
#' @format A bug log, as from [read_bugs()], with 2,273 rows. `type` is
#'   `"crash"`, `"security"` or `"other"`; there are no severities.
#' @source Simulated with [simulate_types()].
#' @examples
#' table(simulated_python$type)
#' fit_types(simulated_python)
"simulated_python"
