# fit_phase_type() beside plain R and, when it is installed, Rphsrm.
source("bench/helpers.R")
set.seed(1)

#' The best log-likelihood of counts in unit intervals, by one BFGS search
#' @param count Numeric vector.
#' @param n Whole number: the phases.
plain_search <- function(count, n) {
  loss <- function(x) {
    x <- pmin(pmax(x, -30), 10)
    rate <- exp(x[seq_len(n)])
    generator <- diag(-rate, n)
    generator[cbind(seq_len(n - 1), seq_len(n)[-1])] <- rate[-n]
    move <- as.matrix(Matrix::expm(generator))
    state <- exp(c(0, x[-seq_len(n)]))
    left <- c(sum(state), numeric(length(count)))
    for (i in seq_along(count)) {
      state <- state %*% move
      left[[i + 1]] <- sum(state)
    }
    share <- pmax(-diff(left), 1e-300)
    -sum(dpois(count, sum(count) * share / sum(share), log = TRUE))
  }
  pace <- n / weighted.mean(seq_along(count), count)
  start <- c(log(pace) + rnorm(n, sd = 0.5), rnorm(n - 1))
  control <- list(maxit = 200, fnscale = sum(count))
  -optim(start, loss, method = "BFGS", control = control)$value
}

#' The same job as fit_phase_type(): six starts for each number of phases
#' @inheritParams plain_search
plain_fit <- function(count, n) {
  phases <- c(1, rep(seq_len(n)[-1], each = 6))
  max(vapply(phases, plain_search, 0, count = count))
}

#' @param name String: a data set of the package.
#' @param phases Whole number.
race <- function(name, phases) {
  data <- get(name)
  ours <- function() suppressWarnings(fit_phase_type(data, phases))$loglik
  fast <- cpu_seconds(ours, 2, 0.1)
  used <- system.time(plain <- plain_fit(data$count, phases), gcFirst = FALSE)
  slow <- used[["user.self"]] + used[["sys.self"]]
  data.frame(
    Data = name, Phases = as.integer(phases), "srgm (ms)" = 1000 * fast,
    "Plain R (ms)" = 1000 * slow, Ratio = slow / fast,
    "Log-likelihood gained" = round(ours() - plain, 2), check.names = FALSE
  )
}

invisible(plain_search(sweep_months$count, 2))
cases <- expand.grid(
  phases = c(2, 4), name = c("sweep_months", "data8"),
  stringsAsFactors = FALSE
)
show_figures(
  "Phase-type fits against plain R",
  c(
    "Processor time to search from six starts for every number of phases up to",
    "the one shown. Plain R starts at random and uses `optim()` with BFGS,",
    "with the total eliminated and one `Matrix::expm()` for each likelihood.",
    "The last column is srgm's log-likelihood less that of plain R."
  ),
  do.call(rbind, do.call(Map, c(race, cases)))
)

#' @inheritParams race
peer_race <- function(name, phases) {
  count <- get(name)$count
  peer_fit <- getExportedValue("Rphsrm", "fit.srm.cph")
  ours <- function() suppressWarnings(fit_phase_type(count, 2:phases))
  fast <- cpu_seconds(ours, 2, 0.1)
  used <- system.time(peer <- suppressWarnings(
    do.call(peer_fit, list(fault = count, phase = seq_len(phases)[-1]))
  ))
  slow <- used[["user.self"]] + used[["sys.self"]]
  data.frame(
    Data = name, Phases = as.integer(phases), "srgm (ms)" = 1000 * fast,
    "Rphsrm (ms)" = 1000 * slow, Ratio = slow / fast,
    "AIC saved" = round(peer$aic - AIC(ours()), 2), check.names = FALSE
  )
}

if (requireNamespace("Rphsrm", quietly = TRUE)) {
  cases <- expand.grid(
    phases = c(4, 8, 10), name = c("sweep_months", "data7", "data8", "j5"),
    stringsAsFactors = FALSE
  )
  show_figures(
    paste("Phase-type fits against Rphsrm", utils::packageVersion("Rphsrm")),
    c(
      "Processor time to choose by AIC from two phases up to the number shown,",
      "each package with its defaults: srgm searches from six starts for each",
      "number, and Rphsrm from one. The last column is its AIC less srgm's."
    ),
    do.call(rbind, do.call(Map, c(peer_race, cases)))
  )
}
