fit <- effort_fit()
allocate <- function(...) quietly(allocate_effort(..., replicates = 0))

test_that("allocation agrees with a grid search on random problems", {
  set.seed(1)
  for (run in 1:24) {
    data <- random_log(covariates = 3)
    hazard <- c("nb2", "dw2", "dw3")[[run %% 3 + 1]]
    form <- c("product", "csfrat")[[run %% 2 + 1]]
    fit <- quietly(fit_covariates(count ~ ., data, hazard, form))
    if (fit_status(fit) != "converged") next
    # Whole bounds and budgets, in money, put the optimum on the grid.
    cost <- runif(3, 0.5, 2)
    least <- sample(0:2, 3, TRUE)
    most <- least + sample(0:6, 3, TRUE)
    budget <- sum(least) + sample(12, 1)
    spend <- as.matrix(expand.grid(Map(seq, least, most)))
    faults <- apply(spend, 1, function(money) {
      plain_means(fit, rbind(as.matrix(data[3:5]), money / cost))[[21]]
    })
    ask <- function(...) {
      allocate(fit, ..., cost = cost, lower = least / cost, upper = most / cost)
    }
    best <- ask(budget = budget)
    expect_equal(best$faults, max(faults[rowSums(spend) <= budget]))
    expect_equal(predict(fit, best$effort)$estimate, best$faults)
    target <- best$faults * (1 - 1e-10)
    expect_equal(
      ask(target = target)$budget, min(rowSums(spend)[faults >= target]),
      tolerance = 1e-5
    )
  }
})

test_that("the comparison with the latest mix is consistent", {
  plan <- allocate(fit, 60, cost = c(analysis = 2), upper = "observed")
  faults <- function(effort) predict(fit, effort, interval = "none")$estimate
  latest <- plan$latest
  expect_equal(latest$budget, 3.4 + 2 * 31)
  expect_equal(latest$faults, faults(latest$effort))
  expect_equal(latest$scaled, faults(latest$effort * 60 / latest$budget))
  expect_equal(
    faults(latest$effort * latest$matching / latest$budget), plan$faults
  )
  less <- allocate(fit, plan$enough, cost = c(1, 2), upper = "observed")
  expect_equal(less$faults, 0.99 * plan$faults)
  expect_false(is.unsorted(plan$curve$optimal))
})

test_that("an activity that does not help gets only its lower bound", {
  fit <- fit_covariates(count ~ execution + review, simulated_effort)
  expect_lt(coef(fit)[["review"]], 0)
  plan <- allocate(fit, 100, lower = 1, upper = c(execution = 15))
  expect_equal(plan$effort, c(execution = 15, review = 1))
  expect_equal(c(plan$budget, plan$spent), c(100, 16))
  expect_output(print(plan), "Only 16 is spent")
})

test_that("the best buy follows costs, and is reproducible", {
  buy <- function(cost) {
    set.seed(1)
    allocate_effort(fit, 10, cost = cost, replicates = 100)$best_buy
  }
  expect_gt(buy(1)[["execution"]], 0.8)
  expect_gt(buy(c(30, 1))[["analysis"]], 0.8)
  expect_equal(sum(buy(1)), 1)
  expect_identical(buy(1), buy(1))
})

test_that("extrapolation is warned of", {
  expect_warning(
    plan <- allocate_effort(fit, 50, replicates = 0), "50 to execution",
    class = "srgm_warning_extrapolation"
  )
  expect_silent(ggplot2::ggplot_build(ggplot2::autoplot(plan)))
  expect_silent(allocate_effort(fit, 50, upper = "observed", replicates = 0))
})

test_that("an unreachable target gives the most that is reachable", {
  most <- function(...) {
    expect_error(allocate(fit, ...), class = "srgm_error_unreachable")$most
  }
  expect_equal(most(target = 500), remaining_faults(fit)$estimate)
  expect_equal(
    most(target = 50, upper = 10),
    predict(fit, c(execution = 10, analysis = 10))$estimate
  )
  lavish <- allocate(fit, 1e7)
  expect_equal(lavish$faults, most(target = 500))
  expect_true(all(is.finite(lavish$interval)))
  expect_lt(lavish$enough, 200)
  expect_equal(predict(fit, lavish$effort, 1:2)$estimate, c(lavish$faults, 0))
  expect_equal(allocate(fit, target = 0)$budget, 0)
  expect_equal(allocate(fit, target = 80)$faults, 80)
})

test_that("an unbounded fit has no ceiling", {
  data <- transform(simulated_effort, count = round(time * execution / 10))
  fit <- quietly(fit_covariates(count ~ execution, data, "geometric"))
  expect_identical(fit_status(fit), "unbounded")
  expect_equal(allocate(fit, target = 1e4)$faults, 1e4)
})

test_that("what cannot be optimised exactly is refused", {
  for (terms in c(
    "1", "sqrt(review)", "execution * review", "I(review > 3)", "time",
    "review + offset(execution / 9)"
  )) {
    other <- quietly(update(fit, reformulate(terms)))
    expect_error(allocate(other, 10), class = "srgm_error_formula")
  }
  for (arguments in list(
    list(), list(budget = 1, target = 1), list(budget = -1), list(target = NA),
    list(9, cost = 0), list(9, cost = 1:3), list(9, cost = c(typo = 1)),
    list(9, lower = 5), list(9, lower = 2, upper = 1), list(9, upper = "most")
  )) {
    expect_error(
      do.call(allocate, c(list(fit), arguments)), class = "srgm_error_argument"
    )
  }
  expect_error(allocate(fit_growth(sweep_months), 9), class = "srgm_error")
})
