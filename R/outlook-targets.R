# nolint start: object_name_linter. These are S3 methods.
#' @rdname predict.srgm_outlook
#' @export
remaining_faults.srgm_outlook <- function(fit, level = 0.95, release = NULL,
                                          severe = FALSE, ...) {
  check_dots_empty(...)
  release <- outlook_parts(check_fit(fit), release)
  time <- outlook_sight(fit) * 2^seq(-9, 4)
  means <- outlook_means(fit, 0, c(time, Inf), release, severe)
  dim(means) <- c(outlook_paths, length(time) + 1, length(release))
  left <- matrix(means[, length(time) + 1, ], outlook_paths)
  answer <- mixture_limits(left, level)
  answer$span <- apply(means, 3, span_of_most, time)
  endless <- fit$growing & release == "total"
  answer[endless, c("estimate", "upper", "span")] <- Inf
  if (any(endless)) answer$note <- ifelse(endless, "still gaining releases", "")
  label_parts(fit, release, list(), answer)
}

#' @rdname predict.srgm_outlook
#' @export
reliability.srgm_outlook <- function(fit, mission, level = 0.95,
                                     release = "total", severe = FALSE,
                                     newdata = NULL, ...) {
  check_dots_empty(...)
  fit <- with_effort_plan(check_fit(fit), newdata)
  check_missions(mission)
  release <- outlook_parts(fit, release)
  means <- outlook_means(fit, 0, mission, release, severe)
  asked <- list(mission = unname(mission))
  label_parts(fit, release, asked, chance_of_none(means, level))
}

#' @rdname predict.srgm_outlook
#' @export
mttf.srgm_outlook <- function(fit, level = 0.95, release = "total",
                              severe = FALSE, ...) {
  check_dots_empty(...)
  release <- outlook_parts(check_fit(fit), release)
  rates <- outlook_means(fit, 0, 0, release, severe, rate = TRUE)
  answer <- reverse_answer(path_limits(rates, level), function(x) 1 / x)
  label_parts(fit, release, list(), answer)
}

#' @rdname predict.srgm_outlook
#' @export
time_to_target.srgm_outlook <- function(fit, share = NULL, intensity = NULL,
                                        reliability = NULL, mission = NULL,
                                        level = 0.95, release = "total",
                                        severe = FALSE, newdata = NULL, ...) {
  # nolint end
  check_dots_empty(...)
  fit <- with_effort_plan(check_fit(fit), newdata)
  target <- check_target(share, intensity, reliability, mission)
  release <- outlook_parts(fit, release)
  wait <- sight_grid(fit, mission)
  waits <- lapply(release, function(part) {
    measure <- target_curves(
      fit, names(target), wait, mission, part, severe, level
    )
    t(vapply(target_goals(target), function(goal) {
      vapply(measure, last_crossing, 0, wait, goal)
    }, numeric(3)))
  })
  answer <- as_limits(unname(do.call(rbind, waits)))
  label_parts(fit, release, lapply(target, unname), answer)
}

#' The time by which the median path has had nine tenths of its faults
#' @param means Numeric matrix: each path's faults by each time, then in all.
#' @param time Increasing numeric vector.
#' @noRd
span_of_most <- function(means, time) {
  left <- 1 - means[, seq_along(time)] / pmax(means[, ncol(means)], 1e-300)
  left <- log(pmax(c(1, apply(left, 2, stats::median)), 1e-9))
  signif(min(last_crossing(left, c(0, time), log(0.1)), max(time)), 2)
}

#' The chance of no fault under each column of `outlook_means()`, with limits
#' @inheritParams mixture_limits
#' @noRd
chance_of_none <- function(means, level) {
  chance <- exp(-means)
  answer <- path_limits(chance, level)
  answer$estimate <- colMeans(chance)
  answer$lower <- pmin(answer$lower, answer$estimate)
  answer$upper <- pmax(answer$upper, answer$estimate)
  answer
}

#' Waits from 0 to the edge of sight, closer together early on
#' @inheritParams predict.srgm_outlook
#' @inheritParams last_wait
#' @noRd
sight_grid <- function(fit, period) {
  sight <- outlook_sight(fit)
  unique(pmin(sight * seq(0, 1, length.out = 121)^2, last_wait(sight, period)))
}

#' The longest wait to search, when a period must follow it
#'
#' An outlook is made to fade beyond its sight, which would flatter a period
#' that reaches there. A very long period cannot be kept out of the fade.
#' @param sight Number from `outlook_sight()`.
#' @param period Number, or empty for none.
#' @noRd
last_wait <- function(sight, period) {
  if (isTRUE(period < Inf)) max(sight - period, sight / 2) else sight
}

#' What must fall to meet a target, after each wait: its estimate and limits
#' @param kind String: the target's name.
#' @param wait Numeric vector.
#' @inheritParams predict.srgm_outlook
#' @noRd
target_curves <- function(fit, kind, wait, mission, release, severe, level) {
  means <- function(from, to, ...) {
    outlook_means(fit, from, to, release, severe, ...)
  }
  if (kind == "intensity") {
    return(path_limits(means(0, wait, rate = TRUE), level))
  }
  if (kind == "reliability") {
    none <- chance_of_none(means(wait, wait + mission), level)
    return(reverse_answer(none, function(x) -log(x)))
  }
  if (release == "total" && fit$growing) {
    abort_srgm(c(
      "A product that is still gaining releases has no total.",
      i = "Name a {.arg release}, or set a target for {.arg intensity}."
    ), "no_answer")
  }
  left <- means(wait, rep(Inf, length(wait)))
  path_limits(left / (found_in(fit, release, severe) + left[, 1]), level)
}

#' The faults found so far in one part of an outlook
#' @inheritParams predict.srgm_outlook
#' @noRd
found_in <- function(fit, release, severe = FALSE) {
  all <- faults_found(fit$data)
  found <- c(fit$releases$found[fit$releases$release == release], all)[[1]]
  if (severe) found * fit$severe$found / all else found
}

#' When a curve falls to a goal for good, or `Inf` if it ends above it
#' @param value,time Numeric vectors: the curve, which is straight between them.
#' @param goal Number.
#' @noRd
last_crossing <- function(value, time, goal) {
  above <- max(0, which(!value <= goal))
  if (above == 0) return(time[[1]])
  if (above == length(time)) return(Inf)
  ends <- pmin(value[above + 0:1], 1e300)
  along <- (ends[[1]] - goal) / (ends[[1]] - ends[[2]])
  time[[above]] + along * (time[[above + 1]] - time[[above]])
}
