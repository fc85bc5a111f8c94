#' Schneidewind's own equations for equal intervals: alpha, beta and the error
#' @param count Numeric vector: the counts from the starting interval on.
schneidewind_by_hand <- function(count) {
  n <- length(count)
  lag <- sum((seq_len(n) - 1) * count) / sum(count)
  score <- function(beta) 1 / expm1(beta) - n / expm1(beta * n) - lag
  if (score(1e-6) <= 0) return(c(alpha = NA, beta = NA, mse = NA))
  beta <- uniroot(score, c(1e-6, 10), tol = 1e-12)$root
  alpha <- beta * sum(count) / -expm1(-beta * n)
  expected <- alpha / beta * -expm1(-beta * seq_len(n))
  c(alpha = alpha, beta = beta, mse = mean((expected - cumsum(count))^2))
}

test_that("the start and the estimates are those of Schneidewind's equations", {
  count <- sweep_months$count
  fit <- fit_schneidewind(count)
  hand <- sapply(seq_len(length(count) - 4), function(s) {
    schneidewind_by_hand(count[s:length(count)])
  })
  expect_equal(fit$starts$mse, hand["mse", ], tolerance = 1e-5)
  expect_equal(fit$start, which.min(hand["mse", ]))
  best <- hand[, fit$start]
  expect_equal(coef(fit)[["b2"]], best[["beta"]], tolerance = 1e-6)
  expect_equal(
    remaining_faults(fit)$estimate,
    best[["alpha"]] / best[["beta"]] - sum(count[-seq_len(fit$start - 1)]),
    tolerance = 1e-6
  )
  expect_equal(AIC(update(fit, start = 1)), AIC(fit_growth(count, "go")))
  expect_equal(fitted(update(fit, start = 2))[[1]], count[[1]])
})

test_that("a slow start is left out, and the decay recovered", {
  withr::local_seed(1)
  count <- rpois(30, c(1:10 * 40, 900 * exp(-0.1 * 1:20)))
  fit <- fit_schneidewind(count, min_intervals = 15)
  expect_gt(fit$start, 10)
  expect_equal(coef(fit)[["b2"]], 0.1, tolerance = 0.1)
  expect_output(print(summary(fit)), "from interval")
})

test_that("the searched models are compared and backtested by name", {
  models <- c("go", "segments", "schneidewind")
  ranking <- compare_models(sweep_months, models)
  expect_setequal(ranking$model, c("go", "weibull segments", "schneidewind"))
  expect_false(anyNA(ranking$PSSE))
  expect_identical(compare_models(c(3, 1), models)$status[[3]], "failed")
  named <- backtest(sweep_months, models, 25, 3)$forecasts
  given <- backtest(fit_schneidewind(sweep_months), NULL, 25, 3)$forecasts
  expect_equal(named$estimate[named$model == "schneidewind"], given$estimate)
})

test_that("Schneidewind's model refuses what it cannot use", {
  expect_error(
    fit_schneidewind(fault_times(sqrt(1:20))), class = "srgm_error_argument"
  )
  expect_error(fit_schneidewind(9:1, 10), class = "srgm_error_argument")
  expect_error(fit_schneidewind(9:1, 9), class = "srgm_error_too_few")
  expect_warning(fit_schneidewind(9:1, 2, 4), class = "srgm_warning_argument")
  expect_warning(rising <- fit_schneidewind(1:9), "no finite")
  expect_equal(rising$start, 1)
})

test_that("the bootstrap never takes a total for the earlier rate", {
  withr::local_seed(1)
  # About a third of the samples start at interval 1, where `a1` is a total.
  fit <- fit_schneidewind(c(20, 15, 12, 9, 6, 3))
  limits <- quietly(confint(fit, "a1", method = "bootstrap", replicates = 60))
  expect_equal(c(limits), qpois(c(0.025, 0.975), 20), tolerance = 0.3)
  whole <- fit_schneidewind(c(30, 22, 10, 12, 3, 5))
  limits <- confint(whole, "a1", method = "bootstrap", replicates = 60)
  expect_gt(limits[[1]], 40)
})
