assessment_format <- 1L

#' Assess a project's reliability
#'
#' The whole analysis in one call. It reads the data, tests whether reliability
#' is growing, ranks the growth curves, estimates the faults that remain or says
#' why it cannot, and forecasts the faults to come. It adds what the data allow:
#' releases, defect types, test effort, phases and leakage. The result prints as
#' one screen, and can be written as an HTML report to send on.
#'
#' @section How it decides:
#' **Trend.** [trend_test()] is applied to the whole period, its second half and
#' its last quarter, and the most recent significant trend decides. So a test
#' that started slowly, peaked and is now tailing off counts as growth. The
#' statistics are scaled by the best curve's Pearson dispersion, because real
#' counts scatter more than Poisson ones. If discovery fell only early on, the
#' verdict says that there is no clear recent progress.
#'
#' **Faults remaining.** This is [remaining_faults()] of the best curve by AIC,
#' with a prediction interval scaled by the same dispersion. No number is
#' offered when the data show no growth, or when the curve sees no end to the
#' faults: it has no finite total, or it puts most faults in the future with an
#' upper limit over ten times those found. The number is called doubtful when
#' * discovery is rising again;
#' * the curve has forecast this project's own past badly;
#' * the forecast alone expects more faults than that, or allows far more;
#' * a curve within 2 of it in quasi-AIC has no total, or an estimate outside
#'   the interval; or
#' * there are fewer than 20 faults or 8 intervals.
#'
#' **Forecast.** This is [forecast_faults()], which does not rest on one curve.
#' Use it for planning: it holds up on real data far better than any count of
#' the faults that remain.
#'
#' **Bug logs** are counted by month; by week if they cover less than 18 months;
#' by day if less than 12 weeks; and by quarter if they are very long or sparse.
#'
#' A part that fails never stops the others. It is listed in the printout and
#' the report, and raises a warning of class `srgm_warning_view`.
#'
#' @param x The path of a file that [read_faults()], [read_bugs()] or
#'   [read_sweet()] can read, or what any of them returns; a data frame in one
#'   of their layouts; a numeric vector of counts; or a [release_counts()].
#' @param report String: the path of an HTML file to write, with
#'   [write_report()]. By default none is written.
#' @param ... Named arguments for the steps that prepare the data. For a file:
#'   `sheet`, `columns`, `decimal`, `date_order`, `encoding` and `sep`, as in
#'   [read_faults()]. For a bug log: `by`, `start`, `end`, `partial`, `exclude`
#'   and `bug_types`, as in [count_faults()], and `released`, `early`,
#'   `min_bugs` and `max_releases`, as in [count_releases()]. For densities by
#'   phase: `latent`, as in [defect_leakage()].
#' @param horizon Number: how far to forecast, in the data's time unit. By
#'   default a fifth of the data's length, and a year at most.
#' @param model String: a curve from [growth_models()] to use in place of the
#'   best.
#' @param level Number between 0 and 1: the level of the interval for the faults
#'   that remain.
#' @param name String: the project's name. By default, that of the file or
#'   object.
#' @param seed Whole number: the seed of any bootstrap, so that the same data
#'   give the same report. `NULL` uses the session's random numbers.
#' @return A list of class `srgm_assessment`, which [saveRDS()] can keep.
#'   [print.srgm_assessment()] has its methods. Elements that the data do not
#'   allow are `NULL`.
#'   * `verdict`: one sentence.
#'   * `trend`: the [trend_test()] of the whole period.
#'   * `comparison` and `fit`: the ranked curves, and the one in use.
#'   * `remaining`: that curve's `estimate`, `lower` and `upper`, and its
#'     `status`: `"estimated"`, `"doubtful"` or `"unknown"`.
#'   * `forecast`: the result of [forecast_faults()].
#'   * `views`: every section, with its sentences as `lines`.
#'   * `notes`: what was left out of the data, or inferred.
#'   * `problems`: the message of each part that failed.
#'   * `data`, `bugs`, `releases`, `phases` and `densities`: the data as used.
#' @references Lyu, M. R., editor (1996). *Handbook of Software Reliability
#'   Engineering*. McGraw-Hill.
#'
#'   Burnham, K. P. and Anderson, D. R. (2002). *Model Selection and Multimodel
#'   Inference*, second edition. Springer.
#' @seealso [assess_many()] for many projects, and `vignette("srgm")`.
#' @examples
#' result <- assess(sweep_months)
#' result
#' plot(result)
#' result$remaining
#'
#' assess(c(20, 21, 22, 24, 25, 26))
#' @export
assess <- function(x, report = NULL, ..., horizon = NULL, model = NULL,
                   level = 0.95, name = NULL, seed = 1) {
  if (missing(x)) {
    abort_srgm("Give a file or some fault data as {.arg x}.", "argument")
  }
  if (!is.null(report)) check_report_path(report, "report")
  settings <- assess_settings(
    ..., horizon = horizon, model = model, level = level
  )
  label <- input_label(x, substitute(x))
  title <- check_string(name %||% label$name, "name")
  result <- with_seed(seed, make_assessment(x, settings))
  result$name <- title
  named <- setdiff(names(match.call()), c("", "x", "report", ...names()))
  result$call <- assess_code(label$code, c(list(...), mget(named)))
  for (line in problem_lines(result)) warn_srgm("{line}", "view")
  if (!is.null(report)) result$report <- write_report(result, report)
  result
}

#' Check the arguments that do not depend on the data
#' @inheritParams assess
#' @noRd
assess_settings <- function(..., horizon = NULL, model = NULL, level = 0.95) {
  if (!is.null(horizon)) check_number(horizon, 0, open = TRUE)
  list(
    options = check_options(list(...)), horizon = horizon,
    model = if (!is.null(model)) check_model(model), level = check_level(level)
  )
}

#' Prepare the data and make every view
#' @param x The user's file or data.
#' @param settings List from `assess_settings()`.
#' @param families Flag: add the views of releases, types, effort and phases?
#' @noRd
make_assessment <- function(x, settings, families = TRUE) {
  input <- assessment_input(x, settings$options, families)
  views <- c(
    if (!is.null(input$data)) growth_views(input$data, settings),
    if (families) family_views(input, settings$options$latent)
  )
  views <- Filter(Negate(is.null), views)
  failed <- vapply(views, inherits, NA, "error")
  if (all(failed)) refuse_input(views)
  made <- views[!failed]
  input$notes <- as.character(input$notes)
  if (inherits(input$releases, "error")) input$releases <- NULL
  structure(c(list(
    format = assessment_format, verdict = verdict_line(made),
    trend = made$trend$test, comparison = made$model$comparison,
    fit = made$model$fit, remaining = made$remaining$answer,
    forecast = made$forecast$forecast, views = made,
    problems = vapply(views[failed], condition_text, "")
  ), input), class = "srgm_assessment")
}

#' The views of trend, curves, remaining faults and forecast, or their errors
#' @param data A `fault_counts` or `fault_times`.
#' @inheritParams make_assessment
#' @noRd
growth_views <- function(data, settings) {
  if (!is.null(settings$model)) chosen_models(settings$model, data)
  horizons <- choose_horizons(data, settings$horizon)
  model <- attempt(view_model(data, settings$model, max(horizons)))
  if (inherits(model, unfittable)) return(list(model = model))
  trend <- attempt(view_trend(data, model[["dispersion"]] %||% 1))
  forecast <- attempt(view_forecast(data, horizons, model[["fit"]]$model))
  remaining <- if (!inherits(model, "error")) {
    attempt(view_remaining(model, trend, forecast, settings$level))
  }
  list(trend = trend, model = model, remaining = remaining, forecast = forecast)
}

# The errors of data that no view of growth can use.
unfittable <- paste0("srgm_error_", c("no_faults", "too_few", "first_interval"))

#' The other families' views, or their errors
#' @param input List from `assessment_input()`.
#' @param latent Number or `NULL`: the latent defects, for leakage.
#' @noRd
family_views <- function(input, latent) {
  view_of <- function(data, view, ...) {
    if (is.null(data) || inherits(data, "error")) return(data)
    attempt(view(data, ...))
  }
  list(
    releases = view_of(input$releases, view_releases),
    types = view_of(input$bugs, view_types, exclude = NULL),
    effort = view_of(input$data, view_effort),
    phases = view_of(input$phases, view_phases),
    leakage = view_of(input$densities, view_leakage, latent)
  )
}

#' An expression's value or its error, without the package's warnings
#' @param expr An expression.
#' @noRd
attempt <- function(expr) tryCatch(quietly(expr), error = identity)

#' Stop because no view could be made
#' @param errors List of errors, perhaps empty.
#' @noRd
refuse_input <- function(errors) {
  if (length(errors) > 0) stop(errors[[1]])
  abort_srgm(c(
    "These data hold too little to assess.",
    i = "Give faults over time, or the defects found in at least 3 phases."
  ), "too_few")
}

#' The verdict in one sentence
#' @param views Named list of views.
#' @noRd
verdict_line <- function(views) {
  trend <- views$trend
  if (!is.null(trend)) return(trend_headlines[[trend_headline(trend)]])
  "Without faults over time, there is no verdict on reliability growth."
}

#' What to call the user's data, in words and in code
#' @param x The user's file or data.
#' @param expr The expression that gave `x`.
#' @noRd
input_label <- function(x, expr) {
  if (rlang::is_string(x) && nzchar(basename(x))) {
    return(list(name = basename(x), code = as_code(x)))
  }
  code <- deparse(expr, width.cutoff = 200, nlines = 2)
  list(
    name = if (is.name(expr)) as.character(expr) else "fault data",
    code = if (length(code) == 1) code else "x"
  )
}

#' A value as R code
#' @param x Any object.
#' @noRd
as_code <- function(x) {
  if (!is_date(x)) return(deparse1(x))
  deparse1(stats::setNames(format(local_day(x)), names(x)))
}

#' The call that repeats an assessment
#' @param input String: the code of the data.
#' @param given Named list: the other arguments.
#' @noRd
assess_code <- function(input, given) {
  others <- sprintf("%s = %s", names(given), vapply(given, as_code, ""))
  paste0("assess(", toString(c(input, others)), ")")
}
