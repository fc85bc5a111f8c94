#' Print, plot and tabulate an assessment
#'
#' `print()` gives the verdict, its cautions and the main figures, in at most 15
#' lines. `summary()` gives every section in full, with its tests and tables,
#' and the notes on the data. `plot()` draws what [ggplot2::autoplot()] returns.
#' `glance()` gives the main figures.
#'
#' @param x,object An `srgm_assessment`, from [assess()].
#' @param type String: `"summary"` for the data, the curve and the forecast in
#'   one picture; or a section, from `names(x$views)`.
#' @param which Whole number: which of that section's plots.
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @return `print()` returns `x` invisibly. `summary()` returns a list of the
#'   `heading`, `verdict`, `cautions`, `notes`, `problems` and `sections`; each
#'   section has a `title`, `lines` and `tables`. `autoplot()` returns a ggplot,
#'   and `plot()` returns it invisibly. `glance()` returns one row, with the
#'   columns of [assess_many()].
#' @examples
#' result <- assess(data7)
#' summary(result)
#' plot(result)
#' plot(result, "trend", which = 2)
#' glance(result)
#' @export
print.srgm_assessment <- function(x, ...) {
  writeLines(screen_text(check_assessment(x)))
  invisible(x)
}

#' @rdname print.srgm_assessment
#' @export
summary.srgm_assessment <- function(object, ...) {
  check_dots_empty(...)
  x <- check_assessment(object)
  sections <- lapply(ordered_views(x), function(view) {
    list(
      title = view$title, lines = view_text(view),
      tables = quietly(view_tables(view))
    )
  })
  structure(list(
    heading = assessment_heading(x), verdict = x$verdict, cautions = x$cautions,
    sections = sections, notes = all_notes(x), problems = problem_lines(x)
  ), class = "summary.srgm_assessment")
}

#' @export
print.summary.srgm_assessment <- function(x, ...) {
  say(x$heading, "", x$verdict, sprintf("Caution: %s", x$cautions), x$problems)
  notes <- list(title = "Notes on the data", lines = x$notes)
  for (section in c(x$sections, if (length(x$notes) > 0) list(notes))) {
    say("", section$title)
    say(section$lines, indent = 2)
    for (caption in names(section$tables)) {
      say("", paste0(caption, ":"), indent = 2)
      say_table(section$tables[[caption]])
    }
  }
  invisible(x)
}

#' The views in the order of a summary or report: the technical ones last
#' @param x An `srgm_assessment`.
#' @noRd
ordered_views <- function(x) {
  order <- c(
    "readiness", "backlog", "components", "change", "forecast", "remaining",
    "releases", "types", "effort", "phases", "leakage", "trend", "model"
  )
  x$views[intersect(order, names(x$views))]
}

#' The notes on the data, with those on how versions became releases
#' @param x An `srgm_assessment`.
#' @noRd
all_notes <- function(x) union(x$notes, attr(x$releases, "notes"))

#' @param x An `srgm_assessment`.
#' @noRd
problem_lines <- function(x) {
  sprintf("The %s section could not be made: %s", names(x$problems), x$problems)
}

#' Check that an argument is an assessment which this version can read
#' @param x The argument's value.
#' @return The assessment, in the present format.
#' @noRd
check_assessment <- function(x) {
  if (!inherits(x, "srgm_assessment")) {
    abort_srgm(
      "{.arg x} must be the result of {.fn assess}, not {describe_value(x)}.",
      "argument"
    )
  }
  if (!isTRUE(x$format <= assessment_format)) {
    abort_srgm(c(
      "This assessment was saved in format {x$format}, by a newer srgm.",
      i = "Update the package to open it."
    ), "format")
  }
  if (x$format == 1) from_format_1(x) else x
}

#' An assessment of format 1, with its own words and numbers in today's places
#' @param x An `srgm_assessment`.
#' @noRd
from_format_1 <- function(x) {
  x$format <- assessment_format
  x$cautions <- character()
  if (!is.null(x$remaining)) {
    x$views$remaining$shown <- x$remaining
    if (x$remaining$status == "unknown") x$views$remaining$shown$estimate <- Inf
  }
  table <- x$views$releases[["table"]]
  if (!is.null(table)) {
    x$views$releases$found <- table$known + table$masked
    x$views$releases$levels <- c(0.95, 0.95)
  }
  x
}

#' @rdname print.srgm_assessment
#' @export
glance.srgm_assessment <- function(x, ...) {
  list2DF(c(list(project = check_assessment(x)$name), assessment_row(x)))
}

#' @rdname print.srgm_assessment
#' @export
plot.srgm_assessment <- function(x, ...) draw(x, ...)

#' @rdname print.srgm_assessment
#' @method autoplot srgm_assessment
#' @exportS3Method ggplot2::autoplot srgm_assessment
autoplot.srgm_assessment <- function(object, # nolint: object_name_linter.
                                     type = "summary", which = 1, ...) {
  check_dots_empty(...)
  object <- check_assessment(object)
  views <- object$views
  if (check_choice(type, c("summary", names(views))) == "summary") {
    if (!is.null(object$fit)) return(plot_assessment(object))
    if (!is.null(object$forecast)) return(ggplot2::autoplot(object$forecast))
    type <- names(views)[[1]]
  }
  plots <- quietly(view_plots(views[[type]]))
  if (length(plots) == 0) {
    abort_srgm(c(
      "The section {.val {type}} has no plot.",
      i = "Choose another {.arg type}."
    ), "argument")
  }
  plots[[check_number(which, 1, length(plots), whole = TRUE)]]
}

#' The faults so far, the curve and the forecast
#' @param x An `srgm_assessment` with a fit.
#' @noRd
plot_assessment <- function(x) {
  data <- x$data
  end <- data_end(data)
  time <- seq(0, end, length.out = 201)
  curve <- expected_faults(x$fit, 0, time)
  bands <- data.frame(
    time = time, estimate = curve, lower = curve, upper = curve,
    part = paste(capitalise(model_field(x$fit$model, "title")), "curve")
  )
  if (!is.null(x$forecast)) {
    ahead <- rbind(0, plain_frame(x$forecast)[c("estimate", "lower", "upper")])
    bands <- rbind(bands, data.frame(
      time = end + c(0, x$forecast$horizon), faults_found(data) + ahead,
      part = "Forecast, with its 90% interval"
    ))
  }
  bands$part <- factor(bands$part, unique(bands$part))
  bands$time <- axis_time(data, bands$time)
  seen <- thin_rows(observed_totals(data))
  seen$time <- axis_time(data, seen$time)
  plot_bands(bands, seen) + theme_srgm() + ggplot2::labs(
    title = wrap_text(x$verdict, 55), subtitle = describe_faults(data),
    x = axis_title(data), y = "Faults found so far"
  )
}
