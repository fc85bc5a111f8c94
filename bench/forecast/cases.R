# The series, the cuts and the scores that the forecast studies share.

#' The 24 count series on which the forecast was designed
#' @param folder String: the folder of outside data.
panel_series <- function(folder) {
  dacs <- utils::read.csv(file.path(folder, "dacs_counts.csv"))
  total <- function(table) rowSums(table[grep("^r\\d|^masked", names(table))])
  lapply(c(split(dacs$count, dacs$series), list(
    data7 = srgm::data7$count, data8 = srgm::data8$count,
    sukert = srgm::sukert$count, j5 = srgm::j5$count,
    sweep_months = srgm::sweep_months$count,
    tomcat = total(srgm::tomcat), poi = total(srgm::poi)
  )), function(count) srgm::fault_counts(unname(count)))
}

#' Cut each series, to forecast its next fifth
#' @param series Named list of `fault_counts` or `fault_times`.
#' @param tenths Numeric vector: where to cut, in tenths of the length.
make_cases <- function(series, tenths = 5:8) {
  cuts <- expand.grid(tenth = tenths, i = seq_along(series))
  Map(function(tenth, i) {
    data <- series[[i]]
    span <- c(tenth, 2) * srgm:::data_end(data) / 10
    if (inherits(data, "fault_counts")) span <- floor(span + 1e-9)
    list(
      series = names(series)[i], data = data, origin = span[[1]],
      horizon = span[[2]], known = srgm:::head_data(data, span[[1]]),
      actual = diff(srgm:::faults_by(data, cumsum(span)))
    )
  }, cuts$tenth, cuts$i)
}

#' What forecast_faults() gives at the 90% and 50% levels, from one set of fits
#' @param blend List: the attribute `"blend"` of a forecast.
#' @param horizon Number.
both_levels <- function(blend, horizon) {
  law <- srgm:::blend_forecast(blend, horizon)
  half <- srgm:::law_limits(law, 0.5)
  t(c(
    unlist(srgm:::law_limits(law, 0.9)),
    lower50 = half$lower, upper50 = half$upper
  ))
}

#' @param made Matrix with the columns `estimate`, `lower` and `upper`.
#' @param actual Numeric vector: the outcomes.
interval_scores <- function(made, actual) {
  lower <- log1p(made[, "lower"])
  upper <- log1p(made[, "upper"])
  upper - lower + 20 * pmax(lower - log1p(actual), log1p(actual) - upper, 0)
}

#' One row of figures
#' @inheritParams interval_scores
summarise <- function(made, actual) {
  covered <- function(lower, upper) {
    if (!lower %in% colnames(made)) return("")
    inside <- made[, lower] <= actual & actual <= made[, upper]
    sprintf("%.1f%%", 100 * mean(inside))
  }
  data.frame(
    Error = mean(abs(log1p(made[, "estimate"]) - log1p(actual))),
    "90% coverage" = covered("lower", "upper"),
    "50% coverage" = covered("lower50", "upper50"),
    Width = mean(log1p(made[, "upper"]) - log1p(made[, "lower"])),
    Score = mean(interval_scores(made, actual)),
    check.names = FALSE
  )
}

#' @param forecasts Named list of matrices, each like `made`.
#' @inheritParams interval_scores
#' @param heading String: the name of the first column.
summary_table <- function(forecasts, actual, heading) {
  rows <- do.call(rbind, lapply(forecasts, summarise, actual))
  cbind(stats::setNames(data.frame(names(forecasts)), heading), rows)
}

#' One row of figures for forecast_faults() on some cases
#' @param cases List from `make_cases()`.
judge_cases <- function(cases) {
  made <- do.call(rbind, lapply(cases, function(case) {
    forecast <- srgm::forecast_faults(case$known, case$horizon)
    both_levels(attr(forecast, "blend"), case$horizon)
  }))
  actual <- vapply(cases, `[[`, numeric(1), "actual")
  cbind(Forecasts = length(cases), summarise(made, actual))
}
