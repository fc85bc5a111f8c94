#' The first screen of the report and the app: the verdict, its cautions, the
#' main figures as tiles, and the findings
#'
#' `inst/report/verdict.css` styles it, and nothing outside it.
#' @param x An `srgm_assessment`.
#' @return HTML tags.
#' @noRd
verdict_panel <- function(x) {
  tags <- htmltools::tags
  x <- check_assessment(x)
  rows <- screen_rows(x)
  tags$section(
    class = "verdict",
    tags$div(
      class = paste("banner", verdict_tone(x)), tags$h2(x$verdict),
      lapply(
        x$cautions, report_text, tags$p, tags$strong("Caution:"),
        class = "caution"
      )
    ),
    lapply(problem_lines(x), report_text, class = "problem"),
    if (!is.null(x[["data"]])) {
      tags$div(
        class = "tiles", chance_tile(x), wait_tile(x), found_tile(x),
        forecast_tile(x), remaining_tile(x), open_tile(x)
      )
    },
    tags$dl(unname(Map(function(label, lines) {
      list(tags$dt(label), report_text(paste(lines, collapse = " "), tags$dd))
    }, names(rows), rows)))
  )
}

#' One main figure in a box
#' @param label,value Strings.
#' @param detail String, or a list of strings and tags.
#' @noRd
new_tile <- function(label, value, detail) {
  tags <- htmltools::tags
  tags$div(
    class = "tile", tags$p(class = "label", label),
    tags$p(class = paste0("value", if (nchar(value) > 7) " long"), value),
    tags$p(detail)
  )
}

#' A count and its interval in a box
#' @param answer Data frame of one row, with `estimate`, `lower` and `upper`.
#' @param level Number: the level of the interval.
#' @inheritParams new_tile
#' @noRd
count_tile <- function(label, answer, level) {
  new_tile(label, format_number(round(answer$estimate)), list(
    paste(format_percent(level), "interval"),
    htmltools::tags$span(format_interval(answer$lower, answer$upper))
  ))
}

#' @inheritParams verdict_panel
#' @noRd
chance_tile <- function(x) {
  decision <- x$readiness
  if (is.null(decision) || is.na(decision$probability)) return(NULL)
  new_tile(
    "Chance now", format_chance(decision$probability, decision$confidence),
    paste("You need", format_percent(decision$confidence, 8))
  )
}

#' @inheritParams verdict_panel
#' @noRd
wait_tile <- function(x) {
  decision <- x$readiness
  if (is.null(decision) || decision$ready) return(NULL)
  if (decision$wait == Inf) {
    return(if (is_blind(decision)) {
      new_tile("Ready", "Cannot say", "The log lacks closing dates")
    } else {
      new_tile("Ready", "Not in sight", "If work goes on as it has")
    })
  }
  wait <- signif(decision$wait, 2 + (decision$wait >= 100))
  span <- format_count(wait, time_unit(x$data))
  if (is.null(decision$date)) {
    return(new_tile("Ready in", format_number(wait), sub("^\\S+ ", "", span)))
  }
  new_tile("Ready on", format(local_day(decision$date)), paste("In", span))
}

#' @inheritParams verdict_panel
#' @noRd
found_tile <- function(x) {
  new_tile(
    "Faults found", format_number(faults_found(x$data)),
    paste("In", format_count(data_end(x$data), time_unit(x$data)))
  )
}

#' @inheritParams verdict_panel
#' @noRd
forecast_tile <- function(x) {
  if (is.null(x$forecast)) return(NULL)
  last <- plain_frame(x$forecast)[nrow(x$forecast), ]
  count_tile(paste("Next", describe_span(x$data, last$horizon)), last, 0.9)
}

#' @inheritParams verdict_panel
#' @noRd
remaining_tile <- function(x) {
  view <- x$views$remaining
  if (is.null(view)) return(NULL)
  if (isTRUE(x$outlook$growing)) {
    return(new_tile("Faults left", "No total", "New releases add faults"))
  }
  if (!is.finite(view$shown$estimate)) {
    return(new_tile("Faults left", "Unknown", "No end is in sight"))
  }
  count_tile("Faults left", view$shown, view$level)
}

#' @inheritParams verdict_panel
#' @noRd
open_tile <- function(x) {
  open <- x$views$backlog$backlog
  if (is.null(open)) return(NULL)
  severe <- open$severe_open
  new_tile(
    "Open reports", format_number(open$open),
    if (!is.na(severe)) paste(format_number(severe), "severe")
  )
}
