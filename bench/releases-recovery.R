# Parameter recovery under both masking likelihoods, on simulated data.
source("bench/helpers.R")

truth <- c(a_old = 300, b_old = 0.05, a_new = 60, b_new = 0.08)
released <- c(old = 0, new = 10)
age <- pmax(outer(0:40, released, "-"), 0)
unfound <- t(truth[c(1, 3)] * exp(-truth[c(2, 4)] * t(age)))
left <- c(unfound[41, ], total = sum(unfound[41, ]))
runs <- 500

# Once both releases are out, a fault is masked with probability `masked`.
draw <- function(masked) {
  faults <- matrix(stats::rpois(80, -diff(unfound)), 40)
  hidden <- matrix(stats::rbinom(80, faults, masked * (1:40 > 10)), 40)
  release_counts(data.frame(
    old = faults[, 1] - hidden[, 1], new = faults[, 2] - hidden[, 2],
    masked = rowSums(hidden), candidates = "old|new"
  ), released)
}

one_run <- function(data, masking) {
  fit <- suppressWarnings(fit_releases(data, "go", masking))
  limits <- confint(fit)
  rest <- remaining_faults(fit)
  rbind(
    estimate = c(coef(fit), rest$estimate),
    covered = c(limits[, 1], rest$lower) <= c(truth, left) &
      c(truth, left) <= c(limits[, 2], rest$upper)
  )
}

study <- function(masked) {
  sets <- replicate(runs, draw(masked), simplify = FALSE)
  table <- data.frame(
    `Masked (%)` = 100 * masked,
    Quantity = c(names(truth), paste("left,", names(left))),
    Truth = unname(c(truth, left)), check.names = FALSE
  )
  for (masking in c("independent", "bounds")) {
    results <- simplify2array(lapply(sets, one_run, masking))
    table[paste0(masking, c(": median", ": covered (%)"))] <- list(
      apply(results["estimate", , ], 1, stats::median),
      100 * rowMeans(results["covered", , ])
    )
  }
  table
}

set.seed(1)
show_figures(
  "Recovery of two Goel-Okumoto releases",
  c(
    "Simulated releases start at 0 and 10 and are observed for 40 intervals;",
    runs, "runs at each rate of masking. The table gives the median estimate",
    "and the coverage of the 95% profile interval, whose standard error is",
    "about one point. `\"bounds\"` moves masked faults to the smaller release."
  ),
  do.call(rbind, lapply(c(0.2, 0.6), study))
)
