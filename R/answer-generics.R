#' Faults that remain
#'
#' The number of faults that testing would still find if it went on for ever.
#' It is `Inf` when the model has no finite total or the fit is unbounded (see
#' [fit_status()]); the lower limit of an unbounded fit is still informative.
#'
#' A model's answer takes its curve to be right, and on real projects is usually
#' too low. The figure of [assess()] is the outlook's: see
#' [predict.srgm_outlook()].
#'
#' @param fit An `srgm_fit`.
#' @param ... Arguments of the method, such as `level`: see
#'   [predict.srgm_fit()] for a model, and [predict.srgm_outlook()] for an
#'   outlook.
#' @return A data frame with `estimate`, `lower` and `upper`.
#' @references Meeker, W. Q. and Escobar, L. A. (1995). Teaching about
#'   approximate confidence regions based on maximum likelihood estimation.
#'   *The American Statistician*, 49(1), 48-53.
#' @examples
#' fit <- fit_growth(sweep_months)
#' remaining_faults(fit)
#' remaining_faults(fit, interval = "prediction", dispersion = "pearson")
#' @export
remaining_faults <- function(fit, ...) UseMethod("remaining_faults")

#' @export
remaining_faults.default <- function(fit, ...) {
  no_answer(fit, "remaining_faults")
}

#' Probability of running without a failure
#'
#' The probability that no failure occurs in a mission that starts at the end
#' of the data, under the same use as during the test.
#'
#' @inheritParams remaining_faults
#' @param mission Numeric vector: mission lengths, in the data's time unit.
#' @return A data frame with `mission`, `estimate`, `lower` and `upper`.
#' @references Musa, J. D., Iannino, A. and Okumoto, K. (1987). *Software
#'   Reliability: Measurement, Prediction, Application*. McGraw-Hill.
#' @examples
#' reliability(fit_growth(sweep_months), mission = c(0.1, 0.5, 1))
#' @export
reliability <- function(fit, mission, ...) UseMethod("reliability")

#' @export
reliability.default <- function(fit, mission, ...) no_answer(fit, "reliability")

#' Mean time to the next failure
#'
#' One over the failure intensity at the end of the data. This is the usual
#' "instantaneous" measure: under a model with a finite total there may be no
#' next failure, so the plain expectation of the wait is infinite.
#'
#' @inheritParams remaining_faults
#' @return A data frame with `estimate`, `lower` and `upper`, in the data's time
#'   unit.
#' @inherit reliability references
#' @examples
#' mttf(fit_growth(sweep_months))
#' @export
mttf <- function(fit, ...) UseMethod("mttf")

#' @export
mttf.default <- function(fit, ...) no_answer(fit, "mttf")

#' Further testing needed to reach a target
#'
#' How much longer testing must go on, from the end of the data, to reach a
#' target. The answer is 0 when the target is already met, and `Inf` when the
#' model never meets it.
#'
#' @inheritParams remaining_faults
#' @return A data frame with a row for each target, and its `estimate`, `lower`
#'   and `upper` in the data's time unit.
#' @inherit reliability references
#' @examples
#' fit <- fit_growth(sweep_months)
#' time_to_target(fit, share = c(0.99, 0.9999))
#' time_to_target(fit, intensity = 0.5)
#' time_to_target(fit, reliability = 0.9, mission = 1)
#' @export
time_to_target <- function(fit, ...) UseMethod("time_to_target")

#' @export
time_to_target.default <- function(fit, ...) no_answer(fit, "time_to_target")

#' Test a fit against its data
#'
#' A small p-value says that the model does not describe the data, so that its
#' intervals are too narrow and its estimates may be biased.
#'
#' @inheritParams remaining_faults
#' @param ... Arguments of the method: see [gof_test.srgm_types()].
#' @return An `htest`.
#' @examples
#' gof_test(fit_growth(sweep_months))
#' @export
gof_test <- function(fit, ...) UseMethod("gof_test")

#' @export
gof_test.default <- function(fit, ...) no_answer(fit, "gof_test")

#' @param fit The object that a generic was called on.
#' @param generic String: the generic's name.
#' @noRd
no_answer <- function(fit, generic) {
  check_fit(fit)
  abort_srgm(c(
    "{.fn {generic}} does not apply to a fit of class {.cls {class(fit)[1]}}.",
    i = "Use {.fn predict} on it, or fit a curve with {.fn fit_growth}."
  ), "no_answer")
}
