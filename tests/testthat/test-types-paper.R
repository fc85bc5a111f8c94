python <- fit_types(simulated_python)

test_that("the Pigeon-Heyse statistic follows its definition", {
  chance <- fitted(python)
  score <- 1 - chance[, 1]
  group <- cut(score, quantile(score, 0:4 / 4), include.lowest = TRUE)
  by_hand <- 0
  for (rows in split(seq_along(group), group)) for (type in colnames(chance)) {
    p <- chance[rows, type]
    phi <- sum(p * (1 - p)) / (length(p) * mean(p) * (1 - mean(p)))
    miss <- sum(python$data$type[rows] == type) - sum(p)
    by_hand <- by_hand + miss^2 / (phi * sum(p))
  }
  test <- quietly(gof_test(python, 4, test = "pigeon_heyse"))
  expect_equal(unname(test$statistic), by_hand)
  expect_equal(test$p.value, pchisq(by_hand, 6, lower.tail = FALSE))
  expect_match(summary(python)$gof$method, "Pigeon-Heyse")
})

test_that("the Begg-Gray test is of each type against the baseline alone", {
  test <- quietly(gof_test(python, 4, test = "begg_gray"))
  type <- as.character(python$data$type)
  # Under own counts, leaving out the other types leaves the model as it is.
  pairs <- lapply(test$types$type, function(name) {
    quietly(gof_test(fit_types(type[type %in% c("other", name)]), 4))
  })
  p <- vapply(pairs, `[[`, 0, "p.value")
  expect_equal(test$types$p.value, p, tolerance = 1e-5)
  expect_equal(test$p.value, min(1, 2 * min(p)), tolerance = 1e-5)
  expect_error(
    gof_test(python, by = "crash", test = "begg_gray"),
    class = "srgm_error_argument"
  )
})

test_that("both tests pass the model and reject a mix that comes in waves", {
  set.seed(1)
  waves <- rep(c(0.05, 0.1, 0.6, 0.6, 0.1, 0.05, 0.02), each = 300)
  others <- sample(c("a", "c"), 2100, TRUE)
  wrong <- fit_types(ifelse(runif(2100) < waves, "b", others))
  for (test in c("pigeon_heyse", "begg_gray")) {
    p <- replicate(60, {
      log <- simulate_types(400, c(a = 0, b = -0.5, c = -1), c(0.01, 0, 0))
      quietly(gof_test(fit_types(log), 6, test = test))$p.value
    })
    expect_lt(mean(p < 0.05), 0.12)
    expect_lt(quietly(gof_test(wrong, test = test))$p.value, 1e-3)
  }
})

test_that("metrics in time average those in defects over a Poisson count", {
  timed <- type_reliability(python, "crash", within = 2, rate = 1.5)
  each <- vapply(1:25, function(n) {
    type_reliability(python, "crash", n)$estimate
  }, numeric(3))
  expect_identical(timed$metric, c("reliability", "mttf", "expected"))
  expect_equal(timed$estimate, c(
    sum(dpois(0:25, 3) * c(1, each[1, ])), (each[2, 1] + 1) / 1.5,
    sum(dpois(1:25, 3) * each[3, ])
  ))
})

test_that("errors in time allow for the parameters and the rate", {
  skip_if_not_installed("numDeriv")
  fit <- fit_types(python$data$type, as.Date("2020-01-01") + 1:2273 %/% 2)
  pace <- recent_report_rate(fit)
  expect_equal(pace$rate, 2, tolerance = 0.01)
  slopes <- numDeriv::jacobian(function(at) {
    fit$theta <- at[-1]
    type_reliability(fit, "crash", within = 4, rate = exp(at[[1]]))$estimate
  }, c(log(pace$rate), fit$theta), method.args = list(r = 2))
  variance <- rowSums(slopes[, -1] %*% vcov(fit) * slopes[, -1]) +
    slopes[, 1]^2 * pace$variance
  expect_equal(
    type_reliability(fit, "crash", within = 4)$se, sqrt(variance),
    tolerance = 1e-4
  )
})

test_that("the rate of reports is right when their times are coarse", {
  set.seed(1)
  pace <- function(time) {
    recent_report_rate(fit_types(sample(c("a", "b"), length(time), TRUE), time))
  }
  for (days in c(2, 4, 7, 12, 57)) {
    expect_equal(
      pace(rep(as.Date("2020-01-01") + seq_len(days), each = 40)),
      list(rate = 40, variance = 1 / (40 * ceiling((days - 1) / 5)))
    )
  }
  expect_equal(pace(rep(1:12 / 10, each = 40))$rate, 400)
  bursts <- pace(rep(1:81, rep(c(1, 1, 1, 1, 30), length.out = 81)))
  expect_gt(bursts$variance, 5 / (16 * bursts$rate))
})

test_that("a question in time needs times, and no number of defects", {
  bare <- fit_types(python$data$type)
  expect_error(type_reliability(bare, "crash", within = 7), "Give `rate`")
  expect_error(type_reliability(python, "crash", rate = 2), "only with")
  expect_error(type_reliability(python, "crash", 5, within = 7), "does not go")
  expect_error(version_test(python, python, "crash", within = 7), "cannot be")
})
