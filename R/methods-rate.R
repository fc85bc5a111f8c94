# What the adaptive and compound fits share. Both need equal intervals and
# forecast a constant rate, held in the fields `rate`, `variance` (of one
# interval's count) and `rate_variance`.

#' Check that data are counts in equal intervals
#' @param data The user's data.
#' @return A `fault_counts`.
#' @noRd
even_counts <- function(data) {
  data <- as_fault_data(data)
  if (inherits(data, "fault_times")) {
    abort_srgm(c(
      "This model needs counts in equal intervals, not failure times.",
      i = "Count the failures by interval, or use {.fn forecast_faults}."
    ), "intervals")
  }
  row <- first_uneven(data$time)
  if (is.na(row)) return(data)
  abort_srgm(c(
    "This model needs equal intervals.",
    x = paste(
      "Row {row} has length {format_number(diff(data$time)[row - 1], 7)}, and",
      "row 1 has length {format_number(data$time[[1]], 7)}."
    ),
    i = paste(
      if (row == nrow(data)) "Leave out the last row," else "Regroup the data,",
      "or use {.fn forecast_faults} or {.fn fit_growth}, which take any",
      "intervals."
    )
  ), "intervals")
}

#' The first interval whose length is not that of the first, or `NA`
#' @param time Numeric vector: interval ends.
#' @noRd
first_uneven <- function(time) {
  match(TRUE, abs(diff(c(0, time)) / time[[1]] - 1) > 1e-6)
}

#' Check horizons given in the data's time unit
#' @param horizon The user's argument.
#' @param data A `fault_counts` or `fault_times`.
#' @noRd
check_horizon <- function(horizon, data) {
  check_number(horizon, 0, open = TRUE, several = TRUE, arg = "horizon")
  check_limit(length(horizon), "horizon", "horizons")
  step <- data_end(data) / max(nrow(data), 1)
  check_limit(ceiling(max(horizon) / step - 1e-9), "horizon", "intervals ahead")
  as.double(horizon)
}

#' The law of the faults in the next intervals, as a negative binomial
#' @param fit List with `rate`, `variance` and `rate_variance`.
#' @param steps Numeric vector: numbers of intervals.
#' @noRd
rate_law <- function(fit, steps) {
  mean <- steps * fit$rate
  excess <- steps * fit$variance + steps^2 * fit$rate_variance - mean
  count_law(mean, size = ifelse(excess > 0, mean^2 / excess, Inf))
}

#' A forecast with a negative binomial law
#' @param estimate Numeric vector: the point forecasts.
#' @param mean Numeric vector: the means of the laws.
#' @param size Numeric vector: their sizes. `Inf` gives Poisson laws.
#' @noRd
count_law <- function(estimate, mean = estimate, size = Inf) {
  list(estimate = estimate, mean = mean, size = rep_len(size, length(mean)))
}

#' Quantiles of count laws
#'
#' Past a mean of a million the count is as good as continuous, and the gamma
#' law with the same moments saves a long search.
#' @param law List from `count_law()`.
#' @param p Number: the probability.
#' @noRd
law_quantile <- function(law, p) {
  mean <- pmin(law$mean, 1e300)
  large <- which(mean > 1e6)
  limit <- stats::qnbinom(p, law$size, mu = replace(mean, large, 0))
  shape <- 1 / (1 / mean[large] + 1 / law$size[large])
  limit[large] <- round(stats::qgamma(p, shape) / shape * mean[large])
  limit
}

#' Forecasts with their central prediction intervals
#' @inheritParams law_quantile
#' @param level Number: the level of the intervals.
#' @noRd
law_limits <- function(law, level) {
  data.frame(
    estimate = law$estimate, lower = law_quantile(law, (1 - level) / 2),
    upper = law_quantile(law, (1 + level) / 2)
  )
}

#' @param fit An adaptive or compound fit to counts.
#' @inheritParams predict.srgm_adaptive
#' @noRd
predict_rate <- function(fit, horizon, interval, level) {
  step <- fit$data$time[[1]]
  horizon <- check_horizon(horizon %||% step, fit$data)
  law <- rate_law(fit, horizon / step)
  if (check_choice(interval, c("prediction", "confidence")) == "prediction") {
    return(cbind(horizon, law_limits(law, level)))
  }
  error <- if (fit$rate > 0) sqrt(fit$rate_variance) / fit$rate else 0
  ratio <- exp(normal_quantile(level) * error)
  data.frame(
    horizon, estimate = law$mean,
    lower = law$mean / ratio, upper = law$mean * ratio
  )
}

#' Print the forecast for the next interval
#' @inheritParams predict_rate
#' @noRd
say_next_interval <- function(fit) {
  ahead <- predict(fit)
  say(paste0(
    "Next interval: ", format_count(ahead$estimate, "fault"),
    " expected (95% prediction interval ",
    format_interval(ahead$lower, ahead$upper), ")."
  ))
}

#' A fit's data with `.fitted` and `.resid`
#' @param fit An adaptive or compound fit.
#' @noRd
augment_rate <- function(fit) {
  table <- if (is.factor(fit$data)) {
    data.frame(time = seq_along(fit$data), outcome = fit$data)
  } else {
    plain_frame(fit$data)
  }
  table[c(".fitted", ".resid")] <- list(fitted(fit), residuals(fit))
  table
}

#' Simulated series in the layout of [stats::simulate()]
#' @param nsim,seed The user's arguments.
#' @param draw_one Function of no arguments that returns a series.
#' @noRd
simulate_series <- function(nsim, seed, draw_one) {
  check_limit(check_number(nsim, 1, whole = TRUE), "replicates", "simulations")
  series <- with_seed(seed, replicate(nsim, draw_one(), simplify = FALSE))
  list2DF(stats::setNames(series, paste0("sim_", seq_len(nsim))))
}

#' The paper's plot of actual against predicted remaining failures
#' @param data A `fault_counts` or `fault_times`.
#' @param actual Data frame with `time` and `faults`.
#' @param predicted Data frame with `time`, `faults` and `model`.
#' @param title,y Strings: the titles of the plot and of its vertical axis.
#' @noRd
plot_remaining <- function(data, actual, predicted,
                           title = "Actual and predicted remaining faults",
                           y = "Faults still to be found in the test") {
  models <- unique(as.character(predicted$model))
  lines <- rbind(cbind(actual, model = "actual"), predicted)
  lines$model <- factor(lines$model, c("actual", models))
  lines$time <- axis_time(data, lines$time)
  top <- min(max(lines$faults, 1, na.rm = TRUE), 2.5 * max(actual$faults, 1))
  mark <- if (nrow(actual) > 1) ggplot2::geom_line else ggplot2::geom_point
  mapping <- ggplot2::aes(.data$time, .data$faults, colour = .data$model)
  ggplot2::ggplot(lines, mapping) +
    mark(na.rm = TRUE) +
    ggplot2::scale_colour_manual(
      NULL, values = c("black", series_colours(length(models)))
    ) +
    ggplot2::coord_cartesian(ylim = c(0, top)) +
    label_faults(data, title, y)
}
