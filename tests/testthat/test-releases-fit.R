test_that("the reference fits are reached by both methods", {
  reference <- utils::read.csv(shared_file("reference", "releases.csv"))
  data <- list(
    tomcat = tomcat_releases(),
    poi = release_counts(poi, c(r1 = 0, r2 = 16, r3 = 62))
  )
  for (row in split(reference, seq_len(nrow(reference)))) {
    for (method in c("auto", "em")) {
      fit <- fit_releases(data[[row$series]], row$model, row$masking, method)
      totals <- coef(fit)[startsWith(names(coef(fit)), "a_")]
      expect_lt(abs(logLik(fit) - row$loglik), 1e-3)
      expect_lt(abs(fit$mse - row$mse), 0.1)
      expect_lt(max(abs(totals - c(row$a1, row$a2, row$a3))), 0.2)
      expect_gt(min(diff(fit$trace)), -1e-9)
    }
  }
})

test_that("Tomcat's fits have the independently computed likelihoods", {
  fit <- fit_releases(tomcat_releases(), "ggo")
  expect_lt(abs(logLik(fit) + 459.5342), 1e-3)
  expect_lt(abs(logLik(update(fit, masking = "bounds")) + 647.0199), 1e-3)
})

test_that("with nothing masked, the fit equals separate fits", {
  released <- c(r6 = 0, r7 = 44, r8 = 82)
  data <- release_counts(tomcat[names(released)], released)
  curves <- growth_models()
  for (model in curves$model[curves$finite & !curves$needs_times]) {
    parts <- lapply(names(released), function(name) {
      quietly(fit_growth(tomcat[[name]][(released[[name]] + 1):162], model))
    })
    fit <- quietly(fit_releases(data, model, "bounds"))
    expect_equal(fit$loglik, sum(vapply(parts, logLik, 0)))
    expect_equal(fit$releases$status, vapply(parts, fit_status, ""))
    expect_equal(
      unname(coef(fit)), unname(unlist(lapply(parts, coef))),
      tolerance = 1e-5
    )
    expect_equal(
      unlist(remaining_faults(fit, release = "r8")[2:4]),
      unlist(remaining_faults(parts[[3]])),
      tolerance = 1e-3
    )
  }
})

test_that("random problems obey the properties of a maximum", {
  for (seed in 1:15) {
    data <- random_releases(seed)
    fit <- function(...) quietly(fit_releases(data, ...))
    fits <- list(fit("go"), fit(shared_shape = TRUE), fit("weibull"))
    expect_gt(min(diff(vapply(fits, logLik, 0))), -1e-6)
    for (each in c(fits, list(fit("dss", "bounds")))) {
      expect_equal(sum(fitted(each)), sum(data$count), tolerance = 1e-6)
      expect_gt(min(diff(each$trace)), -1e-7)
      left <- quietly(remaining_faults(each))
      expect_false(any(is.nan(c(coef(each), vcov(each), unlist(left[2:4])))))
      left <- left[left$status != "failed", ]
      expect_true(all(left$lower <= left$estimate + 1e-9))
      expect_true(all(left$upper >= left$estimate - 1e-9))
    }
    em <- fit("go", method = "em")
    expect_gt(min(diff(em$trace)), -1e-7)
    expect_lt(abs(logLik(em) - logLik(fits[[1]])), 1e-4)
  }
})

test_that("parameters are recovered, from components and from an old release", {
  for (start in list(c(0, 0), c(-10, 15))) {
    means <- weibull_means(c(9e4, 3e4), c(0.02, 0.05), c(1.3, 1), start, 1:60)
    fit <- fit_releases(with_seed(4, masked_sample(means, start, 0.7)))
    error <- coef(fit) - c(9e4, 0.02, 1.3, 3e4, 0.05, 1)
    expect_lt(max(abs(error) / sqrt(diag(vcov(fit)))), 3.5)
  }
})

test_that("each release may have its own curve, or all share a shape", {
  data <- tomcat_releases()
  mixed <- fit_releases(data, c(r8 = "go", r6 = "weibull", r7 = "dss"))
  expect_equal(mixed$releases$model, c("weibull", "dss", "go"))
  expect_equal(attr(logLik(mixed), "df"), 7)
  shared <- fit_releases(data, shared_shape = TRUE)
  expect_equal(names(coef(shared))[6:7], c("b_r8", "c"))
  expect_equal(coef(update(shared, method = "em")), coef(shared),
    tolerance = 1e-4
  )
})

test_that("a young release does not spoil the rest", {
  data <- tomcat_releases()
  expect_warning(
    fit <- fit_releases(data[data$time <= 88, ]), "r8",
    class = "srgm_warning_unbounded"
  )
  expect_equal(fit$releases$status, c("converged", "converged", "unbounded"))
  left <- remaining_faults(fit)
  expect_equal(is.finite(left$upper), c(TRUE, TRUE, FALSE, FALSE))
  expect_true(all(is.finite(left$lower) & left$lower > 0))
  expect_true(all(is.finite(predict(fit)$upper)))
  expect_false(anyNA(vcov(fit)[1:6, 1:6]))
})

test_that("sparse releases get a status of their own", {
  table <- data.frame(
    a = c(9, 8, 7, 5, 5, 3, 2, 2, 1, 1), burst = c(0, 0, 0, 3, numeric(6)),
    none = 0, new = c(numeric(9), 4)
  )
  data <- release_counts(table, c(a = 0, burst = 2, none = 3, new = 9))
  expect_warning(fit <- fit_releases(data), class = "srgm_warning_release")
  expect_equal(
    fit$releases$status, c("converged", "boundary", "boundary", "failed")
  )
  alone <- fit_growth(table$a)
  expect_equal(unname(vcov(fit)[1:3, 1:3]), unname(vcov(alone)),
    tolerance = 1e-5
  )
  expect_warning(left <- remaining_faults(fit), class = "srgm_warning_partial")
  rest <- remaining_faults(alone)$estimate
  expect_equal(left$estimate, c(rest, 0, 0, NA, rest), tolerance = 1e-5)
  # No fault in 7 intervals bounds the expected number by half of chi-squared.
  none <- predict(fit, horizon = 7, type = "new", release = "none")
  expect_equal(none$upper, stats::qchisq(0.95, 1) / 2, tolerance = 1e-3)
  expect_output(print(summary(fit)), "burst: All its faults came in one burst")
  shared <- quietly(update(fit, shared_shape = TRUE))
  expect_equal(shared$releases$status[[2]], "converged")
})

test_that("an old release whose rate falls as a power of age is a boundary", {
  table <- data.frame(a = round(1e6 / (2:31)^2.5), b = round(90 * 0.8^(1:30)))
  fit <- fit_releases(release_counts(table, c(a = -3, b = 0)))
  expect_equal(fit$releases$status, c("boundary", "converged"))
  expect_true(all(is.finite(remaining_faults(fit)$upper)))
})

test_that("releases that cannot be told apart have no estimate", {
  count <- round(diff(-400 * exp(-0.2 * 0:12)))
  table <- data.frame(a = count, b = 0, c = 0, masked = count)
  table$candidates <- "b|c"
  data <- release_counts(table, c(a = 0, b = 0, c = 0))
  fit <- quietly(fit_releases(data, "go"))
  expect_equal(fit$releases$status[[1]], "converged")
  expect_true(all(nzchar(fit$releases$note[2:3])))
  expect_false(all(fit$releases$status[2:3] == "converged"))
})

test_that("a fit without any estimate fails, and prints", {
  data <- release_counts(data.frame(a = 4, b = 2), c(a = 0, b = 0))
  expect_warning(fit <- fit_releases(data), class = "srgm_warning_failed")
  expect_output(print(summary(fit)), "Status: failed")
  expect_error(predict(fit), class = "srgm_error_failed")
  expect_equal(glance(fit)$MSE, NA_real_)
})

test_that("bad arguments are refused", {
  data <- tomcat_releases()
  refused <- function(class, ...) {
    expect_error(fit_releases(...), class = paste0("srgm_error_", class))
  }
  refused("data", tomcat)
  refused("data", release_counts(data.frame(a = c(0, 0)), c(a = 0)))
  refused("argument", data, "power")
  refused("argument", data, c("go", "dss"))
  refused("argument", data, c(r6 = "go", r7 = "go", r9 = "go"))
  refused("argument", data, masking = "none")
  refused("argument", data, method = "newton")
  refused("argument", data, "lnorm", shared_shape = TRUE)
  long <- data.frame(time = 2, candidates = c("a|b", "b|c"), count = 1e5)
  released <- c(a = 0, b = 0, c = 0)
  refused("masking", release_counts(long, released), masking = "bounds")
  refused("limit", release_counts(long[1, ], released), masking = "bounds")
})
