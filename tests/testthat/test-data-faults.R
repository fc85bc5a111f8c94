test_that("counts keep their times, covariates and unit", {
  data <- fault_counts(c(3L, 0L, 1L), c(2, 5, 6), effort = 4:6, unit = "week")
  expect_s3_class(data, c("fault_counts", "data.frame"), exact = TRUE)
  expect_identical(
    plain_frame(data),
    data.frame(time = c(2, 5, 6), count = c(3, 0, 1), effort = 4:6)
  )
  expect_identical(time_unit(data), "week")
  expect_identical(time_unit(fault_counts(1:3)), "interval")
  expect_identical(data_end(data), 6)
  expect_null(time_to_date(data, 1))
  expect_identical(fault_counts(0)$count, 0)
  expect_identical(fault_counts(0.1 * 3 * 10)$count, 3)
  expect_identical(fault_counts(j5), fault_counts(j5$count))
})

test_that("bad counts and times are refused by row", {
  expect_refusal(fault_counts(c(1, NA)), "data", "row 2, count is missing")
  expect_refusal(fault_counts(c(1, 2, -1)), "data", "row 3, count is -1")
  expect_refusal(fault_counts(c(1.5, 2)), "data", "row 1, count is 1.5")
  expect_refusal(fault_counts(c(1, Inf)), "data", "row 2")
  expect_refusal(fault_counts(numeric()), "data", "empty")
  expect_refusal(fault_counts(factor(1:2)), "data", "numeric")
  expect_refusal(fault_counts(diag(2)), "data", "numeric")
  expect_refusal(fault_counts(1:3, c(1, 3, 2)), "data", "row 3, time is 2")
  expect_refusal(fault_counts(1:3, c(1, 1, 2)), "data", "row 2")
  expect_refusal(fault_counts(1:3, 0:2), "data", "row 1, time is 0")
  expect_refusal(fault_counts(1:3, c(1, NA, 3)), "data", "row 2")
  expect_refusal(fault_counts(1:3, 1:2), "data", "for each count")
  expect_refusal(fault_counts(1:2, 1:2, 3:4), "data", "name")
  expect_refusal(fault_counts(1:2, x = c(1, NA)), "data", "row 2, x")
  expect_refusal(fault_counts(1:2, start = Sys.Date()), "argument", "start")
  expect_refusal(as_fault_data("a.csv"), "data", "read_faults")
  withr::local_options(srgm.max_rows = 2)
  expect_refusal(fault_counts(1:3), "limit")
})

test_that("regular dates give equal intervals and future dates", {
  cases <- list(
    month = c("2024-01-01", "2024-02-01", "2024-03-01", "2024-04-01"),
    month = c("2023-11-30", "2023-12-31", "2024-01-31", "2024-02-29"),
    month = c("2023-01-30", "2023-02-28", "2023-03-30", "2023-04-30"),
    quarter = c("2023-03-31", "2023-06-30", "2023-09-30", "2023-12-31"),
    year = c("2019-07-01", "2020-07-01", "2021-07-01", "2022-07-01"),
    week = c("2024-02-16", "2024-02-23", "2024-03-01", "2024-03-08"),
    day = c("2024-02-27", "2024-02-28", "2024-02-29", "2024-03-01")
  )
  for (i in seq_along(cases)) {
    dates <- as.Date(cases[[i]])
    data <- fault_counts(3:1, dates[1:3])
    expect_identical(data$time, c(1, 2, 3))
    expect_identical(time_unit(data), names(cases)[[i]])
    expect_equal(time_to_date(data, 1:4), dates)
  }
  expect_true(is.na(time_to_date(data, Inf)))
})

test_that("the calendar's arithmetic agrees with R's", {
  firsts <- seq(as.Date("1900-01-01"), by = "month", length.out = 3000)
  expect_equal(month_day(0:2999, 1), as.numeric(firsts))
  expect_equal(month_day(0:2998, 31), as.numeric(firsts[-1]) - 1)
})

test_that("irregular dates, a start and clock times work", {
  dates <- as.Date("2024-03-01") + c(0, 3, 6, 11)
  expect_identical(fault_counts(1:4, dates)$time, c(3, 6, 9, 14))
  expect_identical(
    fault_counts(1:4, dates, start = "2024-02-21")$time, c(10, 13, 16, 21)
  )
  ends <- as.Date(c("2024-01-31", "2024-02-29", "2024-03-31", "2024-04-10"))
  expect_equal(fault_counts(1:4, ends)$time, c(1, 2, 3, 3 + 1 / 3))
  expect_refusal(fault_counts(1:4, dates[c(1, 3, 2, 4)]), "data", "2024-03-04")
  shifts <- as.POSIXct("2024-03-01 08:00", "UTC") + 8 * 3600 * 0:2
  expect_equal(fault_counts(1:3, shifts)$time, c(8, 16, 24))
  nights <- as.POSIXct(paste0("2024-03-", 9:11), "America/New_York")
  expect_identical(fault_counts(1:3, nights)$time, c(1, 2, 3))
})

test_that("failure times take ties, gaps, a tail and dates", {
  data <- fault_times(gaps = c(3, 0, 4), end = 20)
  expect_identical(data, fault_times(c(3, 3, 7), 20))
  expect_identical(data_end(data), 20)
  expect_identical(data_end(fault_times(gaps = c(3, 4))), 7)
  expect_identical(nrow(fault_times(numeric(), end = 5)), 0L)
  dates <- as.Date("2024-03-01") + c(0, 0, 9)
  dated <- fault_times(dates, end = as.Date("2024-03-31"))
  expect_identical(c(dated$time, data_end(dated)), c(1, 1, 10, 31))
  expect_equal(time_to_date(dated, dated$time), dates)
  noon <- as.POSIXct("2024-03-01 12:00", "Asia/Tokyo")
  expect_equal(fault_times(noon + c(0, 86400))$time, c(0.5, 1.5))
})

test_that("bad failure times are refused", {
  expect_refusal(fault_times(c(3, 2)), "data", "row 2.*backwards")
  expect_refusal(fault_times(c(0, 2)), "data", "row 1")
  expect_refusal(fault_times(gaps = c(1, -2)), "data", "row 2, gaps")
  expect_refusal(fault_times(1:3, end = 2), "data", "before the last")
  expect_refusal(fault_times(1:3, end = NA), "argument", "end")
  expect_refusal(fault_times(numeric()), "data", "no failure times")
  expect_refusal(fault_times(), "argument")
  expect_refusal(fault_times(1, gaps = 1), "argument")
})

test_that("edited objects are checked again", {
  data <- fault_counts(c(5, 3, 1), effort = 1:3)
  expect_identical(as_fault_data(data), data)
  data$effort[3] <- NA
  expect_refusal(as_fault_data(data), "data", "row 3, effort")
  data$count[2] <- -1
  expect_refusal(as_fault_data(data), "data", "row 2, count")
  times <- fault_times(c(10, 20))
  times$time <- times$time / 10
  expect_identical(data_end(as_fault_data(times)), 2)
  times <- fault_times(c(10, 20), end = 30)
  times$time[[2]] <- 200
  expect_refusal(as_fault_data(times), "data", "before the last")
})

test_that("subsets keep true attributes, or become plain", {
  dates <- seq(as.Date("2024-01-01"), by = "month", length.out = 5)
  data <- fault_counts(5:1, dates)
  expect_identical(head(data, 3), fault_counts(5:3, dates[1:3]))
  expect_identical(head_data(data, 3.5), head(data, 3))
  expect_message(
    later <- as_fault_data(data[3:5, ]), class = "srgm_message_restart"
  )
  expect_identical(later$time, c(1, 2, 3))
  expect_equal(time_to_date(later, 1:3), dates[3:5])
  expect_s3_class(data[-2, ], "data.frame", exact = TRUE)
  expect_s3_class(data["count"], "data.frame", exact = TRUE)
  expect_identical(data[, "count"], c(5, 4, 3, 2, 1))

  times <- fault_times(c(2, 5, 9), end = 20)
  expect_identical(data_end(head(times, 2)), 5)
  expect_identical(data_end(times[1:3, , drop = FALSE]), 20)
  expect_identical(head_data(times, 7), fault_times(c(2, 5), 7))
  expect_identical(data_end(quietly(as_fault_data(tail(times, 2)))), 18)
})

test_that("data frames go through the layouts", {
  expect_identical(
    as_fault_data(data.frame(row = 1:2, CFC = c(3, 5), T = 1:2)),
    fault_counts(c(3, 2))
  )
  single <- quietly(as_fault_data(data.frame(time = c(2, 7))))
  expect_s3_class(single, "fault_times")
  expect_note(as_fault_data(sweep_months[20:33, ]), "from 0 to 20")
  expect_identical(sum(quietly(as_fault_data(tomcat))$count), 1414)
  expect_refusal(as_fault_data(data.frame(a = 1)), "columns")
  expect_refusal(as_fault_data(j5[0, ]), "data", "no rows")
})

test_that("data print and plot", {
  counts <- fault_counts(sweep_months$count, unit = "month")
  times <- fault_times(as.Date("2024-03-01") + c(0, 2, 9))
  expect_output(print(counts), "1,198 faults in 33 months")
  expect_output(print(times), "3 failures in 10 days, up to 2024-03-10")
  for (data in list(counts, times, fault_counts(0))) {
    for (type in c("cumulative", "interval")) {
      expect_silent(ggplot2::ggplot_build(ggplot2::autoplot(data, type)))
    }
  }
})

test_that("the bundled data are as their help says", {
  series <- list(sweep_months, data7, data8, sukert, j5, musa_t5)
  expect_equal(
    vapply(series, function(x) sum(fault_counts(x)$count), 0),
    c(1198, 535, 480, 2218, 367, 827)
  )
  expect_equal(c(sum(tomcat[3:6]), sum(poi[3:6])), c(1414, 1019))
  expect_equal(c(sum(tomcat$uncertain), sum(poi$uncertain)), c(48, 15))
})
