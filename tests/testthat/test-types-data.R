test_that("the simulated log has the published mix", {
  expect_equal(
    c(table(simulated_python$type)), c(crash = 130, other = 2124, security = 19)
  )
  expect_equal(
    coef(fit_types(simulated_python)), coef(fit_types(simulated_python$type))
  )
})

test_that("the baseline is the most frequent type, and changes no answer", {
  fit <- fit_types(simulated_python$type)
  moved <- update(fit, baseline = "security")
  expect_equal(names(fit$counts)[[1]], "other")
  expect_equal(type_reliability(moved, "crash"), type_reliability(fit, "crash"))
})

test_that("types are pooled", {
  type <- as.character(seeded_types(1, kinds = 4))
  pooled <- function(...) as.character(fit_types(...)$data$type)
  merged <- ifelse(type %in% c("c", "d"), "x", type)
  expect_equal(pooled(type, pool = list(x = c("c", "d"))), merged)
  expect_equal(
    pooled(replace(type, type == "d", NA), pool = list(x = c("c", NA))), merged
  )
  expect_equal(
    pooled(type, pool = list(b = "b"), other = "z"),
    ifelse(type == "b", "b", "z")
  )
  for (pool in list("a", list("a"), list(x = "a", y = "a"), list(x = list()))) {
    expect_error(fit_types(type, pool = pool), class = "srgm_error_argument")
  }
})

test_that("tied times keep their order, and others are sorted", {
  type <- seeded_types(1, 300)
  day <- as.Date("2020-01-01") + seq_along(type) %/% 10
  expect_equal(coef(fit_types(type, day)), coef(fit_types(type)))
  shuffled <- order(-as.numeric(day))
  expect_message(
    fit <- fit_types(type[shuffled], day[shuffled]),
    class = "srgm_message_sorted"
  )
  expect_equal(coef(fit), coef(fit_types(type)))
  for (time in list(day[-1], replace(day, 4, NA), as.character(day))) {
    expect_error(fit_types(type, time), class = "srgm_error_data")
  }
})

test_that("a version selects its bugs", {
  bugs <- simulated_python
  bugs$versions[1:1000] <- list(c("2.6.1", "2.70"))
  expect_equal(nobs(fit_types(bugs, version = "2.6")), 1000)
  expect_equal(nobs(fit_types(bugs, version = "2.7")), 1273)
  expect_error(fit_types(bugs, version = "3"), class = "srgm_error_data")
  bugs$versions[1:4] <- list("v2.7", "2.7-rc1", "2.70", "api 2.7")
  expect_identical(affects_version(bugs, "2.7")[1:4], 1:4 <= 2)
})

test_that("a log's duplicates are left out unless they are wanted", {
  bugs <- simulated_python
  bugs$resolution[1:73] <- "Duplicate"
  expect_message(fit <- fit_types(bugs), "73 duplicates")
  expect_equal(nobs(fit), 2200)
  expect_equal(nobs(update(fit, exclude = NULL)), 2273)
})

test_that("one type, missing types and unknown types are refused", {
  type <- as.character(seeded_types(1))
  fit <- fit_types(type)
  expect_error(fit_types(rep("{a}", 9)), "{a}", fixed = TRUE)
  expect_error(fit_types(rep("a", 9)), class = "srgm_error_one_type")
  for (gap in c(NA, "", " ")) {
    expect_error(
      fit_types(replace(type, 7, gap)), "number 7",
      class = "srgm_error_missing_type"
    )
  }
  expect_error(
    fit_types(simulated_python, column = "severity"), "SIM-1",
    class = "srgm_error_missing_type"
  )
  unknown <- "srgm_error_unknown_type"
  expect_error(type_reliability(fit, "z"), "\"z\"", class = unknown)
  expect_error(fit_types(type, baseline = "z"), class = unknown)
  expect_error(fit_types(type, pool = list(x = "z")), class = unknown)
  expect_error(gof_test(fit, by = "z"), class = unknown)
  expect_message(
    fit_types(factor(type, letters[1:4])), class = "srgm_message_unused"
  )
})

test_that("bad arguments are refused", {
  type <- seeded_types(1)
  fit <- fit_types(type)
  for (bad in list(NULL, character(), list("a", "b"), diag(3), cars)) {
    expect_error(fit_types(bad), class = "srgm_error_data")
  }
  for (call in expression(
    fit_types(type, decay = "none"), fit_types(type, column = "type"),
    fit_types(simulated_python, "type"),
    fit_types(simulated_python, column = "kind"), type_reliability(fit),
    type_reliability(fit, "b", n = 0), type_reliability(fit, "b", n = 1.5),
    type_reliability(fit, "b", level = 95), type_reliability(type, "b"),
    predict(fit, newdata = 1), simulate_types(10, 0, 0),
    simulate_types(10, c(a = 0, b = 1), c(b = 0, a = 1))
  )) {
    expect_error(eval(call), class = "srgm_error_argument")
  }
  for (call in expression(
    fit_types(1:60), fit_types(rep(1:20, 9), dependence = "all"),
    type_reliability(fit, "b", n = 1e6), predict(fit, 1e5), simulate(fit, 1e5),
    type_reliability(fit, "b", method = "bootstrap", replicates = 1e6)
  )) {
    expect_error(eval(call), class = "srgm_error_limit")
  }
})
