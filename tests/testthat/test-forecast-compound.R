clustered <- c(0, 1, 3, 0, 0, 2, 1, 0, 5, 0)

test_that("the estimates match a hand calculation", {
  fit <- fit_compound(clustered)
  expect_equal(coef(fit), c(arrival = 0.5, prob = 5 / 12))
  sizes <- clustered[clustered > 0]
  expect_equal(
    as.numeric(logLik(fit)),
    10 * log(0.5) + sum(stats::dgeom(sizes - 1, 5 / 12, log = TRUE))
  )
  expect_equal(diag(vcov(fit)), c(arrival = 0.025, prob = 175 / 1728 / 5))
  plackett <- fit_compound(clustered, "poisson", "plackett")
  expect_equal(coef(plackett)[["lambda"]], 2)
  expect_equal(predict(plackett, 4)$estimate, 4 / (1 - exp(-2)))

  poisson <- fit_compound(clustered, "ztp")
  lambda <- coef(poisson)[["lambda"]]
  expect_equal(lambda / (1 - exp(-lambda)), 2.4)
  expect_equal(
    as.numeric(logLik(poisson)),
    10 * log(0.5) + sum(log(stats::dpois(sizes, lambda) / (1 - exp(-lambda))))
  )
  expect_gt(logLik(poisson), logLik(plackett))
})

test_that("derivatives are exact and fitted totals equal the observed", {
  skip_if_not_installed("numDeriv")
  for (size in c("geometric", "poisson")) {
    for (mean in c(0.3, 4, 1e6)) {
      count <- with_seed(1, stats::rnbinom(60, 1, mu = mean))
      expect_equal(sum(fitted(fit_compound(count, size))), sum(count))
    }
    value <- function(x) cpp_compound_loglik(clustered, size, x)$value
    at <- cpp_compound_loglik(clustered, size, c(0.4, 0.7))
    expect_equal(at$gradient, numDeriv::grad(value, c(0.4, 0.7)))
    expect_equal(
      at$hessian, numDeriv::hessian(value, c(0.4, 0.7)), tolerance = 1e-6
    )
  }
})

test_that("profile limits lie on the likelihood's cut", {
  for (size in c("geometric", "poisson")) {
    for (count in list(clustered, 1000 * clustered)) {
      fit <- fit_compound(count, size)
      limits <- confint(fit)
      for (i in seq_along(limits)) {
        point <- replace(coef(fit), row(limits)[[i]], limits[[i]])
        drop <- fit$loglik - cpp_compound_loglik(count, size, point)$value
        expect_equal(drop, stats::qchisq(0.95, 1) / 2, tolerance = 1e-3)
      }
    }
  }
})

test_that("simulated data give back the parameters and the variance", {
  for (size in c("geometric", "poisson")) {
    fit <- fit_compound(clustered, size)
    count <- unlist(simulate(fit, 3000, seed = 1), use.names = FALSE)
    expect_equal(coef(fit_compound(count, size)), coef(fit), tolerance = 0.02)
    expect_equal(stats::var(count), fit$variance, tolerance = 0.05)
  }
})

test_that("edges are reported, and every method works on them", {
  for (count in list(c(2, 3, 1), c(0, 1, 1), 1, clustered)) {
    for (size in c("geometric", "poisson")) {
      fit <- fit_compound(count, size)
      expect_equal(fit_status(fit) == "boundary", length(count) < 10)
      expect_output(print(summary(fit)), "AIC")
      expect_false(anyNA(c(confint(fit), unlist(predict(fit)))))
      expect_false(anyNA(c(unlist(augment(fit)), unlist(simulate(fit)))))
      expect_s3_class(ggplot2::autoplot(fit), "ggplot")
    }
  }
  expect_equal(confint(fit_compound(c(2, 3, 1)))[1, ], c(0.5272, 1),
    tolerance = 1e-3, ignore_attr = TRUE
  )
})

test_that("bad input is refused", {
  expect_error(fit_compound(c(0, 0)), class = "srgm_error_data")
  expect_error(fit_compound(1:3, "normal"), class = "srgm_error_argument")
  expect_error(
    fit_compound(1:3, method = "plackett"), class = "srgm_error_argument"
  )
  expect_error(
    fit_compound(fault_counts(1:3, c(1, 2, 2.5))), "Leave out the last row",
    class = "srgm_error_intervals"
  )
})
