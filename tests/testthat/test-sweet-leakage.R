test_that("the manual's densities give SweET's figures", {
  leakage <- defect_leakage(sweep_densities, 1.32)
  expect_equal(
    leakage$phases$inserted,
    c(21.30107, 2.125451, 8.422939, 4.536368, 1.384172, 0),
    tolerance = 1e-6
  )
  expect_identical(leakage$phases$inserted[[6]], 0)
  expect_equal(
    leakage$phases$effectiveness,
    c(0.478849, 0.477828, 0.487949, 0.506224, 0.542667, 0.615160),
    tolerance = 1e-6
  )
  expect_equal(leakage$metrics, c(
    overall_efficiency = 0.965052, initial_efficiency = 0.481572,
    average_efficiency = 0.516564, initial_leakage = 0.518428,
    average_leakage = 0.483436, latent_share = 0.034948,
    total_inserted = 37.77, latent = 1.32
  ), tolerance = 1e-6)
})

test_that("a case worked by hand agrees", {
  # r = 1/2, so 8, 2 and 0 are found at once, and 14, 3 and 0 ever.
  leakage <- defect_leakage(c(a = 8, b = 6, c = 3), latent = 5)
  expect_equal(unname(leakage$matrix), rbind(c(8, 4, 2), c(0, 2, 1), 0))
  expect_equal(leakage$phases$latent, c(4, 1, 0))
  expect_equal(leakage$phases$inserted, c(18, 4, 0))
  expect_equal(leakage$phases$leaked, c(10, 2, 0))
  expect_equal(leakage$phases$efficiency, c(8 / 18, 2 / 4, NA))
  expect_equal(leakage$phases$effectiveness, c(8 / 18, 6 / 14, 3 / 8))
  expect_equal(dimnames(leakage$matrix)$inserted, c("a", "b", "c"))
})

test_that("defects are conserved, at any scale, with no NaN", {
  withr::local_seed(1)
  for (i in 1:100) {
    n <- sample(2:12, 1)
    rate <- runif(1, 0, 0.9)
    own <- rexp(n) * c(rbinom(n - 2, 1, 0.7), 1, 0) * 10^runif(1, -6, 6)
    detected <- as.numeric(stats::filter(own, rate, "recursive"))
    latent <- sum(own) * runif(1, rate, 2)
    leakage <- defect_leakage(detected, latent)
    expect_equal(unname(diag(leakage$matrix)), own)
    expect_equal(unname(colSums(leakage$matrix)), detected)
    expect_equal(sum(leakage$phases$inserted), sum(detected) + latent)
    expect_identical(is.na(leakage$phases$efficiency), own == 0)
    expect_false(any(is.nan(unlist(leakage$phases[-1]))))
  }
})

test_that("a given rate lets the last phase insert defects", {
  leakage <- defect_leakage(sweep_phases, latent = 30, rate = 0.4)
  expect_equal(leakage$matrix[6, 6], 26 - 0.4 * 25)
  expect_equal(leakage$metrics[["initial_leakage"]], 0.4)
})

test_that("data that the model does not fit are refused by phase", {
  misfit <- "srgm_error_leakage"
  expect_error(defect_leakage(sweep_phases, 1), "System Test", class = misfit)
  expect_error(defect_leakage(c(5, 0, 0), 1), "Phase 3", class = misfit)
  expect_error(defect_leakage(c(5, 4, 3), 1, rate = 1), class = misfit)
  dip <- c(design = 10, `{code}` = 1, unit = 8, system = 4)
  error <- expect_error(defect_leakage(dip, 5), "at most 0.1", class = misfit)
  expect_identical(error$phase, "{code}")
  expect_s3_class(defect_leakage(dip, 5, rate = 0.1), "srgm_leakage")
  expect_warning(
    defect_leakage(sweep_densities, 0), "HLD", class = "srgm_warning_leakage"
  )
})

test_that("bad arguments are refused", {
  bad <- "srgm_error_argument"
  expect_error(defect_leakage(sweep_densities), "latent", class = bad)
  expect_error(defect_leakage(sweep_densities, -1), "latent", class = bad)
  expect_error(defect_leakage(sweep_densities, Inf), "latent", class = bad)
  expect_error(defect_leakage(sweep_densities, 1, -0.1), "rate", class = bad)
  expect_error(defect_leakage(3000:1, 1), class = "srgm_error_limit")
})

test_that("phases are taken in the usual shapes, and bad ones refused", {
  expected <- data.frame(phase = c("b", "a"), count = c(2, 1.5))
  expect_equal(as_phase_data(c(b = 2, a = 1.5)), expected)
  expect_equal(
    as_phase_data(data.frame(n = c(2, 1.5), stage = factor(c("b", "a")))),
    expected
  )
  expect_equal(as_phase_data(data.frame(phase = 1:2, x = 4:3))$count, 4:3)
  expect_equal(as_phase_data(fault_counts(4:3))$count, 4:3)
  refused <- function(data, text) {
    expect_error(as_phase_data(data), text, class = "srgm_error_data")
  }
  refused("phases.csv", "cannot be")
  refused(data.frame(phase = c("a", "b"), count = c("1", "x")), "numeric")
  refused(data.frame(x = 1:2, y = 1:2), "one numeric")
  refused(data.frame(phase = "a", count = "n/a", week = 1), "numeric")
  refused(fault_times(1:3), "numeric")
  refused(c(a = 1, 2), "row 2")
  refused(c(a = 1, a = 2), "Row 2 repeats")
  refused(c(3, NA), "Row 2")
  refused(c(3, -1), "Row 2")
  refused(3, "1 phase")
  refused(numeric(), "0 phases")
  refused(c(0, 0), "No phase")
})

test_that("leakage prints within 80 columns and draws its three charts", {
  leakage <- defect_leakage(sweep_densities, 1.32)
  lines <- capture.output(print(leakage))
  expect_lte(max(nchar(lines)), 80)
  expect_match(lines, "Overall discovery efficiency.*96.5", all = FALSE)
  bars <- function(type) ggplot2::layer_data(ggplot2::autoplot(leakage, type))
  expect_equal(sum(bars("inserted")$y), 37.77 + 36.45)
  expect_equal(nrow(bars("leaked")), 18)
  expect_equal(max(bars("percent")$y), 61.516, tolerance = 1e-5)
  expect_error(ggplot2::autoplot(leakage, "pie"), class = "srgm_error_argument")
})
