#' @rdname predict.srgm_adaptive
#' @method autoplot srgm_adaptive
#' @exportS3Method ggplot2::autoplot srgm_adaptive
autoplot.srgm_adaptive <- function(object, # nolint: object_name_linter.
                                   type = NULL, ...) {
  check_dots_empty(...)
  type <- adaptive_choice(object, type, c("remaining", "rate"))
  if (type == "probability") return(plot_probabilities(object))
  path <- adaptive_path(object, probabilities = FALSE)
  if (type == "rate") {
    return(plot_rate(object$data, path$rate, "Adaptive estimate of the rate"))
  }
  plot_validity(
    object$data, data.frame(time = path$time, faults = path$actual),
    data.frame(
      time = path$time, faults = path$remaining,
      model = paste(object$filter, "filter")
    )
  )
}

#' Counts as points, with their expected values as a line
#' @param data A `fault_counts`.
#' @param rate Numeric vector: the expected counts.
#' @param title String.
#' @noRd
plot_rate <- function(data, rate, title) {
  points <- data.frame(
    time = axis_time(data, data$time), count = data$count, rate = rate
  )
  ggplot2::ggplot(points, ggplot2::aes(.data$time, .data$count)) +
    ggplot2::geom_point(colour = "grey55", size = 1.2) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$rate),
      colour = srgm_colours[["blue"]], linewidth = 0.8
    ) +
    ggplot2::expand_limits(y = 0) +
    label_faults(data, title, "Faults in the interval")
}

#' The paths of the types that were likeliest on the whole
#' @param fit An `srgm_adaptive`.
#' @noRd
plot_probabilities <- function(fit) {
  path <- adaptive_path(fit)
  paths <- path[utils::tail(seq_along(path), length(fit$types))]
  shown <- sort(utils::head(order(-colMeans(paths)), 6))
  counts <- !is.factor(fit$data)
  lines <- data.frame(
    time = if (counts) axis_time(fit$data, path$time) else path$time,
    probability = unlist(paths[shown], use.names = FALSE),
    type = factor(rep(fit$types[shown], each = nrow(path)), fit$types[shown])
  )
  mapping <- ggplot2::aes(.data$time, .data$probability, colour = .data$type)
  ggplot2::ggplot(lines, mapping) +
    ggplot2::geom_line() +
    ggplot2::scale_colour_manual(values = series_colours(length(shown))) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::guides(colour = ggplot2::guide_legend(nrow = 1)) +
    ggplot2::labs(
      title = "Estimated probability of each outcome",
      subtitle = if (ncol(paths) > 6) {
        paste("The six likeliest of", ncol(paths), "outcomes")
      },
      x = if (counts) axis_title(fit$data) else "Interval", y = "Probability",
      colour = if (counts) "Faults in an interval" else "Outcome"
    ) +
    theme_srgm()
}

#' The paper's plot of actual against predicted remaining failures
#' @param data A `fault_counts` or `fault_times`.
#' @param actual Data frame with `time` and `faults`.
#' @param predicted Data frame with `time`, `faults` and `model`.
#' @param title,y Strings: the titles of the plot and of its vertical axis.
#' @noRd
plot_validity <- function(data, actual, predicted,
                          title = "Actual and predicted remaining faults",
                          y = "Faults still to be found") {
  models <- unique(as.character(predicted$model))
  lines <- rbind(cbind(actual, model = "actual"), predicted)
  lines$model <- factor(lines$model, c("actual", models))
  lines$time <- axis_time(data, lines$time)
  top <- min(max(lines$faults, 1, na.rm = TRUE), 2.5 * max(actual$faults, 1))
  mark <- if (nrow(actual) > 1) ggplot2::geom_line else ggplot2::geom_point
  mapping <- ggplot2::aes(.data$time, .data$faults, colour = .data$model)
  ggplot2::ggplot(lines, mapping) +
    mark(na.rm = TRUE) +
    ggplot2::geom_point(data = lines[lines$model == "actual", ], size = 0.7) +
    ggplot2::scale_colour_manual(
      NULL, values = c("black", series_colours(length(models)))
    ) +
    ggplot2::coord_cartesian(ylim = c(0, top)) +
    label_faults(data, title, y)
}
