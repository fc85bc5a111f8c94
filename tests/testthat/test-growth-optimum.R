go_has_maximum <- function(data) {
  if (inherits(data, "fault_times")) {
    return(mean(data$time) < data_end(data) / 2)
  }
  twice_middle <- data$time + c(0, head(data$time, -1))
  sum(data$count * twice_middle) < sum(data$count) * max(data$time)
}

test_that("Table 4 of the SweET manual is reproduced by both algorithms", {
  for (method in c("newton", "ecm")) {
    weibull <- fit_growth(sweep_months, method = method)
    rayleigh <- fit_growth(sweep_months, "rayleigh", method)
    expect_equal(
      round(c(logLik(weibull), AIC(weibull)), 3), c(-144.206, 294.412)
    )
    expect_equal(
      round(c(logLik(rayleigh), AIC(rayleigh)), 3), c(-182.116, 368.233)
    )
    expect_equal(round(coef(weibull)[["a"]], 2), 1210.55)
    expect_equal(round(coef(weibull)[["c"]], 4), 2.5571)
  }
  expect_equal(coef(fit_growth(sweep_months, "ggo")), coef(weibull),
               tolerance = 1e-5)
})

test_that("every reference optimum is reached, by Newton and by ECM", {
  reference <- read.csv(shared_file("reference", "growth_loglik.csv"))
  series <- reference_series(shared_file("outside"))[reference$series]
  fits <- Map(quiet_growth, series, reference$model)
  loglik <- vapply(fits, logLik, numeric(1))
  status <- vapply(fits, fit_status, character(1))
  expect_length(fits, 533)
  expect_true(all(status != "failed"))
  expect_gte(min(loglik - reference$loglik), -1e-4)

  counted <- reference$kind == "counts"
  direct <- vapply(fits[counted], function(fit) {
    sum(dpois(fit$data$count, fitted(fit), log = TRUE))
  }, numeric(1))
  expect_lt(max(abs(direct - loglik[counted])), 1e-8)

  go <- reference$model == "go"
  expect_equal(
    status[go] == "converged", vapply(series[go], go_has_maximum, NA)
  )

  ecm <- Map(quiet_growth, series, reference$model, "ecm")
  expect_equal(vapply(ecm, fit_status, character(1)), status)
  expect_lt(max(abs(vapply(ecm, logLik, numeric(1)) - loglik)), 1e-7)
})

test_that("the status of go agrees with the exact test, ties included", {
  withr::local_seed(11)
  sets <- replicate(400, simplify = FALSE, switch(sample(4, 1),
    fault_counts(rpois(sample(2:6, 1), 3) + 1),
    fault_counts(rpois(40, 2000)),
    fault_counts(rpois(8, 5) + 1, cumsum(sample(5, 8, replace = TRUE))),
    fault_times(sort(runif(sample(2:50, 1))), end = 1)
  ))
  sets <- c(sets, lapply(list(c(7, 7), rep(5, 300), c(1, 9, 1)), fault_counts))
  status <- vapply(sets, function(x) fit_status(quiet_growth(x, "go")), "")
  exists <- vapply(sets, go_has_maximum, NA)
  expect_equal(status, ifelse(exists, "converged", "unbounded"))
})

test_that("an unbounded fit is its limit process", {
  rising <- c(20, 21, 22, 24, 25, 26)
  expect_warning(fit <- fit_growth(rising), class = "srgm_warning_unbounded")
  expect_equal(fit_status(fit), "unbounded")
  expect_output(print(fit), "no end to the faults")
  expect_equal(round(fit$limit$coefficients[["b"]], 3), 1.101)
  expect_equal(round(as.numeric(logLik(fit)), 4), -15.0167)
  left <- remaining_faults(fit)
  expect_equal(c(left$estimate, left$upper), c(Inf, Inf))
  expect_true(is.finite(left$lower) && left$lower > 0)

  steep <- c(3, 5, 9, 14, 27, 44, 80, 150)
  limits <- c(
    go = "constant", dss = "power", rayleigh = "power", weibull = "power",
    gamma = "power", lnorm = "power", llogis = "power", frechet = "power",
    pareto = "constant", iss = "loglinear", tnorm = "loglinear",
    tgumbel = "loglinear", gompertz = "loglinear", mo = "constant"
  )
  for (model in names(limits)) {
    fit <- quiet_growth(steep, model)
    expect_equal(fit$limit$model, limits[[model]])
    expect_equal(coef(fit)[["a"]], Inf)
    expect_equal(
      predict(fit, c(3, 12))$estimate,
      published_mean(limits[[model]], fit$limit$coefficients, c(3, 12))
    )
  }
})

test_that("a finite edge is a boundary fit that equals go", {
  heavy <- typical_counts("pareto")
  cases <- list(
    pareto = data7, iss = heavy, tnorm = heavy, tgumbel = heavy,
    gompertz = heavy
  )
  for (model in names(cases)) {
    fit <- expect_silent(fit_growth(cases[[model]], model))
    go <- fit_growth(cases[[model]], "go")
    expect_equal(fit_status(fit), "boundary")
    expect_equal(fit$limit$coefficients, coef(go), tolerance = 1e-6)
    expect_equal(fitted(fit), fitted(go), tolerance = 1e-6)
  }
})

test_that("the time unit changes neither status nor fitted counts", {
  counts <- fault_counts(j5$count)
  times <- spread_times(fault_counts(data7$count))
  for (model in growth_models()$model) {
    for (unit in c(1e-6, 3600, 1e9)) {
      pairs <- list(list(times, fault_times(times$time * unit, 108 * unit)))
      if (!model_field(model, "needs_times")) {
        pairs[[2]] <- list(counts, fault_counts(j5$count, j5$time * unit))
      }
      for (pair in pairs) {
        fits <- lapply(pair, quiet_growth, model)
        expect_equal(fit_status(fits[[2]]), fit_status(fits[[1]]))
        expect_equal(fitted(fits[[2]]), fitted(fits[[1]]), tolerance = 1e-6)
      }
    }
  }
})

test_that("on random counts, nested curves order and totals match", {
  withr::local_seed(5)
  nested <- list(
    weibull = c("go", "rayleigh", "power"), gamma = c("go", "dss", "power"),
    lnorm = "power", llogis = "power", frechet = "power",
    pareto = c("go", "mo"), iss = c("go", "loglinear"),
    tnorm = c("go", "loglinear"), tgumbel = c("go", "loglinear"),
    gompertz = c("go", "loglinear"), go = "constant", mo = "constant"
  )
  for (i in 1:60) {
    data <- random_counts()
    fits <- lapply(setNames(nm = curve_names()), quiet_growth, data = data)
    loglik <- vapply(fits, logLik, numeric(1))
    floor <- vapply(nested, function(inner) max(loglik[inner]), numeric(1))
    expect_gte(min(loglik[names(nested)] - floor), -1e-7)
    totals <- vapply(fits, function(fit) sum(fitted(fit)), numeric(1))
    expect_equal(unname(totals), rep(sum(data$count), length(fits)))
    expect_false(
      any(is.nan(unlist(lapply(fits, `[`, c("coefficients", "vcov")))))
    )
  }
})

test_that("ECM never descends", {
  withr::local_seed(6)
  for (i in 1:10) {
    data <- random_counts()
    for (model in c("weibull", "gamma", "gompertz", "pareto")) {
      fit <- quiet_growth(data, model, "ecm")
      expect_gte(min(0, diff(fit$trace)), -1e-8)
      expect_equal(logLik(fit), logLik(quiet_growth(data, model)))
    }
  }
  expect_gt(length(fit_growth(sweep_months, method = "ecm")$trace), 3)
})

test_that("simulated parameters are recovered", {
  truth <- c(a = 20000, b = 0.004, c = 1.6)
  for (seed in 1:3) {
    withr::local_seed(seed)
    time <- rweibull(rpois(1, 20000), 1.6, 0.004^(-1 / 1.6))
    fit <- fit_growth(fault_times(sort(time[time < 50]), end = 50))
    expect_lt(max(abs(coef(fit) - truth) / sqrt(diag(vcov(fit)))), 3.5)
  }
})

test_that("least squares agrees with nls() and has no likelihood", {
  fit <- fit_growth(sweep_months, "rayleigh", "ls")
  oracle <- nls(
    cumsum(count) ~ a * (1 - exp(-b * time^2)), sweep_months,
    start = list(a = 1200, b = 0.003)
  )
  expect_equal(coef(fit), coef(oracle), tolerance = 1e-5)
  expect_error(logLik(fit), class = "srgm_error_no_likelihood")
  expect_error(vcov(fit), class = "srgm_error_no_likelihood")
  exact <- fit_growth(c(64, 32, 16, 8, 4, 2), "go", "ls")
  expect_equal(coef(exact), c(a = 128, b = log(2)), tolerance = 1e-6)
})

test_that("data that cannot be fitted get a classed condition", {
  expect_error(fit_growth(c(0, 0, 0, 0)), class = "srgm_error_no_faults")
  expect_error(fit_growth(5, "go"), class = "srgm_error_too_few")
  expect_error(fit_growth(c(5, 3)), class = "srgm_error_too_few")
  expect_error(fit_growth(fault_times(c(2, 2))), class = "srgm_error_too_few")
  expect_error(fit_growth(c(9, 0, 0)), class = "srgm_error_first_interval")
  for (bad in c(NA, -1, 1.5)) {
    expect_error(fit_growth(c(4, bad, 2, 1)), "2", class = "srgm_error_data")
  }
  expect_error(fit_growth(data7, "jm"), class = "srgm_error_needs_times")
  expect_error(fit_growth(data7, "wiebull"), class = "srgm_error_argument")
  expect_error(fit_growth(data7, method = "em"), class = "srgm_error_argument")
})

test_that("a curve that collapses to a step says so", {
  middle <- fit_growth(c(0, 0, 5, 0, 0))
  expect_equal(fit_status(middle), "boundary")
  expect_equal(coef(middle), c(a = 5, b = NA, c = NA), tolerance = 1e-6)
  expect_warning(
    last <- fit_growth(c(0, 0, 0, 5)), class = "srgm_warning_failed"
  )
  expect_output(print(last), "collapses to a step")
  expect_error(predict(last), class = "srgm_error_failed")
  expect_equal(glance(last)$AIC, NA_real_)
})

test_that("a total that overflows is unbounded, and keeps the better fit", {
  count <- round(1e6 * diff(exp(-((0:20 / 20)^-5e-4 - 1) / 5e-4)))
  fit <- quiet_growth(count, "frechet")
  expect_equal(fit_status(fit), "unbounded")
  expect_gt(fit$loglik, fit_growth(count, "power")$loglik)
  expect_equal(remaining_faults(fit)$estimate, Inf)
  expect_output(print(fit), "too large")
})

test_that("a nearly constant rate does not trap the search in a corner", {
  count <- c(4, 4, 2, 4, 3, 5, 3, 1, 6, 2)
  expect_gte(
    quiet_growth(count, "pareto")$loglik - quiet_growth(count, "mo")$loglik,
    -1e-9
  )
})
