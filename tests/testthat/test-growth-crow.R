test_that("Crow's bounds have the coverage of the exact pivots", {
  withr::local_seed(1)
  fit <- fit_growth(fault_times(c(2, 9, 15, 41, 80, 133)), "power")
  # Tests of a power law with a = 1 and b = 0.5 that stop at the sixth failure
  time <- apply(matrix(rexp(6 * 4e4), 6), 2, cumsum)^2
  last <- time[6, ]
  b <- 6 / (6 * log(last) - colSums(log(time)))
  tails <- function(ratio, limits) {
    c(mean(ratio < limits[[1]]), mean(ratio > limits[[2]]))
  }
  shape <- confint(fit, "b", 0.8, "crow") / coef(fit)[["b"]]
  expect_equal(tails(0.5 / b, shape), c(0.1, 0.1), tolerance = 0.05)
  mean <- mttf(fit, 0.8, "crow")
  expect_equal(
    tails(2 * sqrt(last) / (last / (6 * b)), mean[-1] / mean$estimate),
    c(0.1, 0.1), tolerance = 0.05
  )
  expect_equal(confint(fit, method = "crow")["a", ], confint(fit)["a", ])
})

test_that("a test of set length has the bounds of the Bessel law", {
  fit <- fit_growth(fault_times(c(2, 9, 15, 41, 80), end = 100), "power")
  expect_equal(
    c(confint(fit, "b", 0.9, "crow")),
    coef(fit)[["b"]] * qchisq(c(0.05, 0.95), 10) / 10
  )
  mean <- mttf(fit, 0.9, "crow")
  at_most <- function(k, limit) {
    z <- 2 * 5 * sqrt(mean$estimate / limit)
    j <- seq_len(k)
    sum((z / 2)^(2 * j - 1) / factorial(j) / factorial(j - 1)) / besselI(z, 1)
  }
  expect_equal(c(at_most(5, mean$lower), at_most(4, mean$upper)), c(0.05, 0.95))
  # The multipliers of MIL-HDBK-189 for five failures
  expect_equal(mean$lower / mean$estimate, 0.352, tolerance = 2e-3)
  expect_equal(mean$upper / mean$estimate, 4.517, tolerance = 2e-3)
})

test_that("Crow's bounds are refused where they do not hold", {
  refused <- function(call) expect_error(call, class = "srgm_error_argument")
  fit <- fit_growth(fault_times(c(2, 9, 15, 41, 80)), "power")
  refused(mttf(update(fit, model = "go"), method = "crow"))
  refused(mttf(fit_growth(data7, "power"), method = "crow"))
  refused(mttf(quietly(update(fit, method = "ls")), method = "crow"))
  refused(mttf(fit, method = "crow", dispersion = 2))
  refused(predict(fit, 90, method = "crow"))
})
