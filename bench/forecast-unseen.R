# The forecast on real series that played no part in its design.
source("bench/helpers.R")
source("bench/forecast/cases.R")

#' Monthly counts of a tracker export, without the last, partial month
#' @param file String: its path.
monthly <- function(file) {
  counts <- suppressMessages(count_faults(read_bugs(file)))
  fault_counts(counts$count[counts$time == round(counts$time)])
}

#' @param file String: the path of a C-SFRAT data file.
weekly <- function(file) {
  counts <- suppressMessages(read_faults(file))
  fault_counts(counts$count)
}

trackers <- c("apache_derby.csv", "apache_kafka.csv", "jira_hadoop.csv")
csfrat <- c("csfrat_ds1.csv", "csfrat_ds2.csv")
times <- utils::read.csv(shared_path("outside", "dacs_times.csv"))
groups <- list(
  "Monthly tracker counts (Derby, Kafka, Hadoop)" =
    lapply(file.path(shared_path("outside"), trackers), monthly),
  "Short weekly series (C-SFRAT DS1, DS2)" =
    lapply(file.path(shared_path("outside"), csfrat), weekly),
  "Failure times (16 of Musa's systems)" = lapply(
    split(times, times$series),
    function(one) fault_times(one$time, one$end[[1]])
  )
)

rows <- lapply(names(groups), function(name) {
  cases <- make_cases(groups[[name]])
  rivals <- do.call(rbind, lapply(cases, function(case) {
    backtest(
      case$data, c("best_aic", "naive"), case$origin, case$horizon
    )$forecasts
  }))
  rows <- lapply(split(rivals, rivals$model), function(made) {
    cbind(Forecasts = nrow(made), summarise(made, made$actual))
  })
  cbind(
    Data = c(name, "", ""),
    Forecaster = c("`forecast_faults()`", "Best AIC", "Latest window"),
    rbind(judge_cases(cases), rows$best_aic, rows$naive)
  )
})
show_figures("Forecasts outside the panel", c(
  "Cut and scored as the panel is. None of these series was used to choose the",
  "design or its constants. The failure times come from the same projects as",
  "16 of the panel's count series, mostly on another clock, so they are not",
  "independent of it. The rivals have Poisson intervals."
), do.call(rbind, rows))
