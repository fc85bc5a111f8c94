test_that("the projection follows the Weibull formulas", {
  fit <- fit_growth(sweep_months)
  a <- coef(fit)[["a"]]
  b <- coef(fit)[["b"]]
  c <- coef(fit)[["c"]]
  m <- function(t) a * (1 - exp(-b * t^c))
  out <- defect_projection(fit, horizon = c(1, 6), share = c(0.5, 0.9999))
  expect_equal(a, 1210.55, tolerance = 1e-5)
  expect_equal(out$summary$estimate, c(
    1198, a, a - 1198, 1198 / a, ((c - 1) / (b * c))^(1 / c)
  ), tolerance = 1e-6)
  expect_equal(out$ahead$cumulative, m(c(34, 39)))
  expect_equal(out$ahead$estimate, m(c(34, 39)) - 1198)
  expect_equal(out$ahead$share, m(c(34, 39)) / a)
  times <- (-log(c(0.5, 1e-4)) / b)^(1 / c)
  expect_equal(out$targets$time, times, tolerance = 1e-7)
  expect_equal(out$targets$estimate, pmax(0, times - 33), tolerance = 1e-7)
  actual <- sweep_months$count
  delta <- actual - diff(m(0:33))
  behind <- cumsum(actual) - m(1:33)
  expect_equal(out$sheet, data.frame(
    time = 1:33, actual = actual, estimated = diff(m(0:33)), delta = delta,
    delta_percent = replace(100 * delta / actual, 2, NA),
    percent_of_total = 100 * m(1:33) / a, cum_actual = cumsum(actual),
    cum_estimated = m(1:33), cum_delta = behind,
    cum_delta_percent = 100 * behind / cumsum(actual)
  ))
  limits <- out$summary[2:4, ]
  expect_true(all(limits$lower < limits$estimate))
  expect_true(all(limits$estimate < limits$upper))
  expect_lte(max(nchar(capture.output(out))), 80)
})

test_that("the peak may lie at either end, ahead, or nowhere", {
  peak <- function(data, model) discovery_peak(quietly(fit_growth(data, model)))
  expect_identical(peak(c(30, 20, 12, 9, 4), "go"), 0)
  expect_identical(peak(sweep_phases$count, "weibull"), Inf)
  expect_identical(peak(sweep_phases$count, "loglinear"), Inf)
  expect_identical(peak(sweep_phases$count, "constant"), NA_real_)
  rising <- c(2, 6, 9, 12, 14)
  b <- coef(fit_growth(rising, "rayleigh"))[["b"]]
  expect_equal(peak(rising, "rayleigh"), sqrt(0.5 / b), tolerance = 1e-6)
})

test_that("every curve projects without NaN, on counts and on times", {
  counts <- fault_counts(c(0, 0, 4, 9, 7, 0, 3, 1))
  times <- fault_times(c(1, 3, 3, 6, 10, 15, 23, 35, 50, 80), end = 120)
  models <- growth_models()
  for (data in list(counts, times)) {
    usable <- !models$needs_times | inherits(data, "fault_times")
    for (model in models$model[usable]) {
      out <- defect_projection(quietly(fit_growth(data, model)))
      numbers <- c(out$summary[-1], out$sheet, out$ahead, out$targets)
      expect_false(any(is.nan(unlist(numbers))), label = model)
      expect_false(any(is.infinite(unlist(out$sheet))), label = model)
      expect_equal(sum(out$sheet$actual), faults_found(data))
    }
  }
})

test_that("a fit without a total says so, and dates are shown", {
  months <- seq(as.Date("2024-02-01"), by = "month", length.out = 6) - 1
  fit <- quietly(fit_growth(fault_counts(sweep_phases$count, months)))
  out <- defect_projection(fit)
  expect_identical(out$summary$estimate[2:4], c(Inf, Inf, NA))
  expect_identical(out$targets$time, Inf)
  expect_output(print(out), "2024-07-31")
})

test_that("bad arguments are refused", {
  fit <- fit_growth(sweep_months)
  bad <- "srgm_error_argument"
  expect_error(defect_projection(sweep_months), "fit", class = bad)
  expect_error(defect_projection(fit, share = 99.99), "share", class = bad)
  expect_error(defect_projection(fit, horizon = -1), "horizon", class = bad)
})
