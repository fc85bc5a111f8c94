test_that("a file, a data frame, a vector and a data object agree", {
  figures <- function(x) glance(assess(x))[-1]
  expected <- figures(example_file("sweep_months.csv"))
  expect_equal(figures(sweep_months), expected)
  expect_equal(figures(sweep_months$count), expected)
  expect_equal(figures(fault_counts(sweep_months$count)), expected)
})

test_that("each kind of data gets its own sections", {
  skip_on_cran()
  core <- c("trend", "model", "remaining", "forecast")
  sections <- function(...) {
    setdiff(names(assess(...)$views), c("change", "backlog", "components"))
  }
  book <- example_file("sweet_example.xlsx")
  expect_equal(sections(book), c(core, "phases", "leakage"))
  expect_equal(sections(read_sweet(book)), c(core, "phases", "leakage"))
  expect_equal(sections(sweep_phases), "phases")
  effort <- example_file("simulated_effort.csv")
  expect_equal(sections(effort), c(core, "effort"))
  expect_equal(sections(fault_times(gaps = (1:30)^2)), core)
  expect_equal(
    sections(example_file("simulated_jira.csv")), c(core, "releases", "types")
  )
})

test_that("release starts are inferred, or taken as given", {
  skip_on_cran()
  expect_match(printed(summary(assess(poi))), "Releases .* taken to start")
  starts <- c(r1 = 0, r2 = 15, r3 = 60)
  given <- assessment_input(poi, list(released = starts))
  expect_equal(attr(given$releases, "released"), starts)
})

test_that("a bug log's period and horizon suit its length", {
  input <- function(...) assessment_input(simulated_reports(...), list())
  expect_equal(time_unit(input(40)$data), "day")
  expect_equal(time_unit(input(150)$data), "week")
  expect_equal(time_unit(input(1000)$data), "month")
  expect_equal(time_unit(input(3000, bugs = 40)$data), "quarter")
  expect_equal(time_unit(input(8000, bugs = 900)$data), "quarter")
  expect_equal(max(choose_horizons(input(150)$data, NULL)), 4)
  expect_equal(max(choose_horizons(input(3000)$data, NULL)), 12)
})

test_that("arguments reach the reader and the counter", {
  path <- text_file("wk;neu", paste0(1:30, ";", smooth_counts()))
  result <- assess(path, columns = c(time = "wk", count = "neu"), horizon = 2)
  expect_equal(result$data$count, smooth_counts())
  expect_equal(max(result$forecast$horizon), 2)

  reports <- simulated_reports(400)
  reports$resolution <- rep(c("Fixed", "Duplicate"), c(150, 50))
  reports$priority <- c("Blocker", "Minor")
  expect_match(assess(reports)$notes, "left out 50 duplicates", all = FALSE)
  result <- assess(reports, by = "month", exclude = NULL)
  expect_equal(time_unit(result$data), "month")
  expect_equal(sum(result$data$count), 200)
  expect_equal(sum(result$views$types$mix), 200)
  early <- assess(reports, end = "2001-03-31")
  expect_equal(nrow(early$bugs), sum(reports$created <= "2001-03-31"))

  leakage <- assess(sweep_densities, latent = 1.32)$views$leakage$leakage
  expect_equal(sum(leakage$phases$inserted), 37.77)
})

test_that("a part that fails is reported and stops nothing else", {
  book <- list(time = c(0, 0, 0), phases = sweep_phases)
  expect_warning(result <- assess(book), class = "srgm_warning_view")
  expect_named(result$views, "phases")
  expect_match(printed(result), "Failed The forecast section")
})

test_that("data that cannot be assessed are refused with the reason", {
  expect_error(assess(c(0, 0, 0)), class = "srgm_error_no_faults")
  expect_error(assess(5), class = "srgm_error_too_few")
  expect_error(assess(list(time = NULL)), class = "srgm_error_too_few")
  for (bad in list(c(1, NA), c(2, -1), c(1.5, 2), NULL, list(1), mtcars)) {
    expect_error(assess(bad), class = "srgm_error")
  }
  expect_error(assess(tempfile()), class = "srgm_error_file")
  stacked <- rbind(cbind(team = "a", j5), cbind(team = "b", data8))
  expect_error(assess(stacked), "assess_many", class = "srgm_error_data")
})

test_that("bad arguments are refused before any work", {
  refused <- function(..., kind = "argument") {
    expect_error(assess(...), class = paste0("srgm_error_", kind))
  }
  refused()
  refused(example_file(c("sweep_months.csv", "simulated_effort.csv")))
  refused(c("a.csv", "http://127.0.0.1/a"))
  refused(j5, horizon = -1)
  refused(j5, horizon = 1e9, kind = "limit")
  refused(j5, level = 95)
  refused(j5, model = "cubic")
  refused(j5, name = 1)
  refused(j5, horzon = 3)
  refused(j5, NULL, 3)
  refused(j5, by = "week")
  refused(j5, sheet = 2)
  refused(j5, latent = 1)
  refused(sweep_densities, latent = -1)
})

test_that("real files are assessed with no other argument", {
  skip_on_cran()
  expected <- data.frame(
    file = c(
      "apache_derby.csv", "apache_kafka.csv", "csfrat_ds1.csv",
      "csfrat_ds2.csv", "github_issues.json", "jira_hadoop.csv",
      "jira_hive.csv", "sweet_input.xlsx"
    ),
    faults = c(1083, 2402, 54, 38, 111, 2265, 29, 1198),
    section = c(
      "releases", "types", "effort", "effort", "forecast", "releases",
      "forecast", "leakage"
    )
  )
  for (i in seq_len(nrow(expected))) {
    path <- shared_file("outside", expected$file[[i]])
    expect_silent(result <- assess(path))
    expect_equal(sum(result$data$count), expected$faults[[i]])
    expect_true(expected$section[[i]] %in% names(result$views))
    expect_one_screen(result)
  }
})

test_that("real files that are not one project's faults are refused", {
  expect_error(
    assess(shared_file("outside", "bugzilla_no_opened.csv")), "Opened",
    class = "srgm_error_columns"
  )
  for (file in c("dacs_counts.csv", "dacs_times.csv")) {
    expect_error(
      assess(shared_file("outside", file)), "assess_many",
      class = "srgm_error_data"
    )
  }
})

test_that("several files are one log", {
  reports <- simulated_reports(200)
  paths <- replicate(2, tempfile(fileext = ".csv"))
  withr::defer(unlink(paths))
  write.csv(reports[1:120, ], paths[[1]], row.names = FALSE)
  write.csv(reports[101:200, ], paths[[2]], row.names = FALSE)
  expect_equal(assess(paths)$forecast$upper, assess(reports)$forecast$upper)
})

test_that("an address is named without its secrets", {
  label <- input_label("http://me:secret@127.0.0.1/team/app?token=secret")
  expect_equal(label$name, "127.0.0.1/team/app")
  expect_no_match(label$code, "secret")
  expect_named(
    listed_projects("http://127.0.0.1/team/app?token=secret"), "app"
  )
})

test_that("text that is cut after a full stop ends in three dots", {
  expect_identical(shorten("One note. Another note.", 16), "One note...")
})
