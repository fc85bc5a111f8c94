trend_headlines <- c(
  growing = "Reliability is growing.",
  stalled = "Reliability has grown, but shows no clear recent progress.",
  relapsing = "Reliability has grown, but fault discovery is rising again.",
  declining = "Reliability is not growing: fault discovery has risen.",
  flat = "There is no clear sign that reliability is growing."
)

#' The section of an assessment on whether reliability is growing
#'
#' Discovery often rises and then falls, which a test of the whole period takes
#' for no trend, so the most recent significant trend decides. The two tests of
#' recent periods share their 5%.
#' @param data A `fault_counts` or `fault_times`.
#' @param dispersion Number: variance over mean, 1 or more.
#' @noRd
view_trend <- function(data, dispersion) {
  test <- trend_test(data)
  tests <- rbind(
    data.frame(
      period = "whole period", laplace = unname(test$statistic),
      faults = faults_found(data)
    ),
    recent_laplace(data, 1 / 2), recent_laplace(data, 1 / 4)
  )
  tests$scaled <- tests$laplace / sqrt(dispersion)
  tests$p <- 2 * stats::pnorm(-abs(tests$scaled))
  threshold <- c(0.05, 0.025, 0.025)[seq_len(nrow(tests))]
  tests$sign <- sign(tests$scaled) * (tests$p < threshold)
  latest <- max(1, which(tests$sign != 0))
  state <- c("growing", "flat", "declining")[[tests$sign[[latest]] + 2]]
  if (state == "declining" && tests$sign[[1]] < 0) state <- "relapsing"
  new_view(
    "trend", "Trend", trend_line(tests, latest), "trend_test(data)",
    state = state, test = test, tests = tests,
    stalled = state == "growing" && latest == 1 && has_stalled(tests)
  )
}

#' Does the second half hold faults enough to show a fall, and no hint of one?
#' @param tests Data frame with `laplace` and `faults`, the whole period first.
#' @noRd
has_stalled <- function(tests) {
  isTRUE(tests$faults[2] >= 30 && tests$laplace[2] > -1)
}

#' @param view An `srgm_view_trend`.
#' @return A name in `trend_headlines`.
#' @noRd
trend_headline <- function(view) {
  if (isTRUE(view[["stalled"]])) "stalled" else view$state
}

#' The Laplace statistic of the end of the data
#' @param data A `fault_counts` or `fault_times`.
#' @param share Number: how much of the whole period to test.
#' @return A data frame of one row, or `NULL` if that part holds too little.
#' @noRd
recent_laplace <- function(data, share) {
  end <- data_end(data)
  recent <- data$time > (1 - share) * end
  if (sum(recent) < 3 || all(recent)) return(NULL)
  start <- max(data$time[!recent])
  time <- data$time[recent] - start
  count <- data[["count"]][recent]
  if (sum(count %||% recent) < 5) return(NULL)
  running <- if (is.null(count)) {
    laplace_times(time, end - start)
  } else {
    laplace_counts(time, count)
  }
  data.frame(
    period = paste("last", describe_span(data, signif(end - start, 2))),
    laplace = running$statistic[[nrow(running)]],
    faults = sum(count %||% recent)
  )
}

#' @param tests Data frame with `period`, `p` and `sign`.
#' @param latest Whole number: the row that decides.
#' @noRd
trend_line <- function(tests, latest) {
  way <- c("fell", "shows no clear rise or fall", "rose")[tests$sign + 2]
  since <- match(tests$sign[[latest]], tests$sign)
  if (since > 1) {
    return(paste0(
      "Fault discovery ", way[[since]], " in the ", tests$period[[since]], " (",
      laplace_text(tests$p[[since]]), ")",
      if (tests$sign[[1]] != 0) paste(", though it", way[[1]], "overall"), "."
    ))
  }
  stalled <- tests$sign[[1]] != 0 && latest == 1 && nrow(tests) > 1
  paste0(
    "Fault discovery ", way[[1]], " over the whole period (",
    laplace_text(tests$p[[1]]), ")",
    if (stalled) paste(", with no clear change in the", tests$period[[2]]), "."
  )
}

#' @param p Number: a p-value.
#' @noRd
laplace_text <- function(p) {
  paste("Laplace test, p", format_p(p, "= "))
}

#' @export
view_tables.srgm_view_trend <- function(view) { # nolint: object_name_linter.
  tests <- view$tests
  list("Laplace tests of a constant rate of discovery" = list2DF(list(
    Period = capitalise(tests$period),
    Discovery = c("Falling", "No clear trend", "Rising")[tests$sign + 2],
    Statistic = round(tests$laplace, 2),
    "Allowing for scatter" = round(tests$scaled, 2),
    "p-value" = format_p(tests$p)
  )))
}

#' @export
view_plots.srgm_view_trend <- function(view) { # nolint: object_name_linter.
  list(
    "Fault discovery over time" = ggplot2::autoplot(view$test$data, "interval"),
    "The running Laplace statistic" = ggplot2::autoplot(view$test)
  )
}
