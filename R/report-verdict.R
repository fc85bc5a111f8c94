#' The top of the report: the verdict, the main figures and one picture
#' @param x An `srgm_assessment`.
#' @noRd
report_verdict <- function(x) {
  tags <- htmltools::tags
  trend <- x$views$trend
  lines <- if (is.null(trend)) {
    vapply(x$views, function(view) view$lines[[1]], "", USE.NAMES = FALSE)
  } else {
    trend$lines
  }
  tags$section(
    class = "verdict",
    tags$div(
      class = paste("banner", trend_headline(trend) %||% "plain"),
      tags$h2(x$verdict), lapply(lines, tags$p)
    ),
    lapply(problem_lines(x), tags$p, class = "problem"),
    if (!is.null(x$fit)) report_figures(x)
  )
}

#' @param x An `srgm_assessment` with a fit.
#' @noRd
report_figures <- function(x) {
  tags <- htmltools::tags
  found <- report_card(
    "Faults found", format_number(faults_found(x$data)),
    paste("In", describe_span(x$data, data_end(x$data)))
  )
  lines <- c(x$views$forecast$lines[1], x$views$remaining$lines)
  list(
    tags$div(class = "cards", found, forecast_card(x), remaining_card(x)),
    tags$p(paste(lines, collapse = " ")),
    report_part(report_plots(list(
      "The faults found so far, the fitted curve and the forecast" =
        plot_assessment(x) + ggplot2::labs(title = NULL, subtitle = NULL)
    )))
  )
}

#' One main figure in a box
#' @param label,value,detail Strings.
#' @param doubtful Flag: mark the figure as in doubt?
#' @noRd
report_card <- function(label, value, detail, doubtful = FALSE) {
  tags <- htmltools::tags
  tags$div(
    class = "card", tags$p(class = "label", label),
    tags$p(class = "value", value, if (doubtful) tags$span("in doubt")),
    tags$p(detail)
  )
}

#' @param x An `srgm_assessment`.
#' @noRd
forecast_card <- function(x) {
  if (is.null(x$forecast)) return(NULL)
  last <- x$forecast[nrow(x$forecast), ]
  report_card(
    paste("Next", describe_span(x$data, last$horizon)),
    format_number(round(last$estimate)),
    paste("90% interval", format_interval(last$lower, last$upper))
  )
}

#' @param x An `srgm_assessment`.
#' @noRd
remaining_card <- function(x) {
  left <- x$remaining
  if (is.null(left)) return(NULL)
  if (left$status == "unknown") {
    return(report_card("Faults remaining", "Unknown", "No end is in sight"))
  }
  report_card(
    "Faults remaining", format_number(round(left$estimate)),
    paste(
      format_percent(x$views$remaining$level), "interval",
      format_interval(left$lower, left$upper)
    ),
    left$status == "doubtful"
  )
}
