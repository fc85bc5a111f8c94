far_data <- data.frame(
  count = c(23, 11, 26, 20, 25, 11, 7, 9, 20, 9, 8, 4, 2, 5, 6, 2, 5, 0, 2, 3),
  x = 1000 - c(
    1.1, -2.7, 4.5, 3, 8.2, 3.4, -6.4, -1.1, 9.5, 8.9, 2.8, .1, 1.9, -.2, .2,
    .8, 5.8, -.2, -.5, -1.4
  )
)

test_that("a covariate near 1000 reaches the maximum found by hand", {
  dose <- (-log(1 - .09329) * exp(87.48) - log(2:21 / 1:20)) *
    exp(-.08748 * far_data$x)
  mean <- 216.64 * -expm1(-dose) * exp(-c(0, cumsum(dose)[-20]))
  by_hand <- sum(dpois(far_data$count, mean, log = TRUE))
  for (hazard in c("geometric", names(plain_levels))) {
    fit <- quietly(fit_covariates(count ~ x, far_data, hazard))
    expect_gte(fit$loglik, by_hand)
    expect_equal(unname(fitted(fit)), mean, tolerance = 1e-3)
    expect_equal(coef(fit)[["x"]], -.08748, tolerance = 1e-3)
    expect_equal(c(confint(fit, "x")), c(-.1221, -.0531), tolerance = 0.01)
  }
})

test_that("no fit far from zero fails, or falls below a model nested in it", {
  set.seed(4)
  origins <- list(
    c(0, 0, 0), c(30, 0, 0), c(1000, 0, 0), c(-1000, 50, 0), c(0, 0, -20),
    c(200, 0, -50), c(1e5, 0, 0)
  )
  for (origin in origins) for (form in c("product", "csfrat")) {
    fits <- nested_shortfalls(moved_log(origin), form)
    expect_false(any(fits$status == "failed"))
    expect_lt(max(fits$shortfall), 1e-5)
  }
})

test_that("no plain search beats a fit far from zero", {
  set.seed(5)
  for (origin in list(c(1000, 0, 0), c(-1000, 0, 0), c(-60, 0, 0))) {
    data <- moved_log(origin)
    expect_lt(max(vapply(names(plain_levels), far_gap, 0, data, 4)), 1e-5)
  }
})

test_that("a steep S hazard finds the interval where it levels off", {
  dose <- 0.03 * pmin(1:20, 4.5)
  mean <- 1e6 * -expm1(-dose) * exp(-c(0, cumsum(dose)[-20]))
  data <- data.frame(count = round(mean), shift = -60)
  fit <- quietly(fit_covariates(count ~ offset(shift), data, "s"))
  expect_equal(unname(fitted(fit)), mean, tolerance = 1e-4)
  expect_equal(coef(fit), c(omega = 1e6, p = 1, q = 0), tolerance = 1e-4)
})

test_that("a hazard's steep form follows the published formula", {
  x <- matrix(0, 8, 0)
  problem <- list(
    survival = "product", count = c(3, 9, 7, 5, 4, 2, 0, 1), x = x,
    offset = numeric(8)
  )
  published <- list(s = c(-expm1(-2), exp(-2 / 2.5)), tlogis = c(2.5, 1 / 2))
  for (hazard in names(published)) {
    problem$hazard <- paste0(hazard, "_steep")
    p <- plain_probabilities(
      hazard, "product", published[[hazard]], numeric(), x
    )
    expect_equal(
      cpp_covariate_loglik(problem, c(8 * 2, 2.5, 0))$value,
      sum(problem$count * log(p / sum(p)))
    )
  }
})

test_that("an S hazard does not stop at a maximum below the geometric one", {
  data <- data.frame(
    count = c(1, 1, 0, 2, 0, 0, 1, 4, 5, 0, 1, 1, 0, 3, 0, 0, 0, 0, 0, 2),
    x = c(
      1.2, 4.9, 2.6, 5, 1.9, 2.1, 8.8, 8.6, 9.9, 0.1,
      8.8, 4, 2.6, 0.6, 9.2, 0.4, 6, 6.2, 8.1, 5.2
    )
  )
  fit <- function(hazard) quietly(fit_covariates(count ~ x, data, hazard))
  expect_gt(fit("s")$loglik, fit("geometric")$loglik - 1e-6)
})

test_that("a free scale takes up any origin, and its limits follow", {
  near <- transform(far_data, x = x - 1000)
  for (hazard in c("geometric", "dw2", "dw3")) for (origin in c(-3e3, 1e5)) {
    centred <- fit_covariates(count ~ x, near, hazard)
    far <- quietly(update(centred, data = transform(near, x = x + origin)))
    expect_equal(fitted(far), fitted(centred), tolerance = 1e-6)
    expect_equal(confint(far, "x"), confint(centred, "x"), tolerance = 1e-4)
    expect_equal(
      remaining_faults(far), remaining_faults(centred), tolerance = 1e-4
    )
    expect_equal(predict(far), predict(centred), tolerance = 1e-4)
  }
  expect_match(far$note, "so far from 0")
  # Here the mean predictor is near 260, and `c` is still a number.
  far <- update(centred, data = transform(near, x = x - 3e3))
  move <- c(0, 1 / coef(centred)[["c"]], 0, 3e3)
  expect_equal(
    log(coef(far)[["c"]]),
    log(coef(centred)[["c"]]) + 3e3 * coef(centred)[["x"]], tolerance = 1e-6
  )
  expect_equal(
    sqrt(vcov(far)["c", "c"]) / coef(far)[["c"]],
    sqrt(c(move %*% vcov(centred) %*% move)), tolerance = 1e-4
  )
})

test_that("a hazard that cannot be small says why a large offset defeats it", {
  data <- transform(far_data, shift = 900)
  fit <- suppressWarnings(fit_covariates(count ~ offset(shift), data, "ifr_sb"))
  expect_match(fit$note, "cannot be small.*exposure = ")
})

test_that("an S hazard that a large offset makes a straight line has a fit", {
  data <- data.frame(
    count = c(3, 7, 5, 10, 10, 23, 5, 10, 15, 5, 4, 3),
    shift = 20 + c(
      731426, 1167491, 671499, 417904, 178021, 1839178, 322464, 767822, 1104340,
      1960289, 1972617, 1927140
    ) / 1e7
  )
  fit <- quietly(fit_covariates(count ~ offset(shift), data, "s", "csfrat"))
  expect_identical(fit_status(fit), "boundary")
  line <- function(slope) {
    level <- slope * 1:12
    g <- exp(data$shift - 20)
    p <- -expm1(-level * g) * exp(-level * c(0, cumsum(g)[-12]))
    sum(dpois(data$count, 100 * p / sum(p), log = TRUE))
  }
  best <- optimize(line, c(0, 1), maximum = TRUE, tol = 1e-9)
  expect_equal(fit$loglik, best$objective, tolerance = 1e-7)
})
