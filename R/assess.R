assessment_format <- 2L

#' Check the arguments that do not depend on the data
#' @inheritParams assess
#' @noRd
assess_settings <- function(..., horizon = NULL, model = NULL, level = 0.95,
                            criteria = NULL) {
  if (!is.null(horizon)) check_number(horizon, 0, open = TRUE)
  list(
    options = check_options(list(...)), horizon = horizon,
    model = if (!is.null(model)) check_model(model), level = check_level(level),
    criteria = check_criteria_names(criteria)
  )
}

#' Prepare the data and make every view
#' @param x The user's file or data.
#' @param settings List from `assess_settings()`.
#' @param whole Flag: add the views that `assess_many()` has no column for?
#' @noRd
make_assessment <- function(x, settings, whole = TRUE) {
  input <- assessment_input(x, settings$options)
  outlook <- if (!is.null(input$data)) attempt(input_outlook(input, settings))
  decision <- view_readiness(outlook, settings$criteria)
  usable <- inherits(outlook, "srgm_outlook")
  views <- Filter(Negate(is.null), c(
    if (usable) outlook_views(outlook, settings) else list(forecast = outlook),
    if (whole) further_views(input, if (usable) outlook, settings),
    list(readiness = decision)
  ))
  failed <- vapply(views, inherits, NA, "error")
  if (all(failed)) refuse_input(views)
  made <- views[!failed]
  cautions <- if (usable) input_cautions(input, outlook) else character()
  input$notes <- union(as.character(input$notes), if (usable) outlook$notes)
  structure(c(list(
    format = assessment_format, verdict = verdict_line(made, cautions),
    cautions = cautions, outlook = if (usable) outlook,
    readiness = decision$readiness, trend = made$trend$test,
    comparison = made$model$comparison, fit = made$model$fit,
    remaining = rate_remaining(made, cautions),
    forecast = made$forecast$forecast, views = made,
    problems = vapply(views[failed], condition_text, "")
  ), input), class = "srgm_assessment")
}

#' The outlook that [fit_outlook()] would give, without counting a log again
#' @param input List from `assessment_input()`.
#' @inheritParams make_assessment
#' @noRd
input_outlook <- function(input, settings) {
  data <- input$data
  if (faults_found(data) == 0) {
    abort_srgm("The data hold no faults, so there is no trend.", "no_faults")
  }
  if (nrow(data) < 2 && is.null(input$log)) {
    abort_srgm(c(
      "These data hold too little to assess: {describe_faults(data)}.",
      i = "Give at least 2 intervals or failures."
    ), "too_few")
  }
  if (is.null(input$log)) return(fit_outlook(input$releases %||% data))
  options <- settings$options[!names(settings$options) %in% input_options$file]
  sourced_outlook(input, input$log, options)
}

#' The views of trend, curves, remaining faults and forecast, or their errors
#' @param outlook An `srgm_outlook`.
#' @inheritParams make_assessment
#' @noRd
outlook_views <- function(outlook, settings) {
  data <- outlook$data
  if (!is.null(settings$model)) chosen_models(settings$model, data)
  horizons <- choose_horizons(data, settings$horizon)
  model <- attempt(view_model(data, settings$model, max(horizons)))
  forecast <- attempt(view_forecast(outlook, horizons))
  remaining <- attempt(view_remaining(outlook, settings))
  if (!is.null(settings$model) && inherits(remaining, "srgm_view")) {
    remaining <- attempt(with_curve(remaining, model, forecast[["forecast"]]))
  }
  list(
    trend = attempt(view_trend(outlook)), model = model, remaining = remaining,
    forecast = forecast
  )
}

#' The views that only some data allow, or their errors
#' @inheritParams input_outlook
#' @param outlook An `srgm_outlook`, or `NULL`.
#' @noRd
further_views <- function(input, outlook, settings) {
  if (!is.null(outlook)) {
    horizon <- max(choose_horizons(input$data, settings$horizon))
  }
  c(
    if (!is.null(outlook)) {
      list(
        releases = attempt(view_releases(outlook, horizon, settings$level)),
        types = attempt(view_types(outlook, input$bugs, horizon)),
        effort = attempt(view_effort(input$data)),
        change = attempt(view_change(outlook))
      )
    },
    if (!is.null(outlook) && !is.null(input$log)) {
      list(
        backlog = attempt(view_backlog(outlook, horizon)),
        components = attempt(view_components(outlook, horizon))
      )
    },
    list(
      phases = attempt(view_phases(input$phases)),
      leakage = attempt(view_leakage(input$densities, settings$options$latent))
    )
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

#' What to call the user's data, in words and in code
#' @param x The user's file or data.
#' @param expr The expression that gave `x`.
#' @noRd
input_label <- function(x, expr) {
  if (is.character(x) && length(x) > 0 && all(nzchar(basename(x)))) {
    x <- vapply(x, public_url, "", USE.NAMES = FALSE)
    name <- if (is_tracker_url(x)) sub("^\\w+://", "", x) else basename(x)
    return(list(name = join_words(name, 2), code = as_code(x)))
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

#' A call as R code
#' @param start Strings: the function's name, and its first argument as code.
#' @param given Named list: the other arguments. `NULL` ones are kept.
#' @noRd
call_code <- function(start, given) {
  others <- sprintf("%s = %s", names(given), vapply(given, as_code, ""))
  paste0(start[[1]], "(", toString(c(start[-1], others)), ")")
}
