# nolint start: object_name_linter. This is an S3 method.
#' @rdname gof_test
#' @section Growth models:
#' Pearson's chi-squared test. Neighbouring intervals are pooled until each
#' group expects at least 5 faults. Failure times are counted in periods with
#' equal expected counts.
#' @references Pearson, K. (1900). On the criterion that a given system of
#'   deviations from the probable ... can be reasonably supposed to have arisen
#'   from random sampling. *Philosophical Magazine*, 50(302), 157-175.
#' @export
gof_test.srgm_growth <- function(fit, ...) {
  # nolint end
  check_dots_empty(...)
  cells <- growth_cells(fit)
  pooled_chisq_test(
    cells$count, cells$mean, fit$df,
    paste(
      model_field(fit$model, "title"), "model of", describe_faults(fit$data)
    )
  )
}

#' Observed and expected counts; failure times are put into periods
#' @param fit An `srgm_growth`.
#' @noRd
growth_cells <- function(fit) {
  if (!inherits(fit$data, "fault_times")) {
    return(list(count = fit$data$count, mean = fitted(fit)))
  }
  reached <- fitted(fit)
  total <- exp(fit$working[[1]])
  cells <- max(1, min(floor(total / 5.001), ceiling(2 * fit$nobs^0.4)))
  cell <- pmin(pmax(ceiling(reached / total * cells), 1), cells)
  list(count = tabulate(cell, cells), mean = rep(total / cells, cells))
}

#' The Pearson dispersion. Intervals that expect almost nothing are pooled with
#' their neighbours, or one stray fault there would decide it.
#' @param fit An `srgm_growth`.
#' @noRd
growth_dispersion <- function(fit) {
  cells <- growth_cells(fit)
  cells <- pool_counts(cells$count, cells$mean, 0.05)
  pearson_dispersion(cells$count, cells$mean, fit$df)
}

#' Merge neighbouring intervals until each group expects enough
#' @param count,mean Numeric vectors.
#' @param least Number: what a group must expect.
#' @noRd
pool_counts <- function(count, mean, least) {
  if (all(mean >= least)) return(list(count = count, mean = mean))
  group <- integer(length(mean))
  closed <- 0L
  held <- 0
  for (i in seq_along(mean)) {
    group[[i]] <- closed + 1L
    held <- held + mean[[i]]
    if (held >= least) {
      closed <- closed + 1L
      held <- 0
    }
  }
  group <- pmin(group, max(closed, 1L))
  list(count = c(rowsum(count, group)), mean = c(rowsum(mean, group)))
}

#' Pearson's test on counts pooled to expect at least 5 each
#' @param count,mean Numeric vectors.
#' @param df Whole number: the parameters estimated.
#' @param name String: what was tested.
#' @noRd
pooled_chisq_test <- function(count, mean, df, name) {
  cells <- pool_counts(count, mean, 5)
  groups <- length(cells$count)
  if (groups <= df) {
    abort_srgm(c(
      "There are too few faults to test this fit.",
      x = "{groups} group{?s} expect{?s/} 5 faults; it takes {df + 1}."
    ), "too_few")
  }
  statistic <- sum((cells$count - cells$mean)^2 / cells$mean)
  structure(list(
    statistic = c("X-squared" = statistic), parameter = c(df = groups - df),
    p.value = stats::pchisq(statistic, groups - df, lower.tail = FALSE),
    method = "Pearson's chi-squared test of fit", data.name = name,
    observed = cells$count, expected = cells$mean
  ), class = "htest")
}
