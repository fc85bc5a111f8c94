wide <- data.frame(
  a = c(5, 3, 0, 1), b = c(0, 2, 0, 4), masked = c(0, 1, 0, 2),
  candidates = c("", "a|b", NA, " b | a")
)
starts <- c(a = 0, b = 1)

expect_row_error <- function(data, pattern, released = starts) {
  expect_error(release_counts(data, released), pattern, class = "srgm_error")
}

test_that("both layouts give the same object", {
  data <- release_counts(wide, starts)
  expect_s3_class(data, "release_counts")
  expect_equal(data$time, c(1, 2, 2, 2, 3, 4, 4, 4))
  expect_equal(data$candidates, c("a", "a", "b", "a|b", "", "a", "b", "a|b"))
  long <- data.frame(
    time = c(4, 4, 4, 4, 3, 2, 2, 2, 1), count = c(1, 1, 4, 1, 0, 1, 2, 3, 5),
    candidates = c("a|b", "b|a", "b", "a", "a", "a|b", "b", "a", "a")
  )
  expect_identical(release_counts(long, starts), data)
  long$candidates <- strsplit(long$candidates, "|", fixed = TRUE)
  expect_identical(release_counts(long, starts), data)
  expect_identical(release_counts(data), data)
  expect_equal(release_totals(data)$count, c(5, 6, 0, 7))
})

test_that("release names stay text", {
  table <- utils::read.csv(text = "10.1,10.10\n4,0\n2,7")
  data <- release_counts(table, c("10.1" = 0, "10.10" = 1))
  expect_equal(data$count[data$candidates == "10.10"], 7)
  numbers <- data.frame(time = 1:2, candidates = c(10.1, 10.10), count = 1)
  expect_row_error(numbers, "as text", c("10.1" = 0))
})

test_that("dates give times and are kept", {
  dated <- cbind(time = as.Date("2024-01-07") + 7 * (0:3), wide)
  released <- c(a = as.Date("2024-01-01"), b = as.Date("2024-01-08"))
  data <- release_counts(dated, released)
  expect_equal(attr(data, "released"), starts)
  expect_equal(time_unit(release_totals(data)), "week")
  expect_equal(time_to_date(tomcat_releases(), 162), as.Date("2020-03-31"))
  newest_first <- tomcat[162:1, names(tomcat) != "interval"]
  expect_equal(
    release_counts(newest_first, c(r6 = 0, r7 = 44, r8 = 82)), tomcat_releases()
  )
  expect_row_error(wide, "only when the data have dates", released)
})

test_that("bad rows are named", {
  change <- function(column, row, value) {
    wide[[column]][row] <- value
    wide
  }
  expect_row_error(change("candidates", 4, ""), "Row 4 .* no candidates")
  expect_row_error(change("candidates", 2, "a|{z}"), "Row 2 .* unknown release")
  expect_row_error(change("b", 1, 1), "Row 1 has a fault before")
  expect_row_error(change("a", 3, -1), "Row 3")
  expect_row_error(change("masked", 2, NA), "Row 2")
  expect_row_error(change("b", 4, 0.5), "Row 4")
  expect_row_error(cbind(wide, time = c(1, 2, 2, 3)), "Row 3 repeats")
  expect_row_error(cbind(wide, time = c(1, 2, NA, 3)), "Row 3")
  expect_row_error(cbind(wide, time = c("1", "2", "3", "x")), "Row 1")
})

test_that("bad tables and starts are refused", {
  expect_row_error(wide[0, ], "at least one row")
  expect_row_error(wide, "no column for release", c(starts, z = 2))
  expect_row_error(wide, "not a known release", starts[1])
  expect_row_error(wide, "by name", c(0, 1))
  expect_row_error(wide, "cannot have the name", c(starts, total = 0))
  expect_row_error(wide, "no start", c(a = 0, b = NA))
  expect_row_error(wide, "data end", c(a = 0, b = 4))
  expect_row_error(data.frame(candidates = "a", count = 1), "time")
  withr::local_options(srgm.max_releases = 1)
  expect_error(release_counts(wide, starts), class = "srgm_error_limit")
})

test_that("only an early part of the data is still release data", {
  data <- tomcat_releases()
  early <- data[data$time <= 60, ]
  expect_equal(attr(early, "released"), c(r6 = 0, r7 = 44))
  expect_equal(sum(early$count), sum(tomcat[1:60, c("r6", "r7", "masked")]))
  expect_identical(subset(data, time <= 60), early)
  expect_identical(class(data[data$time > 60, ]), "data.frame")
  expect_identical(class(data[data$candidates == "r6", ]), "data.frame")
})

test_that("edited data are checked again", {
  data <- tomcat_releases()
  twice <- fit_releases(rbind(data, data), "go")
  expect_equal(sum(fitted(twice)), 2 * 1414)
  data$candidates[[7]] <- "r9"
  expect_error(fit_releases(data), "Row 7", class = "srgm_error_data")
  data$count[[3]] <- -1
  expect_error(fit_releases(data), "Row 3", class = "srgm_error_data")
})

test_that("release data print and plot", {
  data <- tomcat_releases()
  attr(data, "notes") <- "A note."
  expect_output(print(data), "1,414 faults.*2010-06-01.*A note")
  expect_silent(ggplot2::ggplot_build(ggplot2::autoplot(data)))
})
