test_that("the registry holds every documented curve", {
  expect_setequal(curve_names(), names(published_means))
  expect_equal(sum(growth_models()$finite & !growth_models()$needs_times), 13)
})

test_that("each curve is its published formula, on counts and on times", {
  for (model in curve_names()) {
    counts <- typical_counts(model)
    fit <- fit_growth(counts, model)
    expect_equal(fit_status(fit), "converged", label = model)
    m <- function(t) published_mean(model, coef(fit), t)
    expect_equal(fitted(fit), diff(m(c(0, counts$time))), tolerance = 1e-8)
    t <- max(counts$time) * c(0.03, 0.5, 1, 1.4, 3)
    expect_equal(predict(fit, t, interval = "none")$estimate, m(t))

    times <- spread_times(counts)
    fit <- fit_growth(times, model)
    slope <- (m(times$time * (1 + 1e-5)) - m(times$time * (1 - 1e-5))) /
      (2e-5 * times$time)
    expect_equal(
      as.numeric(logLik(fit)), sum(log(slope)) - m(max(counts$time)),
      tolerance = 1e-7, label = model
    )
    expect_equal(fitted(fit), m(times$time))
  }
})

test_that("the total of a finite curve is its coefficient a", {
  for (model in with(growth_models(), model[finite & !needs_times])) {
    fit <- fit_growth(typical_counts(model), model)
    expect_equal(
      remaining_faults(fit, interval = "none")$estimate,
      coef(fit)[["a"]] - sum(fit$data$count)
    )
  }
})

test_that("exact derivatives equal numerical ones", {
  skip_if_not_installed("numDeriv")
  withr::local_seed(1)
  counts <- fault_counts(j5$count, cumsum(runif(nrow(j5), 0.2, 3)))
  times <- fault_times(sort(rexp(30)), end = 6)
  for (model in growth_models()$model) {
    for (data in list(counts, times)) {
      if (model_field(model, "needs_times") && ncol(data) == 2) next
      at <- function(p) {
        cpp_growth_loglik(
          model, data$time, engine_counts(data), data_end(data), p
        )
      }
      far <- if (model %in% c("iss", "jm")) 0.9 else 3
      for (p in list(c(3, 0.05, 0.4), c(4, 0.6, 1), c(5, far, 1.7))) {
        expect_equal(
          at(p)$gradient, numDeriv::grad(function(q) at(q)$value, p),
          tolerance = 1e-6, label = model
        )
        expect_equal(
          at(p)$hessian, numDeriv::jacobian(function(q) at(q)$gradient, p),
          tolerance = 1e-6, label = model
        )
      }
    }
  }
})

test_that("the covariance is the inverse observed information", {
  skip_if_not_installed("numDeriv")
  for (model in curve_names()) {
    fit <- fit_growth(typical_counts(model), model)
    loglik <- function(ratio) {
      m <- published_mean(model, ratio * coef(fit), c(0, fit$data$time))
      sum(dpois(fit$data$count, diff(m), log = TRUE))
    }
    hessian <- numDeriv::hessian(
      loglik, rep(1, fit$df), method.args = list(d = 0.01)
    )
    expect_equal(
      unname(vcov(fit) / tcrossprod(coef(fit))), solve(-hessian),
      tolerance = 1e-4, label = model
    )
  }
})

test_that("the power law and the constant rate match their closed forms", {
  time <- c(2, 9, 9, 20, 41, 77)
  shape <- 6 / sum(log(100 / time))
  data <- fault_times(time, end = 100)
  expect_equal(
    coef(fit_growth(data, "power")), c(a = 6 / 100^shape, b = shape),
    tolerance = 1e-6
  )
  expect_equal(coef(fit_growth(data, "constant")), c(a = 0.06))
})

test_that("the log-linear curve is a Poisson regression", {
  oracle <- glm(count ~ time, poisson, sukert)
  fit <- fit_growth(sukert, "loglinear")
  expect_equal(fitted(fit), unname(fitted(oracle)), tolerance = 1e-6)
  expect_equal(AIC(fit), AIC(oracle))
  expect_equal(
    remaining_faults(fit), remaining_faults(fit_growth(sukert, "go")),
    tolerance = 1e-4
  )
})

test_that("gap models maximise their exponential likelihoods", {
  withr::local_seed(3)
  gaps <- rexp(40, 0.002 * (50 - 0:39))
  data <- fault_times(gaps = gaps, end = sum(gaps) + 20)
  rates <- list(
    jm = function(p) p[[2]] * (p[[1]] - 0:40),
    geometric = function(p) p[[1]] * p[[2]]^(0:40)
  )
  for (model in names(rates)) {
    fit <- fit_growth(data, model)
    loglik <- function(p) {
      rate <- rates[[model]](p)
      if (any(rate < 0)) return(-Inf)
      sum(dexp(gaps, rate[1:40], log = TRUE)) - 20 * rate[[41]]
    }
    best <- optim(coef(fit) * c(1.2, 0.99), loglik, control = list(
      fnscale = -1, parscale = coef(fit), reltol = 1e-14
    ))
    expect_equal(coef(fit), best$par, tolerance = 1e-5)
    expect_equal(as.numeric(logLik(fit)), best$value)
    now <- rates[[model]](coef(fit))[[41]]
    expect_equal(mttf(fit)$estimate, 1 / now)
    expect_equal(reliability(fit, 30)$estimate, exp(-30 * now))
  }
})

test_that("gap models forecast the mean of their own process", {
  withr::local_seed(3)
  data <- fault_times(gaps = rexp(40, 0.002 * (50 - 0:39)))
  jm <- fit_growth(data, "jm")
  left <- coef(jm)[["N"]] - 40
  expect_equal(remaining_faults(jm)$estimate, left)
  expect_equal(
    predict(jm, horizon = 300, type = "new")$estimate,
    left * pexp(300, coef(jm)[["phi"]])
  )
  fit <- fit_growth(data, "geometric")
  rates <- coef(fit)[["D"]] * coef(fit)[["k"]]^(40:99)
  simulated <- replicate(4000, sum(cumsum(rexp(60, rates)) <= 500))
  expect_equal(
    predict(fit, horizon = 500, type = "new")$estimate, mean(simulated),
    tolerance = 0.02
  )
  expect_equal(remaining_faults(fit)$estimate, Inf)
})

test_that("gap models reach their edges", {
  quickening <- fault_times(gaps = 10:1)
  expect_warning(jm <- fit_growth(quickening, "jm"), class = "srgm_warning")
  expect_equal(coef(jm), c(N = Inf, phi = 0))
  expect_equal(fit_status(fit_growth(quickening, "geometric")), "boundary")
  done <- fit_growth(fault_times(c(1, 2, 4, 7), end = 500), "jm")
  expect_equal(fit_status(done), "boundary")
  expect_equal(remaining_faults(done)$estimate, 0)
  expect_gt(remaining_faults(done)$upper, 0)
})
