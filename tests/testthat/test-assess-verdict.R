test_that("a clean curve gives its true remainder and a forecast", {
  result <- assess(smooth_counts())
  expect_equal(result$verdict, "Reliability is growing.")
  expect_equal(result$remaining$status, "estimated")
  expect_equal(result$remaining$estimate, 400 * exp(-3), tolerance = 0.05)
  expect_equal(max(result$forecast$horizon), 6)
  last <- result$forecast[nrow(result$forecast), ]
  expect_lt(last$lower, 400 * (exp(-3) - exp(-3.6)))
  expect_gt(last$upper, 400 * (exp(-3) - exp(-3.6)))
  expect_length(result$problems, 0)
  expect_match(printed(result), "About 20 faults remain \\(95% prediction")
  expect_match(printed(result), "in the next 6 intervals")
})

test_that("the interval is for the count, scaled by the dispersion", {
  result <- assess(sweep_months, level = 0.8)
  left <- function(dispersion) {
    remaining_faults(
      result$fit, 0.8, interval = "prediction", dispersion = dispersion
    )
  }
  expect_equal(result$remaining[1:3], left("pearson"))
  expect_gt(result$remaining$upper, left(1)$upper)
  expect_equal(AIC(result$fit), min(compare_models(sweep_months)$AIC))
})

test_that("the latest significant trend decides the verdict", {
  state <- function(count) view_trend(fault_counts(count), 1)$state
  expect_equal(state(30:1), "growing")
  expect_equal(state(1:30), "declining")
  expect_equal(state(rep(10, 30)), "flat")
  expect_equal(state(c(1:20, 20:1)), "growing")
  expect_equal(state(c(60:31, rep(2, 20), 1:10 * 3)), "relapsing")
  expect_match(
    view_trend(fault_counts(c(1:30, 30:21 * 3 - 60)), 1)$lines,
    "fell in the last 20 intervals .*, though it rose overall"
  )
  expect_equal(state(c(30, 20, 10, rep(0, 20))), "growing")
})

test_that("scatter is not taken for a trend", {
  data <- fault_counts(c(14, 13, 12, 11, 10, 9, 8, 7, 6, 5))
  expect_equal(view_trend(data, 1)$state, "growing")
  expect_equal(view_trend(data, 4)$state, "flat")
  states <- withr::with_seed(1, replicate(100, {
    view_trend(fault_counts(rpois(24, 10)), 1)$state
  }))
  expect_lt(mean(states == "growing"), 0.1)
})

test_that("without growth there is no number, and still a forecast", {
  result <- assess(c(20, 21, 22, 24, 25, 26))
  expect_equal(result$remaining$estimate, Inf)
  expect_equal(result$remaining$status, "unknown")
  expect_match(printed(result), "no clear sign.*There is no such number")
  expect_true(all(is.finite(result$forecast$upper)))

  result <- assess(c(9, 11, 8, 10, 9, 8, 9, 7, 8, 7), model = "rayleigh")
  expect_true(is.finite(result$remaining$estimate))
  expect_equal(result$remaining$status, "unknown")
  expect_match(printed(result), "You chose the Rayleigh.*No number can be")
})

test_that("a curve without a total hands over to one that fits as well", {
  result <- assess(smooth_counts(10, 0.06), model = "mo")
  expect_equal(result$remaining$status, "unknown")
  expect_match(printed(result), "never run out. The .* fits about as well")
})

test_that("a total far beyond the data is not offered", {
  data <- fault_counts(c(60, 40))
  expect_true(sees_end(data.frame(estimate = 90, upper = Inf), data))
  expect_true(sees_end(data.frame(estimate = 150, upper = 400), data))
  expect_false(sees_end(data.frame(estimate = 150, upper = 1001), data))
  expect_false(sees_end(data.frame(estimate = Inf, upper = Inf), data))
})

test_that("each doubt about the number is spelt out", {
  doubts <- function(...) {
    result <- assess(...)
    expect_equal(result$remaining$status, "doubtful")
    printed(result)
  }
  expect_match(doubts(sweep_months), "fit about as well say anything from")
  expect_match(doubts(c(9, 4, 2, 1, 0)), "So few data")
  expect_match(doubts(smooth_counts(), model = "rayleigh"), "backtested badly")
  relapse <- c(smooth_counts(40, 0.15), 2, 4, 6, 9, 12)
  expect_match(doubts(relapse, model = "go"), "recent rise.*expects more")
})

test_that("an assessment is plain data that survives being saved", {
  result <- assess(sweep_months)
  plain <- function(x) {
    if (is.function(x) || is.environment(x)) return(FALSE)
    parts <- c(if (is.list(x)) unclass(x), attributes(x)[-1])
    all(vapply(Filter(is.recursive, parts), plain, NA))
  }
  expect_true(plain(result))
  path <- withr::local_tempfile()
  saveRDS(result, path)
  expect_identical(readRDS(path), result)
  expect_identical(result$format, 1L)
  result$format <- 2L
  expect_error(print(result), class = "srgm_error_format")
})

test_that("it repeats itself and leaves the random numbers alone", {
  withr::local_seed(3)
  before <- .Random.seed
  first <- assess(data8)
  expect_identical(.Random.seed, before)
  runif(1)
  expect_identical(assess(data8), first)
})

test_that("it plots, and gives its figures as a row", {
  result <- assess(smooth_counts())
  withr::local_pdf(NULL)
  band <- plot(result)$data
  expect_equal(max(band$upper), 380 + max(result$forecast$upper))
  expect_s3_class(ggplot2::autoplot(result, "trend", 2), "ggplot")
  expect_s3_class(ggplot2::autoplot(assess(sweep_phases)), "ggplot")
  expect_error(plot(result, "remaining"), class = "srgm_error_argument")
  expect_error(plot(result, "trend", 3), class = "srgm_error_argument")
  expect_equal(glance(result)$faults, 380)
})

test_that("random data give a whole assessment without NaN", {
  skip_on_cran()
  withr::local_seed(8)
  for (i in 1:25) {
    n <- sample(c(3:8, 20, 50), 1)
    mean <- exp(runif(1, 0, 5) + cumsum(rnorm(n, -0.05, 0.4)))
    count <- rpois(n, mean) + c(0, 1, numeric(n - 2))
    data <- if (i %% 3 == 0) {
      fault_times(gaps = rexp(n, mean))
    } else {
      fault_counts(count, cumsum(runif(n, 0.5, 2)) * 10^runif(1, -3, 6))
    }
    result <- assess(data)
    expect_length(result$problems, 0)
    expect_false(anyNA(result$remaining) || anyNA(result$forecast))
    expect_false(grepl("NaN|NA|Inf\\b", printed(result)))
  }
})

test_that("the recent tests are those of the recent rows alone", {
  counts <- fault_counts(c(3, 9, 8, 12, 9, 4, 5, 1), c(1, 2, 4, 5, 7, 8, 9, 12))
  alone <- trend_test(fault_counts(c(9, 4, 5, 1), c(2, 3, 4, 7)))
  expect_equal(recent_laplace(counts, 1 / 2)$laplace, alone$statistic[["U"]])
  times <- fault_times(c(2, 9, 11, 12, 13, 15, 18), end = 20)
  by_hand <- (mean(c(2, 3, 4, 6, 9)) - 11 / 2) / (11 / sqrt(12 * 5))
  expect_equal(recent_laplace(times, 1 / 2)$laplace, by_hand)
})

test_that("an early fall and a long plateau are not called growing", {
  result <- assess(c(200, rep(c(10, 12, 9, 11), 5)))
  expect_match(result$verdict, "no clear recent progress")
  expect_no_match(format(report_verdict(result)), "banner growing")
  expect_false(view_trend(fault_counts(c(30, 20, 10, rep(0, 20))), 1)$stalled)
})

test_that("a remainder far surer than the forecast is in doubt", {
  result <- assess(c(10, 12, 11, 13, 12, 14, 13, 15, rep(0, 8)))
  expect_equal(result$remaining$status, "doubtful")
  expect_match(printed(result), "allows far more")
})
