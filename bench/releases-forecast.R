# Forecasts of single releases on real tracker exports, from earlier data.
source("bench/helpers.R")

exports <- c("apache_derby.csv", "apache_kafka.csv", "jira_hadoop.csv")
sets <- lapply(exports, function(name) {
  suppressMessages(count_releases(read_bugs(shared_path("outside", name))))
})
models <- list(
  "go" = list("go"),
  "weibull" = list("weibull"),
  "weibull, shared shape" = list("weibull", shared_shape = TRUE),
  "gamma, shared shape" = list("gamma", shared_shape = TRUE),
  "llogis" = list("llogis"),
  "llogis, shared shape" = list("llogis", shared_shape = TRUE)
)
horizon <- 6

# The faults of each release by month, with masked ones shared by the final fit.
truths <- lapply(sets, function(data) {
  augment(suppressWarnings(fit_releases(data, "llogis")), scale = "release")
})

forecasts <- function(data, truth, origin, model) {
  early <- data[data$time <= origin, ]
  fit <- suppressWarnings(do.call(fit_releases, c(list(early), model)))
  ask <- function(dispersion) {
    predict(
      fit,
      horizon = horizon, type = "new", release = fit$releases$release,
      interval = "prediction", dispersion = dispersion
    )
  }
  later <- truth[truth$time > origin & truth$time <= origin + horizon, ]
  answer <- ask("pearson")
  answer$found <- round(tapply(later$count, later$release, sum))[answer$release]
  plain <- ask(1)
  answer$plain <- answer$found >= plain$lower & answer$found <= plain$upper
  # Releases that have gone quiet are too easy to count.
  recent <- truth[truth$time > origin - horizon & truth$time <= origin, ]
  active <- tapply(recent$count, recent$release, sum)[answer$release] >= 1
  answer[active & !is.na(answer$estimate), ]
}

score <- function(model) {
  all <- do.call(rbind, Map(function(data, truth) {
    origins <- floor(max(data$time) * c(0.4, 0.5, 0.6, 0.7, 0.8, 0.88))
    do.call(rbind, lapply(origins, function(origin) {
      forecasts(data, truth, origin, model)
    }))
  }, sets, truths))
  data.frame(
    Forecasts = nrow(all),
    Error = mean(abs(log1p(all$estimate) - log1p(all$found))),
    `Covered, Poisson (%)` = 100 * mean(all$plain),
    `Covered, Pearson (%)` =
      100 * mean(all$found >= all$lower & all$found <= all$upper),
    check.names = FALSE
  )
}

show_figures(
  "Six-month forecasts of single releases",
  c(
    "Derby, Kafka and Hadoop, each cut at six origins. A forecast is made for",
    "every release with a fault in the six months before the cut. Error is",
    "the mean absolute error of log(1 + faults). Coverage is that of the 95%",
    "prediction interval, with `dispersion = 1` and `\"pearson\"`. Releases",
    "and their starts come from the whole export, and the later masked faults",
    "are shared by a log-logistic fit to it."
  ),
  cbind(Model = names(models), do.call(rbind, lapply(models, score)))
)
