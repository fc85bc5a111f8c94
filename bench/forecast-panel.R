# How well the forecasts and their intervals hold on real projects.
source("bench/helpers.R")
source("bench/forecast/cases.R")

panel <- make_cases(panel_series(shared_path("outside")))
evidence <- lapply(panel, function(case) srgm:::forecast_evidence(case$known))
actual <- vapply(panel, `[[`, numeric(1), "actual")
series <- vapply(panel, `[[`, "", "series")
# These two are the same project, so they are left out together.
project <- replace(series, series == "tohma", "data8")

grid <- expand.grid(
  slow = c(0.25, 1), trust = c(0.35, 1.4), spread = c(0.5, 0.7, 1),
  discount = c(0, 0.4, 0.7), relapse = c(2, 8)
)
settings <- c(list(srgm:::blend_constants), split(grid, seq_len(nrow(grid))))
runs <- lapply(settings, function(constants) {
  do.call(rbind, Map(function(case, facts) {
    both_levels(srgm:::learn_blend(facts, constants), case$horizon)
  }, panel, evidence))
})
shipped <- runs[[1]]
runs <- runs[-1]
losses <- vapply(runs, interval_scores, actual, actual = actual)
left_out <- runs[[1]]
for (name in unique(project)) {
  best <- which.min(colMeans(losses[project != name, ]))
  left_out[project == name, ] <- runs[[best]][project == name, ]
}

#' The panel's forecasts by one of the forecasters of backtest()
#' @param model String.
rival <- function(model) {
  do.call(rbind, lapply(panel, function(case) {
    tested <- backtest(case$data, model, case$origin, case$horizon)
    as.matrix(tested$forecasts[c("estimate", "lower", "upper")])
  }))
}

forecasts <- list(
  "`forecast_faults()`" = shipped,
  "The same, leaving one series out" = left_out,
  "Best AIC of 13 curves, Poisson interval" = rival("best_aic"),
  "Latest window, Poisson interval" = rival("naive"),
  "Fast adaptive rate, Poisson interval" = rival("recent"),
  "`fit_adaptive()`" = rival("adaptive"),
  "`fit_compound()`" = rival("compound")
)
everything <- do.call(rbind, lapply(runs, summarise, actual))
show_figures("Forecasts on the panel", c(
  "24 real count series, each cut at 50%, 60%, 70% and 80% of its length, with",
  "a forecast of the next fifth: 96 forecasts. Error is the mean absolute",
  "error and width the mean width of the 90% interval, both on the `log1p`",
  "scale. Score adds 20 times the distance of a miss to the width. The targets",
  "are an error of at most 0.54, a score of at most 2.70, 90% coverage of 85%",
  "to 95% and 50% coverage of 40% to 60%. The forecast's design was chosen on",
  "these series. For the second row, its five tuning constants are chosen",
  "again for each series, by the score on the others, from 72 settings on",
  "either side of the package's own. Over those settings the error runs from",
  sprintf(
    "%.3f to %.3f and the score from %.2f to %.2f.", min(everything$Error),
    max(everything$Error), min(everything$Score), max(everything$Score)
  )
), summary_table(forecasts, actual, "Forecaster"))

shares <- c(0.05, 0.1, 0.2, 0.4)
halfway <- which(!duplicated(series))
by_horizon <- lapply(shares, function(share) {
  made <- do.call(rbind, lapply(halfway, function(i) {
    case <- panel[[i]]
    steps <- max(1, floor(share * nrow(case$data)))
    cbind(
      both_levels(srgm:::learn_blend(evidence[[i]]), steps),
      actual = sum(case$data$count[case$origin + seq_len(steps)])
    )
  }))
  cbind(
    Horizon = paste0(100 * share, "% of the series"),
    summarise(made, made[, "actual"]),
    "Median width in faults" = stats::median(made[, "upper"] - made[, "lower"])
  )
})
show_figures(
  "Intervals by horizon", "The same 24 series, cut halfway.",
  do.call(rbind, by_horizon)
)
