# The covariate model written directly from its published formulas, as a check
# on the engine.
plain_hazards <- list(
  geometric = function(i, t) rep(t[1], length(i)),
  nb2 = function(i, t) i * t[1]^2 / (1 + t[1] * (i - 1)),
  dw2 = function(i, t) -expm1((2 * i - 1) * log(t[1])),
  dw3 = function(i, t) -expm1(-t[1] * i^t[2]),
  s = function(i, t) t[1] * -expm1(i * log(t[2])),
  tlogis = function(i, t) -expm1(-1 / t[2]) * plogis((i - t[1]) / t[2]),
  ifr_sb = function(i, t) 1 - t[1] / i,
  ifr_gsb = function(i, t) 1 - t[1] / ((i - 1) * t[2] + 1)
)

# From the real line to each hazard's parameters.
plain_links <- list(
  geometric = list(plogis), nb2 = list(plogis), dw2 = list(plogis),
  dw3 = list(exp, identity), s = list(plogis, plogis),
  tlogis = list(identity, exp), ifr_sb = list(plogis),
  ifr_gsb = list(plogis, exp)
)

#' @param hazard,survival Strings.
#' @param theta,beta Numeric vectors: hazard and covariate parameters.
#' @param x Numeric matrix of covariates.
plain_probabilities <- function(hazard, survival, theta, beta, x) {
  level <- -log1p(-plain_hazards[[hazard]](seq_len(nrow(x)), theta))
  g <- exp(drop(x %*% beta))
  before <- function(terms) c(0, cumsum(terms)[-length(terms)])
  spent <- if (survival == "product") before(level * g) else level * before(g)
  -expm1(-level * g) * exp(-spent)
}

#' Minus the log-likelihood, without omega, as a function of free parameters
#' @inheritParams plain_probabilities
#' @param count Numeric vector.
plain_loss <- function(count, x, hazard, survival) {
  links <- plain_links[[hazard]]
  own <- seq_along(links)
  total <- sum(count)
  hit <- count > 0
  constant <- total * log(total) - total - sum(lgamma(count + 1))
  function(free) {
    theta <- c(links[[1]](free[1]), if (length(own) > 1) links[[2]](free[2]))
    p <- plain_probabilities(hazard, survival, theta, free[-own], x)
    value <- total * log(sum(p)) - sum(count[hit] * log(p[hit])) - constant
    if (is.finite(value)) value else 1e10
  }
}

#' The best log-likelihood that `nlminb()` finds from random starts
#' @inheritParams plain_loss
#' @param starts Whole number.
plain_best <- function(count, x, hazard, survival, starts) {
  x <- sweep(x, 2, apply(x, 2, sd), "/")
  loss <- plain_loss(count, x, hazard, survival)
  own <- length(plain_links[[hazard]])
  # Past these bounds the published formulas lose their digits.
  bound <- c(rep(15, own), rep(30, ncol(x)))
  max(replicate(starts, {
    start <- c(rnorm(own, 0, 2.5), rnorm(ncol(x), 0, 0.7))
    best <- suppressWarnings(nlminb(start, loss, lower = -bound, upper = bound))
    -best$objective
  }))
}

#' A fit's expected counts, from its published coefficients alone
#' @param fit An `srgm_covariates`.
#' @param x Numeric matrix: covariates of observed and then future intervals.
#' @param estimate Numeric vector: the coefficients.
plain_means <- function(fit, x, estimate = coef(fit)) {
  own <- 1 + seq_along(plain_links[[fit$hazard]])
  estimate <- unname(estimate)
  estimate[1] * unname(plain_probabilities(
    fit$hazard, fit$survival, estimate[own], estimate[-c(1, own)], x
  ))
}

#' @param file String: the path of DS1 or DS2.
read_csfrat <- function(file) {
  table <- read.csv(file, skip = 1, header = FALSE)
  setNames(table, c("time", "count", "E", "F", "C"))
}

csfrat_subsets <- c("1", "E", "F", "C", "E+F", "F+C", "E+C", "E+F+C")

#' A random test log with covariates x1, x2, ...
#' @param n,covariates Whole numbers.
#' @param omega Number: the total faults.
random_log <- function(n = 20, covariates = 2, omega = 150) {
  x <- matrix(round(runif(n * covariates, 0, 10), 1), n)
  colnames(x) <- paste0("x", seq_len(covariates))
  beta <- runif(covariates, -0.05, 0.15)
  p <- plain_probabilities("nb2", "product", runif(1, 1.2, 2.5) / n, beta, x)
  data.frame(time = seq_len(n), count = rpois(n, omega * p), x)
}

effort_fit <- function(...) {
  suppressWarnings(
    fit_covariates(count ~ execution + analysis, simulated_effort, ...),
    classes = "srgm_warning_unbounded"
  )
}
