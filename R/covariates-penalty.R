#' Ridge and lasso penalties for many covariates
#'
#' With `penalty`, [fit_covariates()] maximises the log-likelihood less a charge
#' on the effects. A `"ridge"` shrinks them all, and shares an effect among
#' covariates that move together: use it to forecast. A `"lasso"` sets some to
#' exactly 0: use it for a short list of the covariates that matter.
#'
#' Let \eqn{z_j} be a coefficient times its covariate's standard deviation, so
#' that units do not matter. The ridge charges \eqn{\lambda \sum z_j^2 / 2} and
#' the lasso \eqn{\lambda \sum |z_j|}. `omega` and the hazard are free.
#' Coefficients are reported in the covariates' own units, and `logLik()` leaves
#' out the charge. The search follows one maximum as the weight falls. Under a
#' hazard without a free scale it may fail, or miss a higher one, when a
#' covariate or offset lies far from 0: centre it, or use `"geometric"`.
#'
#' @section Choosing the weight:
#' Without `lambda`, up to 40 weights are tried, from one that leaves no effect
#' downwards, and the least AIC corrected for few intervals wins. It counts
#' *effective* parameters: for the lasso the effects that are not 0, and for the
#' ridge the share of each effect that the data rather than the penalty decide.
#' `AIC()`, `BIC()` and [compare_models()] count the same. Counts that vary more
#' than Poisson counts make the choice too lenient: use `family = "negbin"`.
#'
#' The fit holds the weight as `lambda`, and the weights tried as `path`: a data
#' frame of `lambda`, `df`, `gap` (the corrected AIC above the least) and the
#' matrix `effects`. Backtests choose the weight again from their own data.
#'
#' @section No intervals:
#' A penalised fit gives estimates and forecasts alone. Its standard errors and
#' limits are `NA`, with a warning when limits are asked for, and [readiness()]
#' and `anova()` refuse it. Shrinking buys a smaller error with a bias of
#' unknown size, so limits from the penalised likelihood miss the largest
#' effects most of the time. For limits, fit without a penalty; those of
#' covariates that a lasso picked from the same data are still somewhat narrow.
#' @references Hoerl, A. E. and Kennard, R. W. (1970). Ridge regression: biased
#'   estimation for nonorthogonal problems. *Technometrics*, 12(1), 55-67.
#'
#'   Tibshirani, R. (1996). Regression shrinkage and selection via the lasso.
#'   *Journal of the Royal Statistical Society B*, 58(1), 267-288.
#' @examples
#' lasso <- fit_covariates(count ~ ., simulated_effort, penalty = "lasso")
#' lasso
#' head(lasso$path)
#' coef(update(lasso, penalty = "ridge"))
#' @name covariate_penalties
NULL

#' The penalty's `kind` and any given `lambda`; `NULL` without one
#' @inheritParams fit_covariates
#' @param x Numeric matrix: the covariates.
#' @noRd
check_penalty <- function(penalty, lambda, method, x) {
  if (check_choice(penalty, c("none", "ridge", "lasso")) == "none") {
    if (is.null(lambda)) return(NULL)
    abort_srgm(c(
      "{.arg lambda} needs a {.arg penalty}.",
      i = "Choose {.val ridge} or {.val lasso}, or set {.code lambda = NULL}."
    ), "argument")
  }
  if (!is.null(lambda)) check_number(lambda, 0, open = TRUE)
  if (method == "ecm" || ncol(x) == 0) {
    abort_srgm(
      "A penalty needs covariates, and {.code method = \"newton\"}.", "argument"
    )
  }
  for (name in colnames(x)) {
    if (all(x[, name] == x[1, name])) abort_constant(name)
  }
  list(kind = penalty, lambda = lambda)
}

#' The engine's result for a penalised problem
#' @param problem List: see `covariate_fit()`.
#' @param penalty List from `check_penalty()`.
#' @noRd
penalised_fit <- function(problem, penalty) {
  lasso <- penalty$kind == "lasso"
  fit <- cpp_covariate_penalised(problem, lasso, penalty$lambda %||% NA_real_)
  steps <- fit$path
  score <- steps[, 3]
  fit$path <- data.frame(
    lambda = steps[, 1], df = steps[, 2], gap = score - min(score, Inf)
  )
  fit$path$effects <- steps[, -(1:3), drop = FALSE]
  colnames(fit$path$effects) <- colnames(problem$x)
  fit$penalty <- penalty
  fit
}

#' The line of a printout that gives the penalty, if there is one
#' @param fit An `srgm_covariates`.
#' @noRd
describe_penalty <- function(fit) {
  penalty <- fit[["penalty"]]
  if (is.null(penalty) || fit$status == "failed") return(NULL)
  sprintf(
    "Penalty: %s, lambda = %s%s; %s effective parameters", penalty$kind,
    format_number(fit$lambda), if (is.null(penalty$lambda)) " (chosen)" else "",
    format_number(fit$df)
  )
}

#' @inheritParams describe_penalty
#' @noRd
refuse_penalised_limits <- function(fit) {
  if (!is_penalised(fit)) return(invisible())
  abort_srgm(c(
    "This needs the uncertainty of the fit, which a penalty hides.",
    i = "Fit fewer covariates without a penalty."
  ), "no_answer")
}

#' @param ... `srgm_covariates` fits.
#' @noRd
refuse_penalised_test <- function(...) {
  if (!any(vapply(list(...), is_penalised, NA))) return(invisible())
  abort_srgm(c(
    "A likelihood-ratio test does not hold for a penalised fit.",
    i = "Rank the fits with {.fn compare_models}."
  ), "no_answer")
}
