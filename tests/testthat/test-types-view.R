log_with <- function(severity) {
  bugs <- simulated_python[seq_along(severity), ]
  bugs$type <- "Bug"
  bugs$severity <- as.character(severity)
  bugs
}

expect_sound_view <- function(bugs) {
  view <- testthat::expect_silent(view_types(bugs))
  testthat::expect_true(length(view$lines) %in% 2:5)
  testthat::expect_false(any(grepl("\\b(NA|NaN|Inf)\\b", view$lines)))
  for (x in view_tables(view)) testthat::expect_s3_class(x, "data.frame")
  for (picture in view_plots(view)) testthat::expect_s3_class(picture, "ggplot")
  if (!is.null(view$metrics)) {
    again <- quietly(eval(parse(text = utils::head(view$code, -1))))
    testthat::expect_equal(again, view$metrics)
  }
  view
}

test_that("the view follows the severe defects, and its code reproduces it", {
  view <- expect_sound_view(simulated_python)
  expect_equal(view$fit$counts, c(other = 2124, severe = 149))
  severity <- c("Non-critical", "P1 - Urgent", NA)[seeded_types(1)]
  view <- expect_sound_view(log_with(severity))
  expect_equal(view$fit$counts[["severe"]], sum(severity %in% "P1 - Urgent"))
  expect_match(view$lines, "Left out", all = FALSE)
  ranked <- c("Pri: 1", "Pri: 0")[seeded_types(1, kinds = 2)]
  view <- expect_sound_view(log_with(ranked))
  expect_equal(view$fit$counts[["severe"]], sum(ranked == "Pri: 0"))
})

test_that("unknown labels, few defects and separation still give a view", {
  odd <- c("plain", "{odd} \"%s\"")[seeded_types(1, kinds = 2)]
  view <- expect_sound_view(log_with(odd))
  expect_named(view$fit$counts, c("other", "{odd} \"%s\""))
  few <- expect_sound_view(log_with(c("Blocker", "Minor", "Minor")))
  expect_match(few$lines, "too few", all = FALSE)
  sorted <- expect_sound_view(log_with(rep(c("Blocker", "Minor"), each = 30)))
  expect_match(sorted$lines, "separation", all = FALSE)
})

test_that("there is no view without labels that vary", {
  expect_null(view_types(log_with(rep("Major", 50))))
  expect_null(view_types(log_with(rep(NA, 50))))
  expect_null(view_types(sweep_months))
})

test_that("real exports give a view", {
  for (file in c("apache_kafka", "apache_derby", "jira_hadoop", "jira_hive")) {
    path <- shared_file("outside", paste0(file, ".csv"))
    expect_sound_view(quietly(read_bugs(path)))
  }
  path <- shared_file("outside", "github_issues.json")
  expect_sound_view(quietly(read_bugs(path)))
  bugs <- quietly(read_bugs(shared_file("outside", "apache_kafka.csv")))
  expect_near(logLik(view_types(bugs)$fit), -1268.4204, 5e-5)
})
