expect_manual_figures <- function(sweet) {
  weibull <- fit_growth(sweet$time, method = "ecm")
  testthat::expect_equal(AIC(weibull), 294.412, tolerance = 5e-6)
  testthat::expect_equal(
    defect_projection(weibull)$summary$estimate[1:2], c(1198, 1210.55),
    tolerance = 1e-5
  )
  phases <- suppressWarnings(fit_phases(sweet$phases))
  testthat::expect_identical(fit_status(phases), "unbounded")
  testthat::expect_equal(c(logLik(phases)), -15.0167, tolerance = 1e-5)
  testthat::expect_equal(
    defect_leakage(sweet$densities, 1.32)$phases$inserted,
    c(21.30107, 2.125451, 8.422939, 4.536368, 1.384172, 0),
    tolerance = 1e-6
  )
}

test_that("the bundled workbook gives the manual's figures", {
  path <- system.file("extdata", "sweet_example.xlsx", package = "srgm")
  expect_manual_figures(read_sweet(path))
})

test_that("SweET's own workbook gives the manual's figures", {
  expect_manual_figures(read_sweet(shared_file("outside", "sweet_input.xlsx")))
})
