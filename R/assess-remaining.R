#' The section of an assessment on the faults that remain
#'
#' Its `answer` is always the curve's own, with a `status` that says what it is
#' worth: `"estimated"`, `"doubtful"` when it comes with a caution, or
#' `"unknown"` when the curve sees no end or the data show no growth.
#' @param model An `srgm_view_model`.
#' @param trend,forecast The views of those names, or their errors.
#' @param level Number: the level of the interval.
#' @noRd
view_remaining <- function(model, trend, forecast, level) {
  growing <- isTRUE(trend[["state"]] %in% c("growing", "relapsing"))
  answer <- predicted_left(model$fit, level, model$dispersion)
  ends <- sees_end(answer, model$fit$data)
  doubts <- c(
    relapse_doubt(trend), forecast[["distrust"]],
    forecast_doubt(answer, forecast[["forecast"]]),
    rival_doubt(answer, rival_fits(model)), size_doubt(model$fit$data)
  )
  answer$status <- if (length(doubts) > 0) "doubtful" else "estimated"
  if (!ends || !growing) answer$status <- "unknown"
  lines <- if (!ends) {
    c(endless_line(model$fit, growing), if (growing) rival_line(model, level))
  } else if (!growing) {
    ungrounded_lines(answer, level)
  } else {
    c(estimate_line(answer, level), doubts)
  }
  code <- sprintf(
    'remaining_faults(fit, %s, interval = "prediction", dispersion = %s)',
    as_code(level), as_code(signif(model$dispersion, 7))
  )
  new_view(
    "remaining", "Faults remaining", lines, code, answer = answer, level = level
  )
}

#' The faults that remain, with whole-number prediction limits
#' @param fit An `srgm_growth`.
#' @param level,dispersion Numbers, as in [remaining_faults()].
#' @noRd
predicted_left <- function(fit, level, dispersion) {
  answer <- remaining_faults(
    fit, level, interval = "prediction", dispersion = dispersion
  )
  answer$lower <- floor(answer$lower)
  answer$upper <- ceiling(answer$upper)
  answer
}

#' Is the total in sight, or does it lie far beyond the data, if it exists?
#' @param answer Data frame with `estimate` and `upper`.
#' @param data A `fault_counts` or `fault_times`.
#' @noRd
sees_end <- function(answer, data) {
  found <- faults_found(data)
  answer$estimate <= found || isTRUE(answer$upper <= 10 * found)
}

#' Why there is no number
#' @inheritParams predicted_left
#' @param growing Flag: do the data show growth?
#' @noRd
endless_line <- function(fit, growing) {
  early <- !growing || model_field(fit$model, "finite")
  paste("There is no such number:", if (early) {
    "discovery has not levelled off enough to show where it will end."
  } else {
    "the curve that describes these data is one whose faults never run out."
  })
}

#' The fits that the data support about as well as the one in use
#'
#' These are within 2 of it in quasi-AIC, which discounts the likelihood by the
#' dispersion. The fit in use is among them.
#' @param model An `srgm_view_model`.
#' @noRd
rival_fits <- function(model) {
  table <- model$comparison
  score <- 2 * (table$df - table$logLik / model$dispersion)
  gap <- score - score[table$model == model$fit$model]
  attr(table, "fits")[table$model[which(gap <= 2 + 1e-6)]]
}

#' @param answer Data frame with `estimate`, `lower` and `upper`.
#' @param level Number: the level of the interval.
#' @noRd
estimate_line <- function(answer, level) {
  count <- round(answer$estimate)
  sprintf(
    "%s (%s prediction interval %s)%s.",
    if (count == 0) "Probably no fault remains" else
      paste("About", format_count(count, "fault remains", "faults remain")),
    format_percent(level), format_interval(answer$lower, answer$upper),
    if (answer$status == "doubtful") ", but this is in doubt" else ""
  )
}

#' @inheritParams estimate_line
#' @noRd
ungrounded_lines <- function(answer, level) {
  c(
    "No number can be trusted until discovery is clearly falling.",
    paste0(
      "The curve says ", left_text(answer, level),
      ", but only if it falls from here on."
    )
  )
}

#' What the curves that fit about as well can say in place of a number
#' @inheritParams view_remaining
#' @noRd
rival_line <- function(model, level) {
  answers <- lapply(rival_fits(model), predicted_left, level, model$dispersion)
  ending <- Filter(function(one) sees_end(one, model$fit$data), answers)
  if (length(ending) > 0) {
    return(sprintf(
      "The %s curve, which fits about as well, says %s.",
      model_field(names(ending)[[1]], "title"), left_text(ending[[1]], level)
    ))
  }
  least <- min(vapply(answers, `[[`, numeric(1), "lower"), Inf, na.rm = TRUE)
  if (least < 1 || is.infinite(least)) return(NULL)
  sprintf(
    "The curves that fit about as well leave at least %s (lower %s limit).",
    format_number(least), format_percent(level)
  )
}

#' An answer in words: "12 (95% interval 3 to 30)"
#' @inheritParams estimate_line
#' @noRd
left_text <- function(answer, level) {
  sprintf(
    "%s (%s interval %s)", format_number(round(answer$estimate)),
    format_percent(level), format_interval(answer$lower, answer$upper)
  )
}

#' The doubt raised by curves that fit as well and give another answer
#' @param answer Data frame with `estimate`, `lower` and `upper`.
#' @param rivals List of `srgm_growth` fits.
#' @noRd
rival_doubt <- function(answer, rivals) {
  left <- round(vapply(rivals, expected_left, numeric(1)))
  agree <- is.finite(left) & left >= answer$lower & left <= answer$upper
  if (all(agree)) return(NULL)
  sprintf(
    "Curves that fit about as well say anything from %s to %s.",
    format_number(min(left)),
    if (all(is.finite(left))) format_number(max(left)) else "no end at all"
  )
}

#' The doubt raised by a forecast of more faults than are said to remain
#' @param answer Data frame with `estimate` and `upper`.
#' @param forecast An `srgm_forecast`, or `NULL`.
#' @noRd
forecast_doubt <- function(answer, forecast) {
  lead <- "The forecast, which also weighs the recent rate,"
  if (max(0, forecast$estimate) > 1.1 * answer$estimate + 1) {
    paste(lead, "expects more than that.")
  } else if (isTRUE(max(0, forecast$upper) > 2 * answer$upper + 2)) {
    paste(lead, "allows far more than that.")
  }
}

#' The doubt raised by having little data
#' @param data A `fault_counts` or `fault_times`.
#' @noRd
size_doubt <- function(data) {
  if (faults_found(data) >= 20 && nrow(data) >= 8) return(NULL)
  "So few data cannot show whether the curve has the right shape."
}

#' The doubt raised by a recent rise in discovery
#' @param trend An `srgm_view_trend`, or an error.
#' @noRd
relapse_doubt <- function(trend) {
  if (identical(trend[["state"]], "relapsing")) {
    "The curve does not allow for the recent rise."
  }
}
