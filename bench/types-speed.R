# Time and memory of fit_types() and of the typed-defect metrics.
source("bench/helpers.R")
set.seed(1)

crash <- ifelse(simulated_python$type == "crash", "crash", "other")
found <- crash == "crash"
crashes <- cumsum(found) - found
others <- cumsum(!found) - !found
ours <- cpu_seconds(function() fit_types(crash), batches = 5)
theirs <- cpu_seconds(function() glm(found ~ others + crashes, binomial), 5)
show_figures(
  "A two-type fit of 2,273 defects",
  c(
    "Crashes against the rest in `simulated_python`. `fit_types()` starts from",
    "the character vector, and `glm()` is given the counts ready made.",
    "The target is 5 times faster."
  ),
  data.frame(
    `fit_types(), ms` = 1000 * ours, `glm(), ms` = 1000 * theirs,
    `Times faster` = theirs / ours, check.names = FALSE
  )
)

five_types <- "simulate_types(
  %1$d, c(a = 0, b = -0.5, c = -1, d = -2, e = -3), c(3, 6, 4, 20, 60) / %1$d
)"
scaling <- lapply(c(1e4, 1e5, 1e6), function(n) {
  code <- sprintf(five_types, n)
  type <- as.character(eval(str2lang(code)))
  seconds <- cpu_seconds(function() fit_types(type))
  peak <- peak_megabytes(sprintf("x <- fit_types(as.character(%s))", code))
  data.frame(
    Defects = format(n, big.mark = ",", scientific = FALSE),
    Status = fit_status(fit_types(type)), Seconds = seconds,
    `Microseconds a defect` = 1e6 * seconds / n,
    `Peak MB` = peak, check.names = FALSE
  )
})
show_figures(
  "Five types, up to a million defects",
  c(
    "Simulated logs, own counts, exponential decay. Memory is the peak of the",
    "whole R process. The targets are linear time and under 500 MB."
  ),
  do.call(rbind, scaling)
)

two <- fit_types(crash)
three <- fit_types(simulated_python$type)
five <- fit_types(eval(str2lang(sprintf(five_types, 1e4))))
jobs <- list(
  "Two types, delta method" = function() type_reliability(two),
  "Three types, delta method" = function() type_reliability(three, "crash"),
  "Five types, delta method, MNDF simulated" = function() {
    suppressMessages(type_reliability(five, "e"))
  },
  "Two types, 500 bootstrap replicates" = function() {
    type_reliability(two, method = "bootstrap")
  },
  "Three types, 500 bootstrap replicates" = function() {
    type_reliability(three, "crash", method = "bootstrap")
  }
)
show_figures(
  "The three metrics with their intervals",
  "`type_reliability()` at `n = 10`, on the logs above (five types: 10,000).",
  data.frame(Case = names(jobs), ms = 1000 * vapply(jobs, cpu_seconds, 1, 1))
)
