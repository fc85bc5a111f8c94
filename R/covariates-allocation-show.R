#' How the latest interval's mix of activities compares with the optimum
#' @param offer List, from `effort_offer()`.
#' @param budget Number.
#' @param best List: the engine's optimum.
#' @noRd
compare_latest <- function(offer, budget, best) {
  cost <- sum(offer$cost * offer$latest)
  mix <- cpp_scale_effort(
    offer$problem, offer$point, offer$latest, 1, best$faults
  )
  list(
    effort = stats::setNames(offer$latest, offer$names), budget = cost,
    faults = mix$faults, scaled = latest_mix_faults(offer, budget),
    matching = if (cost > 0) cost * mix$needed else NA_real_
  )
}

#' The faults found by spending budgets in the latest mix, if it cost anything
#' @inheritParams compare_latest
#' @param budgets Numeric vector.
#' @noRd
latest_mix_faults <- function(offer, budgets) {
  cost <- sum(offer$cost * offer$latest)
  if (cost <= 0) return(rep(NA_real_, length(budgets)))
  cpp_scale_effort(
    offer$problem, offer$point, offer$latest, budgets / cost, 0
  )$faults
}

#' Faults against budget, from the least possible to well past the one chosen
#' @inheritParams compare_latest
#' @noRd
budget_curve <- function(offer, budget) {
  least <- sum(offer$cost * offer$lower)
  most <- 1.5 * max(budget, sum(offer$cost * offer$latest))
  if (most <= least) most <- least + sum(offer$cost * abs(offer$most_seen))
  budgets <- sort(unique(c(budget, seq(least, most, length.out = 121))))
  best <- solve_offer(offer, budgets)
  list2DF(list(
    budget = budgets, optimal = best$faults,
    latest = latest_mix_faults(offer, budgets),
    extrapolated = colSums(beyond_observed(best$effort, offer)) > 0
  ))
}

#' @param effort Numeric vector, or a matrix with a row for each activity.
#' @inheritParams compare_latest
#' @noRd
beyond_observed <- function(effort, offer) {
  width <- offer$most_seen - offer$least_seen
  effort > offer$most_seen + 1e-9 * width | effort < offer$least_seen - width
}

#' The share of bootstrap samples in which each activity is the best buy
#' @param fit An `srgm_covariates`.
#' @inheritParams compare_latest
#' @param replicates Whole number.
#' @param dispersion Number: variance over mean.
#' @noRd
best_buys <- function(fit, offer, replicates, dispersion) {
  share <- rep(NA_real_, length(offer$names))
  if (replicates > 0) {
    winners <- bootstrap_draws(
      replicates, resample, fit, dispersion, best_buy, list(offer)
    )
    share <- tabulate(winners, length(share)) / length(winners)
  }
  stats::setNames(share, offer$names)
}

#' @param x An `srgm_allocation`.
#' @return One sentence for each activity planned beyond its observed range.
#' @noRd
extrapolation_lines <- function(x) {
  table <- tidy(x)[names(x$effort) %in% x$extrapolated, ]
  sprintf(
    "The plan gives %s to %s, which was observed only from %s.",
    format_number(table$effort), table$activity,
    format_interval(table$least_seen, table$most_seen)
  )
}

#' @param x An `srgm_allocation`.
#' @return `x`.
#' @noRd
warn_extrapolated <- function(x) {
  if (length(x$extrapolated) > 0) {
    warn_srgm(c(
      "{paste(extrapolation_lines(x), collapse = ' ')}",
      i = paste(
        "The model is untested there. Set {.arg lower} and {.arg upper}, for",
        "example {.code upper = \"observed\"}."
      )
    ), "extrapolation", activity = x$extrapolated)
  }
  x
}

#' @rdname allocate_effort
#' @export
tidy.srgm_allocation <- function(x, ...) {
  list2DF(lapply(c(
    list(activity = names(x$effort), effort = x$effort),
    list(spend = x$effort * x$activities$cost, latest = x$latest$effort),
    list(best_buy = x$best_buy), x$activities
  ), unname))
}

#' An allocation's activities, with headings for a reader
#' @param x An `srgm_allocation`.
#' @noRd
allocation_table <- function(x) {
  table <- stats::setNames(
    tidy(x)[1:4], c("Activity", "Effort", "Cost", "Latest effort")
  )
  if (!anyNA(x$best_buy)) {
    table[["Chance of best buy"]] <- sprintf("%.0f%%", 100 * x$best_buy)
  }
  table
}

#' What an allocation gains, in sentences
#' @param x An `srgm_allocation`.
#' @noRd
allocation_lines <- function(x) {
  latest <- x$latest
  c(
    sprintf(
      "Repeating the latest effort would cost %s and find %s.",
      format_number(latest$budget), format_number(latest$faults)
    ),
    if (isTRUE(latest$matching > 0 && latest$matching < Inf)) {
      sprintf(
        "To equal this plan, that mix would need a budget of %s.",
        format_number(latest$matching)
      )
    },
    if (x$spent < x$budget * (1 - 1e-9)) {
      sprintf(
        "Only %s is spent: more would find nothing more within the bounds.",
        format_number(x$spent)
      )
    },
    if (x$spent > 0) {
      sprintf(
        "A budget of %s finds 99%% as many as this plan.",
        format_number(x$enough)
      )
    },
    extrapolation_lines(x)
  )
}

#' @export
print.srgm_allocation <- function(x, ...) {
  say(
    if (is.null(x$target)) {
      paste("Test effort that finds the most for", format_number(x$budget, 4))
    } else {
      sprintf(
        "Cheapest test effort that finds %s: a budget of %s",
        format_count(x$target, "fault"), format_number(x$budget, 4)
      )
    },
    paste0(
      "Expected faults in the next interval: ", format_number(x$faults),
      if (!all(is.na(x$interval))) {
        sprintf(
          " (%s interval: %s)", format_percent(x$level),
          format_interval(x$interval[["lower"]], x$interval[["upper"]])
        )
      }, "."
    ), ""
  )
  say_table(allocation_table(x))
  say("", allocation_lines(x))
  invisible(x)
}

#' The number of the activity that is the best buy under a fit, or 0
#' @inheritParams best_buys
#' @inheritParams fit_values
#' @noRd
best_buy <- function(fit, limits, offer) {
  cpp_allocate(offer$problem, fit$point, offer, numeric(), TRUE)$best
}
