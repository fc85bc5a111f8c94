#' Plot defect insertion and leakage
#'
#' The three charts of SweET's Mode C.
#'
#' @param object,x An `srgm_leakage`, from [defect_leakage()].
#' @param type String: `"inserted"` for the defects inserted and detected in
#'   each phase, `"leaked"` to add those that each phase let through, or
#'   `"percent"` for each phase's leakage, efficiency and effectiveness.
#' @param unit String: the unit of the data, for the axis.
#' @param ... For `plot()`, arguments of `autoplot()`.
#' @return A ggplot; `plot()` draws it and returns it invisibly.
#' @inherit defect_leakage references
#' @examples
#' leakage <- defect_leakage(sweep_densities, latent = 1.32)
#' plot(leakage, unit = "Defects per KSLOC")
#' plot(leakage, type = "percent")
#' @method autoplot srgm_leakage
#' @exportS3Method ggplot2::autoplot srgm_leakage
autoplot.srgm_leakage <- function(object, # nolint: object_name_linter.
                                  type = "inserted", unit = "Defects", ...) {
  check_dots_empty(...)
  check_choice(type, c("inserted", "leaked", "percent"))
  phases <- object$phases
  metrics <- object$metrics
  if (type == "percent") {
    shares <- 100 * phases[c("leakage", "efficiency", "effectiveness")]
    return(phase_bars(phases$phase, shares) + ggplot2::labs(
      title = "Leakage and efficiency by phase", y = "Percent of defects",
      subtitle = paste(
        "Leakage and efficiency concern a phase's own defects;",
        "effectiveness, all that were present"
      )
    ))
  }
  series <- c("inserted", "detected", if (type == "leaked") "leaked")
  phase_bars(phases$phase, phases[series]) + ggplot2::labs(
    title = if (type == "leaked") {
      "Defects inserted, detected and leaked by phase"
    } else {
      "Defects inserted and detected by phase"
    },
    subtitle = sprintf(
      "%s inserted in all, of which %s are still latent",
      format_number(metrics[["total_inserted"]]),
      format_number(metrics[["latent"]])
    ),
    y = unit
  )
}

#' @rdname autoplot.srgm_leakage
#' @export
plot.srgm_leakage <- function(x, ...) draw(x, ...)

#' Bars side by side for each phase, with their values when there is room
#' @param phase Character vector: the phase names.
#' @param series Data frame: a numeric column for each bar, `NA` for none.
#' @noRd
phase_bars <- function(phase, series) {
  labels <- capitalise(names(series))
  bars <- data.frame(
    phase = factor(phase, phase),
    series = factor(rep(labels, each = length(phase)), labels),
    value = unlist(series, use.names = FALSE)
  )
  bars$label <- ifelse(is.na(bars$value), "", format_number(bars$value))
  bars$value[is.na(bars$value)] <- 0
  dodge <- ggplot2::position_dodge(0.84)
  values <- if (nrow(bars) <= 18) {
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label),
      position = dodge, vjust = -0.4, size = 2.9, colour = "grey20"
    )
  }
  ggplot2::ggplot(
    bars, ggplot2::aes(.data$phase, .data$value, fill = .data$series)
  ) +
    ggplot2::geom_col(position = dodge, width = 0.78) +
    values +
    ggplot2::scale_fill_manual(NULL, values = series_colours(length(labels))) +
    phase_axes(length(phase))
}

#' The axes and theme of a plot by phase
#' @param n Whole number: the number of phases.
#' @noRd
phase_axes <- function(n) {
  wrap <- function(phase) {
    vapply(phase, function(name) {
      paste(strwrap(name, if (n > 8) 20 else 13), collapse = "\n")
    }, character(1))
  }
  slanted <- ggplot2::guide_axis(angle = 60, check.overlap = n > 30)
  list(
    ggplot2::scale_x_discrete(
      labels = wrap,
      guide = if (n > 8) slanted else ggplot2::waiver()
    ),
    ggplot2::scale_y_continuous(
      limits = c(0, NA), expand = ggplot2::expansion(c(0, 0.12))
    ),
    ggplot2::labs(x = "Phase"),
    theme_srgm(),
    ggplot2::theme(panel.grid.major.x = ggplot2::element_blank())
  )
}

#' Plot a phase model
#'
#' The two charts of SweET's Mode B: actual against estimated defects, and the
#' discovery profile within its tolerances.
#'
#' @param object,x An `srgm_phases` from [fit_phases()], or an `srgm_profile`
#'   from [discovery_profile()].
#' @param type String: `"fit"` for the bars, `"profile"` for the profile, or a
#'   type of plot of a growth fit, such as `"residuals"`.
#' @param ... For the profile of a fit, the tolerances `lower` and `upper` of
#'   [discovery_profile()]. For a growth plot, its arguments.
#' @inherit autoplot.srgm_leakage return
#' @inherit defect_leakage references
#' @examples
#' fit <- fit_phases(sweep_densities)
#' plot(fit)
#' plot(fit, type = "profile", lower = 0.1, upper = 0.25)
#' @method autoplot srgm_phases
#' @exportS3Method ggplot2::autoplot srgm_phases
autoplot.srgm_phases <- function(object, # nolint: object_name_linter.
                                 type = "fit", ...) {
  check_fit(object)
  check_choice(
    type, c("fit", "profile", "cumulative", "intensity", "residuals")
  )
  if (type == "profile") {
    return(ggplot2::autoplot(discovery_profile(object, ...)))
  }
  if (type != "fit") return(NextMethod())
  check_dots_empty(...)
  data <- object$data
  bars <- data.frame(actual = data$count, estimated = fitted(object))
  phase_bars(data$phase, bars) + ggplot2::labs(
    title = "Actual and estimated defects by phase", y = "Defects",
    subtitle = curve_title(object)
  )
}

#' @rdname autoplot.srgm_phases
#' @method autoplot srgm_profile
#' @exportS3Method ggplot2::autoplot srgm_profile
autoplot.srgm_profile <- function(object, ...) { # nolint: object_name_linter.
  check_dots_empty(...)
  phases <- object$phases
  phases$phase <- factor(phases$phase, phases$phase)
  colours <- stats::setNames(series_colours(2), c("Actual", "Estimated"))
  band <- format_percent(object$tolerance)
  ggplot2::ggplot(phases, ggplot2::aes(.data$phase, group = 1)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper),
      fill = colours[["Estimated"]], alpha = 0.18
    ) +
    ggplot2::geom_line(
      ggplot2::aes(y = .data$estimate, colour = "Estimated"),
      linewidth = 0.8
    ) +
    ggplot2::geom_point(
      ggplot2::aes(y = .data$actual, colour = "Actual"),
      size = 2.6
    ) +
    ggplot2::scale_colour_manual(NULL, values = colours) +
    ggplot2::guides(colour = ggplot2::guide_legend(
      override.aes = list(linetype = c(0, 1), shape = c(19, NA))
    )) +
    phase_axes(nrow(phases)) +
    ggplot2::labs(
      title = "Defect discovery profile", y = "Defects",
      subtitle = sprintf(
        "%s, with a tolerance of %s below and %s above",
        curve_title(object$fit), band[[1]], band[[2]]
      )
    )
}

#' @rdname autoplot.srgm_phases
#' @export
plot.srgm_profile <- function(x, ...) draw(x, ...)
