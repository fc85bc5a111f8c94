# The forecast, and the warning against a curve, when a curve is true.
source("bench/helpers.R")
source("bench/forecast/cases.R")
set.seed(2)

shapes <- list(
  go = function(t) 1 - exp(-2.5 * t), dss = function(t) stats::pgamma(t, 2, 5),
  weibull = function(t) 1 - exp(-2.5 * t^1.5),
  mo = function(t) log1p(10 * t) / log(11)
)
models <- rep(names(shapes), 30)
totals <- c(100, 400, 2000, 20000)
series <- lapply(totals, function(total) {
  lapply(stats::setNames(nm = models), function(model) {
    fault_counts(stats::rpois(50, total * diff(shapes[[model]](0:50 / 50))))
  })
})

rows <- lapply(series, function(runs) {
  tenths <- rep(5:8, each = 4, length.out = length(runs))
  judge_cases(do.call(c, lapply(5:8, function(tenth) {
    make_cases(runs[tenths == tenth], tenth)
  })))
})
show_figures("Forecasts when a curve is true", c(
  "Simulated Poisson counts in 50 intervals from Goel-Okumoto, delayed",
  "S-shaped, Weibull and Musa-Okumoto curves, cut and scored as the panel is.",
  "The targets are 90% coverage of at least 85%, and intervals clearly",
  "narrower than the panel's. Intervals of small counts hold whole numbers, so",
  "they cover more than their level and are wide on the `log1p` scale."
), cbind("Expected faults" = totals, do.call(rbind, rows)))

#' Does an assessment warn against this curve?
#' @param data A `fault_counts`.
#' @param model String.
warned <- function(data, model) {
  !is.null(srgm:::distrust_curve(srgm:::curve_record(data, model), model))
}
true_curves <- unlist(lapply(series, function(runs) {
  mapply(warned, runs[1:40], models[1:40])
}))
real <- vapply(panel_series(shared_path("outside")), function(data) {
  warned(data, srgm:::best_aic_fit(data)$model)
}, logical(1))
show_figures("Warnings that a curve has backtested badly", c(
  "How often `assess()` says not to trust a curve's count of remaining faults."
), data.frame(
  Data = c("Simulated, with the true curve", "The panel, with the best AIC"),
  Series = c(length(true_curves), length(real)),
  Warned = c(sum(true_curves), sum(real))
))
