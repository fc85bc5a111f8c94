#' Plot a typed-defect fit
#'
#' * `"counts"`: for each type, the observed count against the sum of its fitted
#'   probabilities, defect by defect. They stay close when the model fits.
#' * `"proportionality"`: the logarithm of each type's [breslow_usage()] over
#'   time. The curves run parallel when the types share one usage curve. Their
#'   early parts rest on few defects, and are noisy.
#' * `"probability"`: each type's fitted probability, with its observed share in
#'   up to 20 runs of consecutive defects.
#'
#' @param object A fit from [fit_types()].
#' @param type String: which plot.
#' @param ... Not used.
#' @return A ggplot.
#' @inherit fit_types references
#' @examples
#' fit <- fit_types(simulated_python)
#' plot(fit)
#' plot(fit, type = "probability")
#' @method autoplot srgm_types
#' @exportS3Method ggplot2::autoplot srgm_types
autoplot.srgm_types <- function(object, # nolint: object_name_linter.
                                type = "counts", ...) {
  check_dots_empty(...)
  check_fit(object)
  switch(check_choice(type, c("counts", "proportionality", "probability")),
    counts = plot_type_counts(object),
    proportionality = plot_type_usage(object),
    probability = plot_type_shares(object)
  ) + theme_srgm()
}

#' Stack a data frame for each type
#' @param fit An `srgm_types` fit.
#' @param build Function of a type's indicators and its fitted probabilities.
#' @noRd
stack_types <- function(fit, build) {
  types <- names(fit$counts)
  do.call(rbind, lapply(seq_along(types), function(i) {
    table <- build(as.integer(fit$data$type) == i, fit$fitted[, i])
    table$type <- factor(types[[i]], types)
    table
  }))
}

#' A panel for each type, along the sequence of defects
#' @param table Data frame with `defect`, `value` and `type`.
#' @noRd
type_panels <- function(table) {
  ggplot2::ggplot(table, ggplot2::aes(.data$defect, .data$value)) +
    ggplot2::facet_wrap("type", scales = "free_y") +
    ggplot2::scale_x_continuous(
      "Defects reported, of any type", labels = format_number, n.breaks = 4
    ) +
    ggplot2::scale_colour_manual(NULL, values = c(
      Observed = srgm_colours[["grey"]], Predicted = srgm_colours[["blue"]]
    ))
}

#' @param fit An `srgm_types` fit.
#' @noRd
plot_type_counts <- function(fit) {
  line <- function(x, series) {
    cbind(thin_rows(data.frame(defect = seq_along(x), value = x)), series)
  }
  table <- stack_types(fit, function(found, chance) {
    rbind(line(cumsum(found), "Observed"), line(cumsum(chance), "Predicted"))
  })
  type_panels(table) +
    ggplot2::geom_step(ggplot2::aes(colour = .data$series), linewidth = 0.6) +
    ggplot2::scale_y_continuous("Defects of the type", labels = format_number) +
    ggplot2::labs(
      title = "Predicted and observed defects of each type",
      subtitle = "The two lines stay close when the model fits"
    )
}

#' @param fit An `srgm_types` fit.
#' @noRd
plot_type_shares <- function(fit) {
  defect <- seq_len(fit$nobs)
  run <- defect_runs(fit$nobs)
  shares <- stack_types(fit, function(found, chance) {
    data.frame(
      defect = as.vector(tapply(defect, run, mean)),
      value = as.vector(tapply(found, run, mean))
    )
  })
  type_panels(stack_types(fit, function(found, chance) {
    thin_rows(data.frame(defect, value = chance))
  })) +
    ggplot2::geom_line(ggplot2::aes(colour = "Predicted")) +
    ggplot2::geom_point(ggplot2::aes(colour = "Observed"), data = shares) +
    ggplot2::scale_y_continuous("Share of defects", labels = format_percent) +
    ggplot2::labs(
      title = "The chance that the next defect has each type",
      subtitle = "Points are the observed shares in runs of consecutive defects"
    )
}

#' @param fit An `srgm_types` fit.
#' @noRd
plot_type_usage <- function(fit) {
  usage <- breslow_usage(fit, log = TRUE)
  parts <- unname(lapply(split(usage, usage$type), thin_rows))
  time <- fit$data[["time"]]
  axis <- if (is_date(time)) "Date reported" else "Time reported"
  ggplot2::ggplot(
    do.call(rbind, parts),
    ggplot2::aes(.data$time, .data$by_type, colour = .data$type)
  ) +
    ggplot2::geom_step(linewidth = 0.7) +
    ggplot2::scale_colour_manual(NULL, values = series_colours(length(parts))) +
    ggplot2::labs(
      title = "Cumulative usage, as estimated from each type",
      subtitle = "The curves run parallel when all types share one usage rate",
      x = if (is.null(time)) "Defects reported, of any type" else axis,
      y = "Log of the Breslow estimate"
    )
}
