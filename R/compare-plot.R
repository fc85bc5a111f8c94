#' @rdname backtest
#' @export
plot.srgm_backtest <- function(x, ...) draw(x, ...)

#' @rdname backtest
#' @method autoplot srgm_backtest
#' @exportS3Method ggplot2::autoplot srgm_backtest
autoplot.srgm_backtest <- function(object, # nolint: object_name_linter.
                                   type = "remaining", ...) {
  check_dots_empty(...)
  type <- check_choice(type, c("remaining", "forecast", "u"))
  forecasts <- object$forecasts
  forecasts <- forecasts[forecasts$asked == max(forecasts$asked), ]
  if (type == "u") return(plot_u(forecasts[!is.na(forecasts$estimate), ]))
  first <- forecasts[!duplicated(forecasts$origin), ]
  actual <- data.frame(time = first$origin, faults = first$actual)
  predicted <- data.frame(
    time = forecasts$origin, faults = forecasts$estimate,
    model = forecasts$model
  )
  if (is.infinite(first$asked[[1]])) {
    return(plot_validity(object$data, actual, predicted))
  }
  plot_validity(
    object$data, actual, predicted, "Actual and predicted new faults",
    paste("Faults in", describe_span(object$data, first$asked[[1]]))
  )
}

#' The u-plot
#' @param forecasts Data frame: rows of a backtest that did not fail.
#' @noRd
plot_u <- function(forecasts) {
  if (nrow(forecasts) == 0) {
    abort_srgm(c(
      "Every forecast failed, so there is no u-plot.",
      i = "Use later {.arg origins}, or other {.arg models}."
    ), "failed")
  }
  models <- unique(forecasts$model)
  lines <- do.call(rbind, lapply(models, function(model) {
    curve <- u_curve(forecasts[forecasts$model == model, ])
    data.frame(curve, model = factor(model, models))
  }))
  mapping <- ggplot2::aes(.data$u, .data$share, colour = .data$model)
  ggplot2::ggplot(lines, mapping) +
    ggplot2::geom_abline(linetype = "dashed", colour = "grey40") +
    ggplot2::geom_line(linewidth = 0.7) +
    ggplot2::scale_colour_manual(
      NULL, values = series_colours(length(models))
    ) +
    ggplot2::expand_limits(y = 0:1) +
    ggplot2::labs(
      title = "u-plot: honest forecasts follow the diagonal",
      subtitle = "Above it: too many faults forecast. Flatter: too confident.",
      x = "Forecast probability of no more than the actual faults (u)",
      y = "Share at or below u"
    ) +
    theme_srgm()
}
