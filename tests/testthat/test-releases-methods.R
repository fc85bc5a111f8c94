fit <- fit_releases(tomcat_releases())
estimates <- matrix(coef(fit), 3)
starts <- c(0, 44, 82)

# Each release's faults after a time, from the published coefficients.
after <- function(time, p = estimates) {
  p[1, ] * exp(-p[2, ] * pmax(time - starts, 0)^p[3, ])
}
with_total <- function(x) c(x, sum(x))

test_that("answers follow from the coefficients", {
  expect_equal(remaining_faults(fit)$estimate, with_total(after(162)))
  expect_equal(
    predict(fit, time = 60, release = NULL)$estimate,
    with_total(after(0) - after(60))
  )
  month <- with_total(after(162) - after(163))
  expect_equal(predict(fit, horizon = 1, type = "new")$estimate, month[[4]])
  expect_equal(reliability(fit, 1)$estimate, exp(-month))
  rate <- with_total(after(162 - 1e-3) - after(162 + 1e-3)) / 2e-3
  expect_equal(mttf(fit)$estimate, 1 / rate, tolerance = 1e-6)
  wait <- time_to_target(fit, share = 0.99, release = "total")
  expect_equal(sum(after(162 + wait$estimate)), 0.01 * sum(estimates[1, ]))
  expect_true(wait$lower < wait$estimate && wait$estimate < wait$upper)
  wait <- time_to_target(fit, reliability = 0.9, mission = 2, release = "r8")
  end <- 162 + wait$estimate
  expect_equal((after(end) - after(end + 2))[[3]], -log(0.9))
})

test_that("profile limits are where a constrained search meets the cut", {
  known <- as.matrix(tomcat[c("r6", "r7", "r8")])
  member <- vapply(colnames(known), grepl, logical(162), tomcat$candidates)
  masked <- tomcat$masked > 0
  loglik <- function(p) {
    rate <- weibull_means(p[1, ], p[2, ], p[3, ], starts, 1:162)
    sum(stats::dpois(known, rate, log = TRUE), -lfactorial(tomcat$masked)) +
      sum(tomcat$masked[masked] * log(rowSums(rate * member)[masked]))
  }
  total <- remaining_faults(fit, release = "total")
  for (limit in c(total$lower, total$upper)) {
    best <- stats::nlminb(log(estimates)[-7], function(x) {
      p <- matrix(exp(append(x, 0, 6)), 3)
      p[1, 3] <- max(1e-9, limit - sum(after(162, p)[1:2])) / after(162, p)[[3]]
      min(-loglik(p), 1e10, na.rm = TRUE)
    })
    expect_equal(
      2 * (fit$loglik + best$objective), stats::qchisq(0.95, 1),
      tolerance = 1e-3
    )
  }
})

test_that("the kinds of interval agree, and widen as they should", {
  width <- function(...) {
    left <- remaining_faults(fit, release = "r8", ...)
    log(left$upper / left$lower)
  }
  withr::local_seed(6)
  expect_equal(width(method = "wald"), width(), tolerance = 0.05)
  expect_equal(width(method = "bootstrap"), width(), tolerance = 0.2)
  expect_gt(width(dispersion = "pearson"), width())
  expect_gt(width(interval = "prediction"), width())
  expect_lt(width(level = 0.5), width())
  ahead <- predict(fit, type = "new")
  expect_true(all(diff(ahead$upper - ahead$lower) > 0))
  expect_equal(
    as.vector(log(confint(fit, "c_r7", method = "wald") / estimates[3, 2])),
    stats::qnorm(c(0.025, 0.975)) * sqrt(vcov(fit)[6, 6]) / estimates[3, 2]
  )
  count <- predict(fit, horizon = 0, interval = "prediction")
  expect_equal(c(count$lower, count$upper), c(1414, 1414))
})

test_that("attribution divides each masked count in proportion", {
  causes <- masked_attribution(fit)
  expect_equal(sum(causes$expected), sum(tomcat$masked))
  rates <- (after(44) - after(45))[1:2]
  expect_equal(causes$expected[causes$time == 45], 4 * rates / sum(rates))
  expect_equal(
    as.vector(tapply(causes$expected, causes$release, sum)), fit$releases$masked
  )
  plain <- release_counts(tomcat["r6"], c(r6 = 0))
  expect_equal(nrow(masked_attribution(fit_releases(plain))), 0)
})

test_that("simulated data have the fitted means", {
  expect_equal(sum(masking_means(fit)$mean), 1414)
  totals <- simulate(fit, 200, seed = 1)
  expect_equal(mean(colSums(totals)), 1414, tolerance = 0.01)
  expect_identical(simulate(fit, 200, seed = 1), totals)
  data <- simulate(fit, seed = 1, scale = "release")$sim_1
  expect_identical(release_counts(data), data)
  expect_equal(fit_status(update(fit, data = data)), "converged")
})

test_that("comparisons score the interval totals", {
  totals <- rowSums(tomcat[c("r6", "r7", "r8", "masked")])
  loglik <- sum(stats::dpois(totals, fitted(fit), log = TRUE))
  expect_equal(as.numeric(logLik(fit, scale = "total")), loglik)
  table <- compare_models(tomcat_releases(), holdout = 20)
  row <- table[table$model == "weibull by release", ]
  expect_equal(row$AIC, 18 - 2 * loglik)
  early <- fit_releases(tomcat_releases()[tomcat_releases()$time <= 142, ])
  forecast <- predict(early, 143:162, interval = "none")$estimate
  expect_equal(row$PSSE, sum((forecast - cumsum(totals)[143:162])^2))
  pooled <- fit_growth(unname(totals), "go")
  expect_equal(table$AIC[table$model == "go pooled"], AIC(pooled))
  expect_equal(compare_models(pooled, fit)$logLik[[1]], loglik)
  expect_error(
    compare_models(fit, fit_growth(sweep_months)),
    class = "srgm_error_different_data"
  )
})

test_that("the fit prints, tidies and plots", {
  expect_output(print(fit), "Weibull curves.*Status: converged.*r8")
  expect_lte(max(nchar(capture.output(print(summary(fit))))), 80)
  expect_equal(nrow(tidy(fit, conf.int = TRUE)), 9)
  expect_equal(augment(fit)$.resid, residuals(fit, "response"))
  expect_equal(sum(augment(fit, scale = "release")$count), 1414)
  expect_s3_class(gof_test(fit), "htest")
  sparse <- quietly(fit_releases(random_releases(26)))
  for (type in c("cumulative", "intensity", "residuals", "remaining")) {
    for (each in list(fit, sparse)) {
      picture <- quietly(ggplot2::autoplot(each, type, horizon = 5))
      expect_silent(ggplot2::ggplot_build(picture))
    }
  }
  expect_error(predict(fit, release = "r9"), class = "srgm_error_argument")
  expect_error(predict(fit, horizn = 1), class = "srgm_error_argument")
})

test_that("a release whose rate keeps rising has sound answers far ahead", {
  counts <- data.frame(
    time = c(1:8, 3:8), candidates = rep(c("old", "new"), c(8, 6)),
    count = c(20, 12, 9, 5, 3, 2, 1, 1, 1, 1, 2, 5, 12, 30)
  )
  data <- release_counts(counts, c(old = 0, new = 2))
  for (model in c("iss", "gompertz")) {
    fit <- suppressWarnings(fit_releases(data, model))
    rate <- expect_silent(time_to_target(fit, intensity = 0.01))
    share <- time_to_target(fit, share = 0.99)
    waits <- c(rate$estimate[-1], rate$upper[-1], share$upper[-1])
    expect_equal(waits, rep(Inf, 6))
    far <- predict(fit, horizon = c(100, 1e4), type = "new", release = "new")
    left <- remaining_faults(quiet_growth(counts$count[9:14], model))
    expect_equal(far$lower, rep(left$lower, 2), tolerance = 1e-3)
  }
})

test_that("the paper's AIC and BIC average the releases' own likelihoods", {
  set.seed(1)
  counts <- data.frame(a = rpois(12, 20 * 0.8^(1:12)), b = rpois(12, 9 / 1:12))
  fit <- fit_releases(release_counts(counts, c(a = 0, b = 0)), "go")
  own <- mean(vapply(counts, function(y) fit_growth(y, "go")$loglik, 0))
  paper <- logLik(fit, scale = "paper")
  expect_equal(AIC(paper) + c(paper), 2 * 4 - own)
  expect_equal(BIC(paper), 4 * log(12) - 2 * own)
  # The paper's Table 7, whose data are only partly legible.
  data <- release_counts(poi, c(r1 = 0, r2 = 16, r3 = 62))
  scores <- vapply(c("go", "dss"), function(model) {
    AIC(logLik(fit_releases(data, model, "bounds"), "paper"))
  }, 0)
  expect_equal(unname(scores), c(447.0671, 473.2420), tolerance = 0.03)
})

test_that("Table 6's pooled AICs hold on the data, and its others do not", {
  fit <- fit_releases(tomcat_releases(), "go", "bounds")
  pooled <- list(
    3327.3877 * pexp(0:162, 0.0036), 1716.1629 * pgamma(0:162, 2, 0.0214),
    2875.9338 * pexp((0:162)^1.0301, 0.0038)
  )
  scores <- 2 * c(2, 2, 3) - 2 * vapply(pooled, function(mean) {
    sum(dpois(fit$count, diff(mean), log = TRUE))
  }, 0)
  expect_lt(max(abs(scores / c(1199.73, 999.949, 1185.7152) - 1)), 0.02)
  expect_lt(AIC(logLik(fit, "paper")), 901.45 - 300)
})

test_that("many releases leave the totals their degrees of freedom", {
  set.seed(1)
  mean <- diff(200 * pexp(0:12, 0.2))
  counts <- matrix(rnbinom(120, mean / 3, mu = mean), 12)
  colnames(counts) <- letters[1:10]
  fit <- fit_releases(module_counts(counts), "go")
  # Curves that are alike add up to one curve, which has two parameters.
  expect_equal(df.residual(fit), 10)
  expect_equal(summary(fit)$dispersion, sum(residuals(fit)^2) / 10)
  expect_lt(gof_test(fit)$p.value, 0.01)
  error <- function(...) tidy(fit, ...)$std.error[[1]]
  expect_gt(error(dispersion = "pearson"), 1.5 * error())
  # Releases that never overlap take all their parameters from the totals.
  apart <- data.frame(a = c(90, 30, 10, 3, numeric(8)), b = 0)
  apart$b[9:12] <- apart$a[1:4]
  apart <- fit_releases(release_counts(apart, c(a = 0, b = 8)), "go")
  expect_equal(df.residual(apart), 8)
})

test_that("thirty negative binomial releases get their limits", {
  set.seed(1)
  starts <- stats::setNames(0:29 * 4, paste0("r", 1:30))
  mean <- vapply(starts, function(start) {
    diff(150 * pweibull(0:140 - start, 1.3, 12))
  }, numeric(140))
  counts <- replace(mean, TRUE, rpois(length(mean), mean * rgamma(140, 5, 5)))
  data <- release_counts(data.frame(counts), starts)
  left <- remaining_faults(fit_releases(data, family = "negbin"))
  truth <- 150 * pweibull(140 - starts, 1.3, 12, lower.tail = FALSE)
  truth <- c(truth, sum(truth))
  expect_true(all(left$lower <= left$estimate & left$estimate <= left$upper))
  expect_gt(mean(left$lower < truth & truth < left$upper), 0.8)
})
