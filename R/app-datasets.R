#' One of the app's tables
#'
#' Beside its arguments it holds `table`, the form in which it is edited, and
#' `skip`, the numbers of rows left out at its start and at its end. It may gain
#' the flags `example` and `edited`, and `parent`: the kind it was derived from.
#' @param kind String: one of `app_kinds`.
#' @param data A valid data object of that kind.
#' @param name String: where it came from, for the user.
#' @param call The call that gives `data`.
#' @param before Character vector: lines of code that `call` depends on.
#' @noRd
new_dataset <- function(kind, data, name, call, before = NULL) {
  list(
    kind = kind, data = data, table = app_kind(kind)$show(data), name = name,
    code = c(before, format_app_call(app_kind(kind)$variable, call)),
    skip = c(0, 0)
  )
}

#' @param dataset A data set from `new_dataset()`.
#' @noRd
used_rows <- function(dataset) {
  skip <- dataset$skip
  list(from = skip[[1]] + 1, to = nrow(dataset$table) - skip[[2]])
}

#' The call that leaves out the rows not in use, or `NULL`
#' @inheritParams used_rows
#' @noRd
range_call <- function(dataset) {
  if (all(dataset$skip == 0)) return(NULL)
  used <- used_rows(dataset)
  if (dataset$kind != "releases") {
    variable <- as.name(app_kind(dataset$kind)$variable)
    return(bquote(.(variable)[.(used$from):.(used$to), ]))
  }
  if (used$from > 1) {
    abort_srgm("Faults by release are always used from the first row.", "data")
  }
  bquote(release_counts(
    releases[releases$time <= .(dataset$table$time[[used$to]]), ]
  ))
}

#' The data in the rows in use
#' @inheritParams used_rows
#' @noRd
used_data <- function(dataset) {
  call <- range_call(dataset)
  if (is.null(call)) return(dataset$data)
  scope <- stats::setNames(list(dataset$data), app_kind(dataset$kind)$variable)
  eval(call, scope, topenv())
}

#' The lines of code that give the data in use
#' @inheritParams used_rows
#' @noRd
dataset_code <- function(dataset) {
  kind <- app_kind(dataset$kind)
  code <- dataset$code
  if (isTRUE(dataset$edited)) {
    code <- c(
      "# Save the edited table first, with the CSV button below it.",
      format_app_call(kind$variable, saved_call(dataset))
    )
  }
  call <- range_call(dataset)
  c(code, if (!is.null(call)) format_app_call(kind$variable, call))
}

#' The call that reads an edited table back from its download
#' @inheritParams used_rows
#' @noRd
saved_call <- function(dataset) {
  kind <- dataset$kind
  file <- edited_name(kind)
  # A table of phases goes by its header, whichever mode it was used in.
  if (kind %in% c("phases", "densities")) {
    kind <- if (names(dataset$table)[[2]] == "count") "phases" else "densities"
  }
  app_kind(kind)$read(file)
}

#' @param kind String: one of `app_kinds`.
#' @noRd
edited_name <- function(kind) paste0(kind, "_edited.csv")

#' @inheritParams used_rows
#' @noRd
describe_dataset <- function(dataset) {
  paste0(
    dataset$name, if (isTRUE(dataset$edited)) " (edited)", ": ",
    format_count(nrow(dataset$table), "row"), ". Type to edit."
  )
}

#' The data sets in what a reader returned
#' @param x A data object, or a list like that of [read_sweet()].
#' @param name String: where it came from.
#' @param source Function from a kind to the call that gives its data.
#' @noRd
as_datasets <- function(x, name, source) {
  parts <- if (inherits(x, "bug_log")) {
    list(bugs = x)
  } else if (inherits(x, "release_counts")) {
    list(releases = x)
  } else if (is.data.frame(x)) {
    list(faults = x)
  } else {
    list(faults = x$time, phases = x$phases, densities = x$densities)
  }
  parts <- Filter(Negate(is.null), parts)
  Map(function(kind, data) {
    new_dataset(kind, data, name, source(kind))
  }, names(parts), parts)
}

#' @param path String: the file.
#' @param options Named list: arguments that every reader takes.
#' @noRd
file_datasets <- function(path, options = list()) {
  x <- do.call(read_any, c(list(path), options))
  name <- basename(path)
  source <- toString(c(name, options$sheet))
  # read_sweet() finds its own sheets and columns.
  if (!is.data.frame(x)) options[c("sheet", "columns")] <- NULL
  as_datasets(x, source, function(kind) {
    read <- function(kind) do.call(app_kind(kind)$read, c(list(name), options))
    if (is.data.frame(x) || kind != "faults") return(read(kind))
    replace(read("phases"), 3, list(quote(time)))
  })
}

# The bundled examples: a title, and the call that gives each kind of data.
app_examples <- list(
  sweet = list(
    "SweET manual",
    faults = quote(fault_counts(srgm::sweep_months$count, unit = "month")),
    phases = quote(srgm::sweep_phases), densities = quote(srgm::sweep_densities)
  ),
  j5 = list(
    "J5, faults by week",
    faults = quote(fault_counts(srgm::j5$count, unit = "week"))
  ),
  musa = list(
    "Musa's system T5, faults by day",
    faults = quote(fault_counts(srgm::musa_t5$count, unit = "day"))
  ),
  tomcat = list(
    "Apache Tomcat, three releases",
    releases = quote(release_counts(srgm::tomcat, c(r6 = 0, r7 = 44, r8 = 82)))
  ),
  jira = list("Simulated Jira export", bugs = quote(read_bugs(
    system.file("extdata", "simulated_jira.csv", package = "srgm")
  ))),
  effort = list(
    "Simulated test effort",
    faults = quote(fault_counts(srgm::simulated_effort))
  ),
  blank = list(
    "Short tables to type over",
    faults = quote(fault_counts(c(4, 2, 1))),
    phases = quote(
      data.frame(phase = c("Design", "Code", "Test"), count = 3:1)
    ),
    densities = quote(
      data.frame(phase = c("Design", "Code", "Test"), density = 3:1)
    )
  )
)

#' @param name String: a name in `app_examples`.
#' @noRd
example_datasets <- function(name) {
  example <- app_examples[[name]]
  Map(function(kind, call) {
    data <- quietly(eval(call, topenv()))
    c(new_dataset(kind, data, example[[1]], call), example = TRUE)
  }, names(example)[-1], example[-1])
}

#' The calls that give other kinds of data from a data set
#' @inheritParams used_rows
#' @noRd
derived_calls <- function(dataset) {
  switch(dataset$kind,
    bugs = c(
      faults = bquote(count_faults(bugs, by = .(dataset$by))),
      releases = if (any(lengths(dataset$data$versions) > 0)) {
        bquote(count_releases(bugs, by = .(dataset$by)))
      }
    ),
    releases = list(faults = quote(fault_counts(releases))),
    phases = list(densities = quote(phases)),
    densities = list(phases = quote(densities))
  )
}

#' Derive another kind of data, or warn and give `NULL`
#' @inheritParams used_rows
#' @param kind String: a name in `derived_calls(dataset)`.
#' @noRd
derive_dataset <- function(dataset, kind) {
  call <- derived_calls(dataset)[[kind]]
  scope <- list(used_data(dataset))
  names(scope) <- app_kind(dataset$kind)$variable
  data <- attempt(eval(call, scope, topenv()))
  if (inherits(data, "error")) {
    warn_srgm(
      "{app_kind(kind)$title} could not be counted. {condition_text(data)}",
      "view"
    )
    return(NULL)
  }
  c(
    new_dataset(kind, data, dataset$name, call, dataset_code(dataset)),
    list(parent = dataset$kind, example = dataset$example)
  )
}
