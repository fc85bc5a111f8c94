#' Methods for compound fits
#'
#' `predict()` forecasts the new faults up to each horizon. Its prediction
#' interval comes from the negative binomial law with the model's mean and
#' variance, to which the error of the estimates is added. It assumes that the
#' rate stays constant: [forecast_faults()] does not.
#'
#' @param object,x A fit from [fit_compound()].
#' @inheritParams predict.srgm_adaptive
#' @param parm Character or integer vector: the coefficients wanted. All by
#'   default.
#' @param method String: `"profile"` or `"wald"`. The default is `"profile"`,
#'   except for Plackett's estimator, which offers only `"wald"`.
#' @param type String. For `residuals()`: `"response"`, `"pearson"` or
#'   `"deviance"`, the last two against a Poisson law. For `autoplot()`:
#'   `"sizes"`, for how often each count occurs in the data and in the model,
#'   or `"rate"`.
#' @param ... Not used.
#' @return `predict()` gives a data frame with `horizon`, `estimate`, `lower`
#'   and `upper`. The others return what their generics usually do.
#' @inherit fit_compound references
#' @examples
#' fit <- fit_compound(musa_t5)
#' predict(fit, horizon = c(7, 30))
#' confint(fit)
#' plot(fit)
#' @export
predict.srgm_compound <- function(object, horizon = NULL,
                                  interval = "prediction", level = 0.95, ...) {
  check_dots_empty(...)
  check_level(level)
  predict_rate(check_fit(object), horizon, interval, level, compound_limits)
}

#' The confidence limits of the expected count in one interval
#' @param fit An `srgm_compound`.
#' @param level Number: the confidence level.
#' @noRd
compound_limits <- function(fit, level) {
  reach <- normal_quantile(level) * sqrt(fit$rate_variance) / fit$rate
  fit$rate * exp(c(-reach, reach))
}

#' @rdname predict.srgm_compound
#' @export
confint.srgm_compound <- function(object, parm = NULL, level = 0.95,
                                  method = NULL, ...) {
  check_dots_empty(...)
  methods <- c(if (check_fit(object)$method == "ml") "profile", "wald")
  if (check_choice(method %||% methods[[1]], methods, "method") == "wald") {
    return(pmax(wald_confint(object, parm, level), 0))
  }
  drop <- normal_quantile(check_level(level))^2 / 2
  limits <- cpp_compound_limits(object$data$count, object$size, drop)
  limits <- confint_matrix(limits[, 1], limits[, 2], names(coef(object)), level)
  limits[chosen_terms(object, parm), , drop = FALSE]
}

#' @export
fit_heading.srgm_compound <- function(fit) { # nolint: object_name_linter.
  law <- c(geometric = "geometric", poisson = "zero-truncated Poisson")
  paste0(
    "Compound Poisson model: ", law[[fit$size]], " cluster sizes",
    if (fit$method == "plackett") " (Plackett)"
  )
}

#' @export
print.srgm_compound <- function(x, ...) {
  say_heading(x)
  say("", sprintf(
    "Clusters arrive in %s of intervals and hold %s on average.",
    format_percent(coef(x)[["arrival"]]), format_count(x$mean_size, "fault")
  ))
  say_next_interval(x)
  invisible(x)
}

#' @rdname predict.srgm_compound
#' @export
summary.srgm_compound <- function(object, level = 0.95, ...) {
  check_dots_empty(...)
  structure(list(
    fit = object, level = level, scores = glance(object),
    coefficients = tidy(object, conf.int = TRUE, conf.level = level)
  ), class = "summary.srgm_compound")
}

#' @export
print.summary.srgm_compound <- function(x, ...) {
  print(x$fit)
  say("", paste0("Coefficients, with ", format_percent(x$level), " limits:"))
  say_table(x$coefficients)
  say("", sprintf(
    "Log-likelihood %.2f, AIC %.2f, BIC %.2f",
    x$scores$logLik, x$scores$AIC, x$scores$BIC
  ))
  invisible(x)
}

#' The quantile function of one interval's count
#' @param fit An `srgm_compound`.
#' @param above Numeric vector: probabilities of a larger count.
#' @noRd
compound_quantile <- function(fit, above) {
  shape <- coef(fit)[[2]]
  within <- pmin(above / coef(fit)[["arrival"]], 1)
  size <- if (fit$size == "geometric") {
    1 + stats::qgeom(within, shape, lower.tail = FALSE)
  } else {
    pmax(1, stats::qpois(-within * expm1(-shape), shape, lower.tail = FALSE))
  }
  ifelse(within < 1, size, 0)
}

#' @rdname predict.srgm_compound
#' @export
simulate.srgm_compound <- function(object, nsim = 1, seed = NULL, ...) {
  check_dots_empty(...)
  list2DF(simulate_sets(nsim, seed, object$nobs, function() {
    compound_quantile(object, stats::runif(object$nobs))
  }))
}

#' @rdname predict.srgm_compound
#' @method autoplot srgm_compound
#' @exportS3Method ggplot2::autoplot srgm_compound
autoplot.srgm_compound <- function(object, # nolint: object_name_linter.
                                   type = "sizes", ...) {
  check_dots_empty(...)
  data <- check_fit(object)$data
  if (check_choice(type, c("sizes", "rate")) == "rate") {
    return(plot_rate(data, fitted(object), "Compound model: constant rate"))
  }
  width <- ceiling((max(data$count) + 1) / 40)
  bins <- max(data$count) %/% width + 1
  share <- function(count) tabulate(count %/% width + 1, bins) / length(count)
  bars <- data.frame(
    count = (seq_len(bins) - 0.5) * width - 0.5, data = share(data$count),
    model = share(compound_quantile(object, stats::ppoints(2e4)))
  )
  ggplot2::ggplot(bars, ggplot2::aes(.data$count, .data$data)) +
    ggplot2::geom_col(fill = "grey75") +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$model), colour = srgm_colours[["blue"]], size = 2
    ) +
    label_faults(
      data, "Counts in the data (bars) and in the model (points)",
      "Share of intervals"
    ) +
    ggplot2::labs(x = "Faults in an interval")
}
