test_that("the forecast meets its targets on 96 real cases", {
  skip_on_cran()
  dacs <- utils::read.csv(shared_file("outside", "dacs_counts.csv"))
  totals <- lapply(list(tomcat, poi), function(table) {
    unname(rowSums(table[grep("^r\\d|^masked", names(table))]))
  })
  papers <- lapply(list(data7, data8, sukert, j5, sweep_months), `[[`, "count")
  series <- c(split(dacs$count, dacs$series), papers, totals)
  scores <- do.call(rbind, lapply(series, function(count) {
    n <- length(count)
    backtest(count, c("combined", "naive"), (n * 5:8) %/% 10, n %/% 5)$scores
  }))
  means <- lapply(
    split(scores[c("error", "coverage", "score")], scores$model), colMeans
  )
  # The naive forecaster's figures were computed independently.
  expect_equal(
    round(means$naive, c(3, 2, 2)),
    c(error = 0.632, coverage = 0.34, score = 8.22)
  )
  expect_lte(means$combined[["error"]], 0.54)
  expect_lte(means$combined[["score"]], 2.7)
  expect_lte(abs(means$combined[["coverage"]] - 0.9), 0.05)
})
