#' Residuals of counts against their Poisson means
#' @param count,mean Numeric vectors.
#' @param type String: `"pearson"`, `"deviance"` or `"response"`.
#' @noRd
count_residuals <- function(count, mean, type) {
  gap <- count - mean
  switch(check_choice(type, c("pearson", "deviance", "response")),
    response = gap,
    pearson = ifelse(gap == 0, 0, gap / sqrt(mean)),
    deviance = sign(gap) * sqrt(2 * pmax(
      0, ifelse(count > 0, count * log(count / mean), 0) - gap
    ))
  )
}

#' The Pearson dispersion, or `NA` without residual degrees of freedom
#' @param count,mean Numeric vectors.
#' @param df Whole number: the parameters estimated.
#' @noRd
pearson_dispersion <- function(count, mean, df) {
  if (length(count) <= df) return(NA_real_)
  sum(count_residuals(count, mean, "pearson")^2) / (length(count) - df)
}

#' The factor by which to scale variances
#' @param dispersion The user's argument: a number, or `"pearson"`.
#' @param pearson Number: the fit's Pearson dispersion, evaluated if needed.
#' @noRd
resolve_dispersion <- function(dispersion, pearson) {
  if (!is.character(dispersion)) return(check_number(dispersion, 1))
  check_choice(dispersion, "pearson")
  if (is.finite(pearson)) max(1, pearson) else 1
}

#' The normal quantile for a two-sided interval
#' @param level Number: the confidence level.
#' @noRd
normal_quantile <- function(level) stats::qnorm((1 + level) / 2)

#' Turn confidence limits for a mean into prediction limits for a count
#'
#' The count is Poisson (negative binomial when `dispersion` is above 1), mixed
#' over a law for its mean that is two-piece normal in the cube root and has
#' the given limits as quantiles.
#' @param answer Data frame with `estimate`, `lower` and `upper`.
#' @param level Number: the level of both intervals.
#' @param dispersion Number: variance over mean.
#' @return `answer`, with whole-number limits.
#' @noRd
prediction_limits <- function(answer, level, dispersion = 1) {
  score <- stats::qnorm(stats::ppoints(400)) / normal_quantile(level)
  limits <- mapply(function(estimate, lower, upper) {
    if (anyNA(c(estimate, lower, upper))) return(c(NA_real_, NA_real_))
    if (is.infinite(estimate)) return(c(floor(lower), Inf))
    centre <- estimate^(1 / 3)
    spread <- ifelse(score < 0, lower, upper)^(1 / 3) - centre
    means <- pmax((centre + abs(score) * spread)^3, 1e-300)
    tails <- (1 + c(-1, 1) * level) / 2
    c(
      mixture_quantile(tails[[1]], means, dispersion),
      if (upper > 1e12) upper else
        mixture_quantile(tails[[2]], means, dispersion)
    )
  }, answer$estimate, answer$lower, answer$upper)
  answer$lower <- limits[1, ]
  answer$upper <- limits[2, ]
  answer
}

#' A quantile of an equal mixture of count distributions
#' @param p Number: the probability.
#' @param means Numeric vector: the components' means.
#' @param dispersion Number: variance over mean.
#' @noRd
mixture_quantile <- function(p, means, dispersion) {
  guess <- stats::quantile(means, p, names = FALSE, type = 1)
  if (guess > 1e12) return(guess)
  means <- pmin(means, 1e15)
  reached <- function(k) {
    if (dispersion == 1) return(mean(stats::ppois(k, means)) >= p)
    mean(stats::pnbinom(k, means / (dispersion - 1), 1 / dispersion)) >= p
  }
  low <- -1
  high <- ceiling(guess) + 1
  while (!reached(high)) high <- 2 * high
  while (high - low > 1) {
    middle <- floor((low + high) / 2)
    if (reached(middle)) high <- middle else low <- middle
  }
  high
}
