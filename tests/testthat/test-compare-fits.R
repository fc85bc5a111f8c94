daily <- round(300 * diff(stats::pexp(0:20, 0.1)))
dated <- fault_times(rep(as.Date("2024-01-01") + 0:19, daily))
hours <- simulated_effort$execution
tomcat_data <- release_counts(tomcat, released = c(r6 = 0, r7 = 44, r8 = 82))
forecast_columns <- c("estimate", "lower", "upper")

test_that("one model has one set of scores in every family", {
  one <- data.frame(time = 1:20, candidates = "a", count = daily + 0:1)
  table <- compare_models(
    fit_growth(one$count, "go"),
    fit_releases(release_counts(one, c(a = 0)), "go"),
    fit_covariates(count ~ 1, one, "geometric"), holdout = 4
  )
  early <- coef(fit_growth(one$count[1:16], "go"))
  errors <- early[[1]] * pexp(17:20, early[[2]]) - cumsum(one$count)[17:20]
  expect_equal(table$PSSE, rep(sum(errors^2), 3), tolerance = 1e-5)
  for (name in c("df", "logLik", "AIC", "BIC", "SSE")) {
    expect_equal(table[[name]], rep(table[[name]][[1]], 3), tolerance = 1e-5)
  }
})

test_that("rounded times rank and backtest as their counts do", {
  scores <- c("model", "logLik", "SSE", "PSSE")
  expect_equal(
    plain_frame(compare_models(dated))[scores],
    plain_frame(compare_models(daily))[scores], tolerance = 1e-4
  )
  models <- c("go", "best_aic", "naive")
  expect_equal(
    backtest(dated, models)$scores, backtest(daily, models)$scores,
    tolerance = 1e-4
  )
  mixed <- compare_models(dated, c("go", "schneidewind"))
  expect_equal(mixed$BIC, log(nrow(dated)) * mixed$df - 2 * mixed$logLik)
  asked <- compare_models(dated, c("jm", "go"))
  expect_equal(asked$rank, c(1, NA))
  expect_identical(best_fit(asked, "jm")$model, "jm")
  expect_output(print(asked), "Not ranked \\(jm\\).*rounded")
})

test_that("comparisons pass on exposure", {
  counts <- simulated_effort[c("time", "count", "execution")]
  table <- compare_models(counts, exposure = "execution", holdout = 3)
  on_effort <- compare_models(
    fault_counts(counts$count, cumsum(hours)), holdout = 3
  )
  expect_equal(plain_frame(table), plain_frame(on_effort), tolerance = 1e-6)

  table <- compare_models(
    simulated_effort, hazards = "dw2", exposure = "execution"
  )
  expect_setequal(
    table$covariates, c("1", "analysis", "review", "analysis + review")
  )
  offset <- compare_models(
    count ~ analysis + review + offset(log(execution)), simulated_effort,
    hazards = "dw2"
  )
  expect_equal(plain_frame(table), plain_frame(offset), tolerance = 1e-6)

  effort <- rep(1:2, 81)
  table <- compare_models(tomcat_data, "go", exposure = effort)
  expect_equal(
    coef(best_fit(table, "go by release")),
    coef(fit_releases(tomcat_data, "go", exposure = effort))
  )
  expect_equal(best_fit(table, "go pooled")$exposure, effort)
})

test_that("comparisons pass on the family", {
  table <- compare_models(j5, c("go", "weibull"), family = "negbin")
  expect_equal(
    table$AIC[table$model == "go, negbin"],
    AIC(fit_growth(j5, "go", family = "negbin"))
  )
  tables <- list(
    compare_models(tomcat_data, "go", family = "negbin"),
    compare_models(simulated_effort, hazards = "nb2", family = "negbin")
  )
  for (table in tables) {
    expect_true(all(vapply(attr(table, "fits"), is_negbin, NA)))
  }
  exact <- fault_times(sqrt(1:20))
  expect_error(compare_models(exact, family = "negbin"), "exact")
  expect_error(compare_models(j5, family = "t"), class = "srgm_error_argument")
})

test_that("a fit's backtest is its own prediction from each head", {
  tested <- function(fit, origin, ...) {
    backtest(fit, origins = origin, horizon = 4, ...)$forecasts
  }
  expect_predicted <- function(tested, early, ...) {
    by_hand <- predict(
      early, ..., horizon = 4, type = "new", interval = "prediction",
      level = 0.9
    )
    expect_equal(
      tested[forecast_columns], by_hand[forecast_columns], ignore_attr = TRUE
    )
  }
  go <- fit_growth(j5, "go")
  head <- update(go, data = j5[1:50, ])
  expect_predicted(tested(go, 50), head)
  expect_predicted(tested(go, 50, dispersion = 3), head, dispersion = 3)
  expect_equal(tested(go, 50)$actual, sum(j5$count[51:54]))

  early <- simulated_effort[1:18, ]
  plan <- simulated_effort[19:22, ]
  fit <- fit_growth(simulated_effort, "weibull", exposure = "execution")
  expect_predicted(tested(fit, 18), update(fit, data = early), newdata = plan)
  fit <- effort_fit()
  expect_predicted(tested(fit, 18), update(fit, data = early), newdata = plan)

  fit <- fit_releases(tomcat_data, "go")
  head <- quietly(update(fit, data = tomcat_data[tomcat_data$time <= 120, ]))
  expect_predicted(tested(fit, 120), head, release = "total")
})

test_that("a true model under test covers and has a straight u-plot", {
  count <- with_seed(1, stats::rnbinom(260, mu = 12, size = 4))
  fit <- fit_growth(count, "constant")
  scores <- function(...) backtest(fit, NULL, 60:259, 1, ...)$scores
  widened <- scores(dispersion = "pearson")
  expect_lt(abs(widened$coverage - 0.91), 0.05)
  expect_lt(widened$u_distance, 0.08)
  expect_lt(scores()$coverage, 0.75)
})

test_that("fits are tested beside rivals, on the same faults only", {
  fit <- effort_fit()
  tested <- backtest(fit, "naive", c(2, 16), 4)
  expect_equal(tested$scores$model, c("naive", "nb2: execution + analysis"))
  expect_equal(tested$scores$failed, c(0, 1))
  expect_equal(
    backtest(simulated_effort, list(fit, "naive"), c(2, 16), 4)$scores,
    tested$scores
  )
  expect_error(backtest(j5, fit), class = "srgm_error_different_data")
  expect_error(backtest(j5, "go", dispersion = 2), "fit under test")
  expect_error(backtest(fit, dispersion = 0), class = "srgm_error_argument")
  expect_equal(
    backtest(fit_compound(j5))$scores, backtest(j5, "compound")$scores
  )
})
