both <- ~ log(kloc) + legacy

test_that("the fit is the maximum that optim() finds, with its covariance", {
  set.seed(1)
  case <- module_case(4)
  x <- model.matrix(both, case$metrics)
  shares <- list(
    go = function(t, b, c) pexp(t, b),
    gamma = function(t, b, c) pgamma(t, c, b),
    weibull = function(t, b, c) pexp(t^c, b)
  )
  for (model in names(shares)) {
    shared <- model == "gamma"
    fit <- fit_modules(both, case$data, case$metrics, model, shared)
    loss <- function(free) {
      own <- c(exp(free[-(1:3)]), c = 1)
      -sum(vapply(1:4, function(i) {
        shape <- own[[match(TRUE, names(own) %in% c(paste0("c_m", i), "c"))]]
        mean <- diff(shares[[model]](0:15, own[[paste0("b_m", i)]], shape))
        mean <- mean * exp(sum(x[i, ] * free[1:3]))
        sum(dpois(case$counts[, i], mean, log = TRUE))
      }, 0))
    }
    free <- c(coef(fit)[1:3], log(coef(fit)[-(1:3)]))
    expect_equal(-loss(free), fit$loglik)
    best <- optim(
      free + 0.1, loss, method = "BFGS", control = list(reltol = 1e-14)
    )
    expect_equal(best$par, free, tolerance = 1e-3)
    slope <- c(1, 1, 1, coef(fit)[-(1:3)])
    expect_equal(
      solve(optimHess(free, loss)) * outer(slope, slope), vcov(fit),
      tolerance = 1e-3, ignore_attr = TRUE
    )
  }
})

test_that("once every fault is found, it is a Poisson regression", {
  set.seed(2)
  case <- module_case(8, 60, c(0.4, 0.6))
  formula <- ~ legacy + offset(log(kloc))
  fit <- fit_modules(formula, case$data, case$metrics[8:1, ])
  found <- colSums(case$counts)
  plain <- glm(found ~ legacy + offset(log(kloc)), poisson, case$metrics)
  expect_equal(coef(fit)[1:2], coef(plain), tolerance = 1e-6)
  expect_equal(vcov(fit)[1:2, 1:2], vcov(plain), tolerance = 1e-4)
  for (limit in confint(fit, "legacy")) {
    held <- glm(
      found ~ offset(log(kloc) + limit * legacy), poisson, case$metrics
    )
    expect_equal(
      deviance(held) - deviance(plain), qchisq(0.95, 1), tolerance = 1e-3
    )
  }
})

test_that("metrics get their own limits when a module's pace is in doubt", {
  set.seed(1)
  for (run in 1:5) case <- module_case(6, 12, c(0.02, 0.3))
  fit <- fit_modules(both, case$data, case$metrics)
  limits <- confint(fit, 1:3)
  for (j in 1:3) for (limit in limits[j, ]) {
    x <- unname(fit$problem$x)
    metrics <- data.frame(x[, -j], held = limit * x[, j])
    metrics$module <- case$metrics$module
    held <- fit_modules(~ 0 + X1 + X2 + offset(held), case$data, metrics)
    expect_equal(fit$loglik - held$loglik, 1.92073, tolerance = 1e-3)
  }
})

test_that("a factor for each module gives the release model, masking and all", {
  data <- release_counts(tomcat, c(r6 = 0, r7 = 44, r8 = 82))
  metrics <- data.frame(name = c("a", "b", "c"), row.names = paste0("r", 6:8))
  fit <- quietly(fit_modules(~name, data, metrics, "weibull"))
  free <- fit_releases(data)
  expect_equal(fit$loglik, free$loglik)
  expect_equal(remaining_faults(fit), remaining_faults(free), tolerance = 1e-4)
  expect_equal(
    masked_attribution(fit), masked_attribution(free), tolerance = 1e-5
  )
})

test_that("under heavy masking the search passes a lesser maximum", {
  data <- random_releases(56)
  metrics <- data.frame(module = names(attr(data, "released")))
  metrics$name <- metrics$module
  fit <- quietly(fit_modules(~name, data, metrics, "weibull"))
  expect_equal(fit$loglik, quietly(fit_releases(data))$loglik, tolerance = 1e-6)
})

test_that("simulated parameters are recovered, and a missing metric is seen", {
  set.seed(3)
  for (run in 1:3) {
    case <- module_case(25)
    fit <- fit_modules(both, case$data, case$metrics)
    error <- (coef(fit)[1:3] - c(3, 1, 0.4)) / sqrt(diag(vcov(fit))[1:3])
    expect_lt(max(abs(error)), 3.5)
  }
  short <- update(fit, ~ . - legacy)
  expect_output(print(short), "do\\snot\\sexplain")
  expect_equal(
    short$free_test[["p.value"]],
    anova(fit_releases(case$data, "go"), short)[2, "Pr(>Chisq)"]
  )
  expect_equal(anova(fit)$Chisq[[3]], anova(short, fit)$Chisq[[2]])
  expect_identical(best_fit(compare_models(short, fit)), fit)
  expect_error(
    anova(quietly(update(fit, ~legacy)), short), class = "srgm_error_not_nested"
  )
})

test_that("modules without a curve of their own get a status", {
  set.seed(4)
  case <- module_case()
  counts <- case$counts
  counts[, 1] <- 0
  counts[, 2] <- c(60, numeric(14))
  counts[, 3] <- 3
  fit <- fit_modules(~ log(kloc), module_counts(counts), case$metrics)
  expect_identical(
    fit$releases$status, rep(c("boundary", "converged"), c(2, 4))
  )
  left <- remaining_faults(fit)
  expect_equal(left$estimate[1:2], c(fit$releases$total[[1]], 0))
  expect_true(all(is.finite(left$upper)))

  # No legacy module levels off, so that effect has no bound.
  counts <- case$counts
  counts[, c(1, 3, 5)] <- 3:17
  expect_warning(
    fit <- suppressWarnings(
      fit_modules(both, module_counts(counts), case$metrics),
      classes = "srgm_warning_dispersion"
    ),
    class = "srgm_warning_unbounded"
  )
  expect_identical(unname(is.na(coef(fit)[1:3])), c(FALSE, FALSE, TRUE))
  left <- remaining_faults(fit)
  expect_identical(is.finite(left$upper), 1:7 %in% c(2, 4, 6))
  expect_true(all(is.finite(left$lower)))
  expect_equal(
    predict(fit, horizon = 1, type = "new", release = "m1")$estimate, 10,
    tolerance = 1e-5
  )
})

test_that("the shared methods answer", {
  set.seed(5)
  case <- module_case()
  fit <- fit_modules(both, case$data, case$metrics)
  expect_output(print(summary(fit)), "Against free totals")
  expect_s3_class(ggplot2::autoplot(fit), "ggplot")
  expect_equal(update(fit, exposure = rep(2, 15))$loglik, fit$loglik)
  boot <- confint(fit, "legacy", method = "bootstrap", replicates = 100)
  expect_equal(boot, confint(fit, "legacy"), tolerance = 0.25)
  expect_identical(backtest(fit)$scores$failed, 0L)
})

test_that("overdispersed counts draw a warning, and get wider limits", {
  set.seed(7)
  case <- module_case(15)
  expect_no_warning(fit_modules(both, case$data, case$metrics))
  counts <- case$counts
  counts[] <- rnbinom(length(counts), (counts + 0.1) / 4, mu = counts + 0.1)
  expect_warning(
    fit <- fit_modules(both, module_counts(counts), case$metrics),
    class = "srgm_warning_dispersion"
  )
  width <- function(...) diff(c(confint(fit, "legacy", ...)))
  expect_gt(width(dispersion = "pearson"), 1.5 * width())
  free <- quietly(fit_releases(fit$data, "go"))
  expect_equal(
    fit$free_test[["p.value"]],
    anova(fit, free, dispersion = "pearson")[2, "Pr(>Chisq)"]
  )
  expect_equal(formula(fit), both, ignore_formula_env = TRUE)
  expect_identical(labels(terms(fit)), labels(terms(both)))
})

test_that("bad metrics are refused by name", {
  set.seed(6)
  case <- module_case()
  fit <- function(formula = both, metrics = case$metrics, ...) {
    fit_modules(formula, case$data, metrics, ...)
  }
  expect_error(fit(metrics = case$metrics[-2, ]), "m2")
  expect_error(fit(metrics = case$metrics[c(1:6, 3), ]), "m3")
  expect_error(fit(~size), "size")
  expect_error(fit(~ log(legacy)), "m2")
  expect_error(fit(~ kloc + I(2 * kloc)), "2 \\* kloc")
  expect_error(fit(count ~ kloc), "one-sided")
  expect_error(fit(model = "pareto"), class = "srgm_error_argument")
})
