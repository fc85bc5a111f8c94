#' Methods for adaptive fits
#'
#' `predict()` forecasts the new faults up to each horizon, or gives the
#' probability of each type in the next interval. The paper gives no intervals.
#' Confidence limits come from running the filter on 199 series resampled from
#' the data, under a fixed seed that leaves R's random numbers as they were.
#' Prediction limits give the count a negative binomial law, widened by the
#' variance of the gap estimates (the paper's equation 18). Both assume that the
#' probabilities stay as they are: [forecast_faults()] does not.
#'
#' `fitted()` gives the forecast of each count from the intervals before it;
#' the first interval is its own forecast. For categories it gives the
#' probability that each outcome had beforehand, and `residuals()` one minus
#' that. `simulate()` draws each interval from its estimated probabilities.
#'
#' `update()` with `newdata` appends intervals. The filter runs again over the
#' whole series, in linear time, so the result is that of a refit. `augment()`
#' with `newdata` gives the forecasts of those intervals.
#'
#' @param object,x A fit from [fit_adaptive()].
#' @param horizon Numeric vector: times past the end of the data, in the data's
#'   time unit. By default, one interval.
#' @param type String. For `predict()`: `"new"` (the default for counts) or
#'   `"probability"`. For `autoplot()`: `"remaining"` (the default for counts),
#'   `"rate"` or `"probability"`. For `residuals()`: `"response"`, `"pearson"`
#'   or `"deviance"`.
#' @param interval String: `"prediction"` for the count itself, or
#'   `"confidence"` for its expected value.
#' @param level Number between 0 and 1: the level of the intervals.
#' @param newdata The intervals that follow the data: a numeric vector of
#'   counts, a data frame with `count` and perhaps `time` (which must continue
#'   the fit's), or further categories.
#' @param nsim Whole number: the series to simulate.
#' @param seed Whole number, or `NULL` to use the current random state.
#' @param ... For `update()`, arguments of [fit_adaptive()] to change.
#' @return `predict()` gives a data frame with `horizon` or `type`, then
#'   `estimate`, `lower` and `upper`. The others return what their generics
#'   usually do.
#' @inherit fit_adaptive references
#' @examples
#' fit <- fit_adaptive(musa_t5)
#' predict(fit, horizon = 30)
#' predict(fit, type = "probability")
#' summary(fit)
#' plot(fit, type = "probability")
#' @export
predict.srgm_adaptive <- function(object, horizon = NULL, type = NULL,
                                  interval = "prediction", level = 0.95, ...) {
  check_dots_empty(...)
  check_level(level)
  if (adaptive_choice(object, type, "new") == "new") {
    return(predict_rate(object, horizon, interval, level, adaptive_rate_limits))
  }
  if (!is.null(horizon) || !missing(interval)) {
    warn_srgm(c(
      "{.arg horizon} and {.arg interval} do not apply to probabilities.",
      i = "These are for the next interval, with confidence limits."
    ), "argument")
  }
  adaptive_probabilities(object, level)
}

#' Check a `type` argument: categories offer only probabilities
#' @param fit An `srgm_adaptive`.
#' @param type The user's argument, or `NULL` for the first choice.
#' @param for_counts Character vector: the further choices for counts.
#' @noRd
adaptive_choice <- function(fit, type, for_counts) {
  choices <- c(if (!is.factor(check_fit(fit)$data)) for_counts, "probability")
  check_choice(type %||% choices[[1]], choices, "type")
}

#' The history of an adaptive fit
#'
#' What the predictor said at the end of each interval, knowing only the data
#' up to then.
#'
#' @param fit A fit from [fit_adaptive()].
#' @param end Number: the time at which testing ends, no earlier than the end of
#'   the data, which is the default.
#' @param probabilities Flag: include the probability of each type?
#' @return A data frame with a row for each interval: its `time`; for counts,
#'   the `count`, the expected count in the next interval (`rate`), the
#'   predicted faults from then until `end` (`remaining`) and those that were
#'   found (`actual`, missing when `end` is past the data); for categories, the
#'   `outcome`; for a tuned fit, the setting in use; and a column `p_<type>` for
#'   each type.
#' @inherit fit_adaptive references
#' @examples
#' tail(adaptive_path(fit_adaptive(j5), probabilities = FALSE))
#' table_1 <- fit_adaptive(drifting_bernoulli$outcome, "window", window = 1)
#' head(adaptive_path(table_1), 10)
#' @export
adaptive_path <- function(fit, end = NULL, probabilities = TRUE) {
  data <- check_fit(fit, "srgm_adaptive")$data
  run <- run_filter(
    data, fit$filter, fit$settings, fit$smooth, check_flag(probabilities)
  )
  path <- if (is.factor(data)) {
    if (!is.null(end)) warn_srgm("{.arg end} is for counts only.", "argument")
    data.frame(time = seq_along(data), outcome = data)
  } else {
    remaining_path(data, run$rate, end %||% data_end(data))
  }
  if (nrow(fit$settings) > 1) {
    used <- names(filter_defaults[[fit$filter]])
    path <- cbind(path, fit$settings[run$choice + 1, used, drop = FALSE])
  }
  if (!probabilities) return(path)
  colnames(run$path) <- type_labels(fit$types)
  cbind(path, run$path)
}

#' @param data A `fault_counts` with equal intervals.
#' @param rate Numeric vector: the path of the expected count.
#' @param end Number: the end of testing.
#' @noRd
remaining_path <- function(data, rate, end) {
  check_number(end, data_end(data))
  actual <- sum(data$count) - cumsum(data$count)
  data.frame(
    time = data$time, count = data$count, rate = rate,
    remaining = rate * (end - data$time) / data$time[[1]],
    actual = if (end == data_end(data)) actual else NA_real_
  )
}

#' @rdname predict.srgm_adaptive
#' @export
update.srgm_adaptive <- function(object, newdata = NULL, ...) {
  object$data <- join_rate_data(object$data, newdata)
  update.srgm_fit(object, ...)
}

#' @export
print.srgm_adaptive <- function(x, ...) {
  say_adaptive(x)
  types <- predict(x, type = "probability")
  shown <- sort(utils::head(order(-types$estimate), 6))
  say(if (nrow(types) > 6) "The six likeliest outcomes:" else "Outcomes:")
  say_probabilities(types[shown, ])
  invisible(x)
}

#' @param fit An `srgm_adaptive`.
#' @noRd
say_adaptive <- function(fit) {
  counts <- !is.factor(check_fit(fit)$data)
  weights <- paste(names(fit$weights), "=", format_number(fit$weights))
  details <- c(
    if (length(fit$weights) > 0) toString(weights),
    if (nrow(fit$settings) > 1) "tuned",
    if (fit$smooth > 1) paste("smoothed over", fit$smooth)
  )
  say(
    paste0(
      "Adaptive predictor: ", fit$filter, " filter",
      if (length(details) > 0) paste0(" (", toString(details), ")")
    ),
    paste("Data:", if (counts) describe_faults(fit$data) else paste(
      format_count(fit$nobs, "outcome"), "of",
      format_count(length(fit$types), "type")
    )),
    status_line(fit), ""
  )
  if (counts) say_next_interval(fit)
}

#' @param types Data frame from `predict(type = "probability")`.
#' @noRd
say_probabilities <- function(types) {
  say_table(list2DF(list(
    outcome = types$type, probability = sprintf("%.3f", types$estimate),
    "95% interval" = sprintf("%.3f to %.3f", types$lower, types$upper)
  )))
}

#' @rdname predict.srgm_adaptive
#' @export
summary.srgm_adaptive <- function(object, ...) {
  check_dots_empty(...)
  errors <- residuals(object)[-1]
  setting <- c(as.list(object$weights), beta = 0)
  structure(list(
    fit = object, probabilities = predict(object, type = "probability"),
    mean_error = if (length(errors) > 0) mean(abs(errors)),
    variance_ratio = if (!is.null(setting$alpha)) {
      cpp_variance_ratio(setting$alpha, setting$beta)
    }
  ), class = "summary.srgm_adaptive")
}

#' @export
print.summary.srgm_adaptive <- function(x, ...) {
  say_adaptive(x$fit)
  say_probabilities(x$probabilities)
  say(
    "",
    sprintf(
      "Mean absolute error, one interval ahead: %s", format_number(x$mean_error)
    ),
    sprintf(
      "Variance of a filtered gap over that of one gap: %s",
      format_number(x$variance_ratio, 5)
    )
  )
  invisible(x)
}

#' @rdname predict.srgm_adaptive
#' @export
simulate.srgm_adaptive <- function(object, nsim = 1, seed = NULL, ...) {
  check_dots_empty(...)
  data <- check_fit(object)$data
  types <- object$types
  if (is.factor(data)) types <- factor(types, types)
  below <- run_filter(
    data, object$filter, object$settings, object$smooth, TRUE
  )$path
  for (k in seq_along(types)[-1]) below[, k] <- below[, k] + below[, k - 1]
  list2DF(simulate_sets(nsim, seed, object$nobs, function() {
    types[1 + rowSums(below < stats::runif(nrow(below)) * below[, ncol(below)])]
  }))
}
