saved <- function(name) {
  readRDS(testthat::test_path("fixtures", "format-1", paste0(name, ".rds")))
}

fit_names <- c(
  "growth", "growth_unbounded", "growth_gaps", "releases", "covariates",
  "types", "adaptive", "compound", "phases"
)

test_that("a saved fit of every class prints, plots, predicts and refits", {
  withr::local_pdf(NULL)
  predictions <- saved("predictions")
  for (name in fit_names) {
    fit <- saved(name)
    expect_identical(fit$format, 1L)
    expect_output(print(fit), "Status: ")
    expect_output(print(summary(fit)), "Status: ")
    expect_s3_class(plot(fit), "ggplot")
    expect_equal(predict(fit)$estimate, predictions[[name]], tolerance = 1e-6)
    expect_equal(
      fitted(suppressWarnings(update(fit))), fitted(fit), tolerance = 1e-5
    )
  }
})

test_that("the working parameters of every curve keep their meaning", {
  predictions <- tail(saved("predictions"), -length(fit_names))
  now <- lapply(saved("curves"), function(fit) {
    predict(fit, interval = "none")$estimate
  })
  expect_equal(now, predictions, tolerance = 1e-6)
})

test_that("saved results print and plot", {
  withr::local_pdf(NULL)
  results <- c(
    comparison = "ranked by AIC", forecast = "Forecast of new faults",
    backtest = "Backtest at 2 origins", allocation = "Test effort",
    leakage = "37.8", assessment = "Reliability is growing"
  )
  for (name in names(results)) {
    expect_output(print(saved(name)), results[[name]])
    expect_s3_class(plot(saved(name)), "ggplot")
  }
})

test_that("saved data objects can still be analysed", {
  expect_equal(
    suppressMessages(count_faults(saved("bugs"), by = "week")), saved("counts")
  )
  expect_equal(
    coef(fit_growth(saved("times"), "jm")), coef(saved("growth_gaps")),
    tolerance = 1e-5
  )
  releases <- saved("release_counts")
  fit <- suppressWarnings(fit_releases(releases, "dss"))
  expect_equal(sum(fitted(fit)), sum(releases$count), tolerance = 1e-6)
})
