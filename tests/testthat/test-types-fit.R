test_that("two types agree with glm()", {
  for (seed in 1:5) {
    type <- seeded_types(seed, kinds = 2)
    before <- counts_before(type)
    oracle <- glm(
      type ~ before[, 1] + I(-before[, 2]), binomial,
      control = glm.control(1e-14)
    )
    fit <- fit_types(type, baseline = "a")
    expect_named(coef(fit), c("alpha_b", "beta_a", "beta_b"))
    expect_near(coef(fit), coef(oracle), 1e-9)
    expect_near(tidy(fit)$std.error, sqrt(diag(vcov(oracle))))
    expect_near(c(logLik(fit), BIC(fit)), c(logLik(oracle), BIC(oracle)))
    expect_near(fitted(fit)[, "b"], fitted(oracle))
    expect_near(residuals(fit)[, "b"], residuals(oracle, "pearson"))
    expect_near(residuals(fit, "deviance"), residuals(oracle))
  }
})

test_that("own counts agree with a conditional logit", {
  skip_if_not_installed("survival")
  withr::local_package("survival")
  for (kinds in 3:4) {
    type <- seeded_types(kinds, kinds = kinds)
    option <- rep(seq_len(kinds), each = length(type))
    own <- outer(option, seq_len(kinds), "==")
    x <- cbind(own[, -1], -own * as.vector(counts_before(type)))
    chosen <- option == as.integer(type)
    defect <- rep(seq_along(type), kinds)
    oracle <- clogit(chosen ~ x + strata(defect), eps = 1e-11)
    fit <- fit_types(type, baseline = "a")
    expect_near(coef(fit), coef(oracle))
    expect_near(tidy(fit)$std.error, sqrt(diag(vcov(oracle))))
    expect_near(logLik(fit), oracle$loglik[[2]])
  }
})

test_that("all counts agree with a multinomial regression", {
  skip_if_not_installed("nnet")
  for (kinds in 3:4) {
    type <- seeded_types(kinds, kinds = kinds)
    x <- counts_before(type) / 100
    oracle <- nnet::multinom(
      type ~ x, reltol = 1e-15, maxit = 2000, trace = FALSE
    )
    fit <- fit_types(type, baseline = "a", dependence = "all")
    expect_near(logLik(fit), logLik(oracle))
    expect_near(coef(fit)["beta_c:b"], -coef(oracle)["c", "xb"] / 100, 1e-5)
  }
})

test_that("the Kafka fit has its reference values", {
  bugs <- read.csv2(shared_file("outside", "apache_kafka.csv"))
  bugs <- bugs[order(bugs$CreationDate, method = "radix"), ]
  fit <- fit_types(
    bugs, column = "Priority", pool = list(severe = c("Blocker", "Critical")),
    other = "rest"
  )
  expect_near(logLik(fit), -1268.4204, 5e-5)
  expect_equal(
    signif(unname(coef(fit)), 5), c(-0.89262, 0.00073165, 0.0036365)
  )
})

test_that("the likelihood and its derivatives are exact", {
  skip_if_not_installed("numDeriv")
  for (i in seq_len(nrow(type_models))) {
    fit <- inner_fit(3, type_models$decay[[i]], type_models$dependence[[i]])
    type <- fit$data$type
    at <- function(theta, barrier) {
      fit$theta <- theta
      cpp_types_loglik(types_process(fit), type, barrier)
    }
    chance <- t(apply(counts_before(type), 1, plain_chances, fit = fit))
    expect_near(at(fit$theta, 0)$value, sum(log(chance[observed_cells(fit)])))
    for (barrier in c(0, 0.3)) {
      exact <- at(fit$theta, barrier)
      slopes <- numDeriv::jacobian(function(theta) {
        unlist(at(theta, barrier)[c("value", "gradient")])
      }, fit$theta)
      expect_equal(exact$gradient, slopes[1, ], tolerance = 1e-6)
      expect_equal(exact$hessian, unname(slopes[-1, ]), tolerance = 1e-6)
    }
  }
})

test_that("nested models are ordered, totals match and nothing is NaN", {
  for (seed in 1:12) {
    type <- seeded_types(seed, c(25, 200)[seed %% 2 + 1], seed %% 3 + 2)
    fits <- quietly(Map(function(decay, dependence) {
      fit_types(type, decay = decay, dependence = dependence)
    }, type_models$decay, type_models$dependence))
    loglik <- vapply(fits, `[[`, 1, "loglik")
    counts <- fits[[1]]$counts
    expect_true(all(loglik >= sum(counts * log(counts / sum(counts))) - 1e-6))
    expect_true(all(loglik[3:4] >= loglik[1:2] - 1e-6))
    for (fit in fits) {
      expect_false(any(is.nan(c(fit$coefficients, fit$vcov, fit$fitted))))
      expect_near(rowSums(fit$fitted), 1)
    }
    for (fit in fits[c(1, 3)]) expect_near(colSums(fitted(fit)), fit$counts)
  }
})

test_that("simulated parameters are recovered", {
  for (seed in 1:3) {
    fit <- fit_types(seeded_types(seed, 5000), baseline = "a")
    gap <- coef(fit) - c(-0.5, -1, 0.004, 0.012, 0.01)
    expect_lt(max(abs(gap) / tidy(fit)$std.error), 3.5)
    beta <- c(1 / 40000, 1 / 9000)
    type <- with_seed(seed, simulate_types(
      2e4, c(a = 0, b = 1), beta, "linear"
    ))
    fit <- fit_types(type, baseline = "a", decay = "linear")
    expect_equal(fit_status(fit), "converged")
    expect_lt(max(abs(coef(fit) - c(1, beta)) / tidy(fit)$std.error), 3.5)
  }
})

test_that("linear decay beats a direct search and keeps its factors positive", {
  for (seed in 1:6) {
    type <- seeded_types(seed, 300, 2)
    fit <- fit_types(type, baseline = "a", decay = "linear")
    used <- sweep(counts_before(type), 2, fit$counts, "/")
    loss <- function(x) {
      odds <- exp(x[1]) * (1 - x[3] * used[, 2]) / (1 - x[2] * used[, 1])
      -sum(dbinom(type == "b", 1, odds / (1 + odds), log = TRUE))
    }
    best <- min(vapply(c(-2, 0, 0.5, 0.9), function(start) {
      nlminb(c(0, start, start), loss, upper = c(9, 1, 1) - 1e-9)$objective
    }, numeric(1)))
    expect_gt(fit$loglik, -best - 1e-6)
    expect_true(all(coef(fit)[-1] * fit$counts < 1))
  }
})

test_that("a type that runs out puts a linear fit on its boundary", {
  type <- with_seed(1, simulate_types(
    900, c(a = 0, b = 1), c(0, 1 / 40), "linear"
  ))
  fit <- fit_types(type, decay = "linear")
  expect_equal(fit_status(fit), "boundary")
  expect_match(fit$note, "no more defects of type.*\"b\"")
  expect_equal(coef(fit)[["beta_b"]], 1 / 40)
  expect_warning(
    answer <- type_reliability(fit), class = "srgm_warning_no_interval"
  )
  expect_equal(answer$estimate, c(1, Inf, 0))
})

test_that("separation is found in exactly the short logs that have it", {
  for (code in 1:127) {
    type <- factor(as.integer(intToBits(code))[1:8])
    fit <- quietly(fit_types(type))
    expect_equal(
      fit_status(fit), if (types_separated(type)) "unbounded" else "converged"
    )
  }
})

test_that("separation and rare types get advice, not huge coefficients", {
  for (type in list(rep(c("a", "b"), each = 500), rep(c("a", "b"), 500))) {
    expect_warning(fit <- fit_types(type), class = "srgm_warning_unbounded")
    expect_true(all(is.na(coef(fit)) | abs(coef(fit)) < 20))
    expect_output(print(summary(fit)), "separation")
    expect_warning(
      answer <- type_reliability(fit), class = "srgm_warning_no_interval"
    )
    expect_false(anyNA(answer[c("estimate", "lower", "upper")]))
    expect_error(gof_test(fit), class = "srgm_error_no_answer")
  }
  type <- replace(as.character(seeded_types(1, kinds = 2)), 300, "rare")
  expect_warning(fit <- fit_types(type), "\"rare\" \\(1\\)")
  expect_equal(fit_status(fit), "unbounded")
  expect_true(is.na(coef(fit)[["beta_rare"]]))
  expect_warning(
    fit_types(replace(type, c(50, 420), "rare")),
    class = "srgm_warning_rare_type"
  )
})

test_that("a log sorted by type leaves no coefficient with a huge error", {
  fit <- suppressWarnings(fit_types(rep(c("a", "b"), each = 20)))
  expect_equal(fit_status(fit), "unbounded")
  expect_true(all(is.na(coef(fit))))
})
