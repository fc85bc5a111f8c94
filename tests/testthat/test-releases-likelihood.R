problem_of <- function(data, model, masking, shared_shape = FALSE) {
  release_problem(checked_releases(data), model, masking, shared_shape)
}

# One interval, in which a release's first working parameter is its log rate.
one_interval <- function(rate, known, masked, masking) {
  releases <- paste0("v", seq_along(rate))
  long <- data.frame(
    time = 1, candidates = c(releases, paste(releases, collapse = "|")),
    count = c(known, masked)
  )
  data <- release_counts(long, stats::setNames(0 * rate, releases))
  cpp_releases_loglik(problem_of(data, "go", masking), c(rbind(log(rate), 1)))
}

test_that("the bounds likelihood and E-step equal enumeration", {
  withr::local_seed(1)
  for (case in 1:30) {
    k <- sample(2:4, 1)
    rate <- exp(stats::runif(k, -6, 4))
    known <- stats::rpois(k, 2)
    masked <- sample(7, 1)
    shares <- allocations(masked, k)
    chance <- apply(shares, 1, function(m) prod(stats::dpois(known + m, rate)))
    got <- one_interval(rate, known, masked, "bounds")
    expect_equal(got$loglik$value, log(sum(chance)), tolerance = 1e-10)
    expect_equal(got$attribution$faults, colSums(shares * chance) / sum(chance))
  }
})

test_that("large masked counts neither overflow nor underflow", {
  # With no known faults, the total is Poisson and the shares are multinomial.
  for (scale in c(1e-30, 1, 1e6)) {
    rate <- scale * 10^(-4:5)
    got <- one_interval(rate, numeric(10), 500, "bounds")
    expect_equal(got$loglik$value, stats::dpois(500, sum(rate), log = TRUE))
    expect_equal(got$attribution$faults, 500 * rate / sum(rate))
  }
  got <- one_interval(c(1e-8, 900), c(3000, 2), 500, "bounds")
  terms <- stats::dpois(3000:3500, 1e-8, log = TRUE) +
    stats::dpois(502:2, 900, log = TRUE)
  top <- max(terms)
  expect_equal(got$loglik$value, top + log(sum(exp(terms - top))))
})

test_that("the independent likelihood is the stated formula", {
  got <- one_interval(c(2, 6), c(1, 3), 4, "independent")
  expect_equal(
    got$loglik$value, log(2) + 3 * log(6) + 4 * log(8) - 8 - log(6 * 24)
  )
  expect_equal(got$attribution$faults, c(1, 3))
})

test_that("derivatives equal numerical ones", {
  skip_if_not_installed("numDeriv")
  start <- c(-4, 3.5, 8)
  data <- with_seed(2, masked_sample(
    weibull_means(c(90, 60, 40), 0.05, 1.2, start, 1:20), start, 0.4
  ))
  curves <- list("gamma", c("go", "lnorm", "iss"), "weibull")
  for (masking in c("independent", "bounds")) {
    for (i in seq_along(curves)) {
      problem <- problem_of(data, curves[[i]], masking, shared_shape = i == 3)
      at <- solve_releases(problem, "auto")$working * 0.9 + 0.05
      part <- function(x, name) cpp_releases_loglik(problem, x)$loglik[[name]]
      slope <- numDeriv::grad(part, at, name = "value")
      curvature <- numDeriv::jacobian(part, at, name = "gradient")
      expect_equal(part(at, "gradient"), slope, tolerance = 1e-6)
      expect_equal(part(at, "hessian"), curvature, tolerance = 1e-6)
    }
  }
})

test_that("standard errors are those of the observed-data information", {
  skip_if_not_installed("numDeriv")
  start <- c(-5, 10)
  data <- with_seed(3, masked_sample(
    weibull_means(c(400, 200), 0.04, 1.2, start, 1:40), start, 0.6
  ))
  sets <- strsplit(data$candidates, "|", fixed = TRUE)
  member <- t(vapply(sets, function(set) c("v1", "v2") %in% set, logical(2)))
  found <- data$count > 0
  loglik <- function(p) {
    rate <- weibull_means(p[c(1, 4)], p[c(2, 5)], p[c(3, 6)], start, 1:40)
    mean <- rowSums(rate[data$time, ] * member)[found]
    sum(data$count[found] * log(mean) - lfactorial(data$count[found])) -
      sum(rate)
  }
  fit <- fit_releases(data)
  expect_equal(loglik(coef(fit)), fit$loglik, ignore_attr = TRUE)
  expect_equal(
    vcov(fit), solve(-numDeriv::hessian(loglik, coef(fit))),
    tolerance = 1e-4, ignore_attr = TRUE
  )
})
