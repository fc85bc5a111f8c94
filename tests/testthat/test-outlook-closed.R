reports <- simulated_tracker(daily = 4, delay = 120)
closed <- tracker_export(reports, closed_only = TRUE)

test_that("truncated delays give the true share closed", {
  age <- as.double(as.Date("2024-12-31") - as.Date(closed$date))
  delay <- as.double(closed$closed - closed$date, units = "days")
  days <- c(10, 60, 200)
  true <- 0.8 * stats::pexp(days, 1 / 120) + 0.2 * stats::pexp(days, 1 / 30)
  expect_lt(max(abs(closed_within(delay, age)[days + 1] - true)), 0.05)
})

test_that("quick closings are not taken to hide reports for good", {
  quick <- tracker_export(simulated_tracker(delay = 25), closed_only = TRUE)
  seen <- fit_outlook(quick)$closing$seen
  expect_gt(seen[[1]], 0.98)
  month <- function(delay) mean(stats::pexp(0:30 + 0.5, 1 / delay))
  expect_equal(seen[[36]], 0.8 * month(25) + 0.2 * month(6.25), tolerance = 0.1)
})

test_that("closing delays restore the rate and the trend", {
  reports$closed[seq(1, nrow(reports), by = 7)] <- as.Date("2099-01-01")
  closed <- tracker_export(reports, closed_only = TRUE)
  fit <- fit_outlook(closed)
  naive <- fit_outlook(closed, closed_only = FALSE)
  whole <- predict(fit_outlook(tracker_export(reports)), 3)$estimate
  expect_true(fit$closed_only)
  expect_equal(predict(fit, 3)$estimate, whole, tolerance = 0.2)
  expect_lt(predict(naive, 3)$estimate, 0.7 * whole)
  expect_identical(fit$trend$direction, "none")
  expect_match(fit$notes, "closing delays", all = FALSE)
  expect_false(last_period(fit)$surprise)
  expect_false(update(naive)$closed_only)
})

test_that("the short form allows for closing delays too, and says so", {
  expect_message(short <- forecast_faults(closed, 3), "closing delays")
  whole <- predict(fit_outlook(closed, by = "month"), 3)
  columns <- c("estimate", "lower", "upper")
  expect_identical(unlist(short[columns]), unlist(whole[columns]))
})

test_that("an export made long after its last report needs no correction", {
  fit <- fit_outlook(suppressMessages(read_bugs(reports)))
  expect_gt(min(fit$closing$seen), 0.97)
})

test_that("without closing dates the intervals are widened", {
  widened <- fit_outlook(j5, closed_only = TRUE)
  ahead <- rbind(predict(widened, 8), predict(fit_outlook(j5), 8))
  expect_gt(ahead$upper[[1]], 1.2 * ahead$upper[[2]])
  expect_match(widened$notes, "widened", all = FALSE)
  expect_false(fit_outlook(tracker_export(reports))$closed_only)
  expect_error(fit_outlook(j5, closed_only = "yes"), class = "srgm_error")
})
