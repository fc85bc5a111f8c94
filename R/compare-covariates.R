#' Choose a hazard and covariates
#'
#' Given a formula, or data with covariates and no `models`, [compare_models()]
#' fits every hazard of [fit_covariates()] with every subset of the formula's
#' terms, and ranks the results:
#'
#' ```
#' compare_models(data, formula = NULL, hazards = NULL, criterion = "AIC",
#'                weights = NULL, holdout = 2, survival = "product",
#'                method = "newton", combine = "mean", stepwise_above = 6)
#' ```
#'
#' `SSE` is the sum of squared errors of the cumulative counts. `PSSE` is that
#' sum over the last `holdout` intervals, for a model fitted without them. A
#' subset that has an interaction also has the terms within it.
#'
#' With more than `stepwise_above` terms, each hazard starts from no covariates
#' and adds or drops one term at a time for as long as `criterion` improves. The
#' table then holds the models met on the way.
#'
#' `weights` blends criteria as the tool C-SFRAT does. Each is rescaled to run
#' from 0 for the best model to 1 for the worst, and `score` is their weighted
#' mean, or the median of the weighted values. C-SFRAT turns the scale round, so
#' that its best score is the highest. A model that lacks a weighted criterion
#' is not ranked. One very poor model squeezes the others together on its scale,
#' so leave hazards that do not suit the data out of a blend.
#'
#' @section Arguments:
#' \describe{
#'   \item{`data`}{A data frame or [fault_counts()].}
#'   \item{`formula`}{The largest model to try. By default it has every
#'     covariate, less those that are constant or collinear, dates, and
#'     factors with more levels than 20 or half the rows. A warning names them.}
#'   \item{`hazards`}{Character vector: the hazards to try. All by default.}
#'   \item{`criterion`}{String: `"AIC"`, `"BIC"`, `"logLik"`, `"SSE"` or
#'     `"PSSE"`.}
#'   \item{`weights`}{Numeric vector, named by criteria, to rank by a blend.}
#'   \item{`holdout`}{Whole number: the intervals held out for `PSSE`, or 0.}
#'   \item{`survival`, `method`}{Strings, as for [fit_covariates()].}
#'   \item{`combine`}{String: `"mean"` or `"median"`.}
#'   \item{`stepwise_above`}{Whole number, at most 12: the most terms for which
#'     every subset is tried.}
#' }
#' @return The table of [compare_models()], with the further columns `hazard`,
#'   `covariates` and, given weights, `score`. [best_fit()] takes a fit from it.
#' @inherit fit_covariates references
#' @examples
#' ranking <- compare_models(simulated_effort, hazards = c("nb2", "geometric"))
#' ranking
#' best_fit(ranking)
#' compare_models(
#'   simulated_effort, count ~ execution + review,
#'   hazards = "nb2", weights = c(AIC = 2, PSSE = 1)
#' )
#' @name compare_covariates
NULL

covariate_criteria <- c("AIC", "BIC", "logLik", "SSE", "PSSE")

#' @param data A data frame.
#' @param formula A formula, or `NULL`.
#' @param hazards Character vector, or `NULL`.
#' @param criterion,survival,method,combine Strings.
#' @param weights Named numeric vector, or `NULL`.
#' @param holdout,stepwise_above Whole numbers.
#' @param ... Must be empty.
#' @noRd
compare_covariates <- function(data, formula = NULL, hazards = NULL,
                               criterion = "AIC", weights = NULL, holdout = 2,
                               survival = "product", method = "newton",
                               combine = "mean", stepwise_above = 6, ...) {
  check_dots_empty(...)
  if (length(hazards) == 0) hazards <- names(hazard_specs())
  for (hazard in hazards) check_choice(hazard, names(hazard_specs()), "hazards")
  check_choice(combine, c("mean", "median"))
  check_number(stepwise_above, 0, 12, whole = TRUE)
  if (is.null(formula)) {
    data <- counts_only(as_fault_data(data))
    formula <- default_formula(data)
  }
  full <- covariate_design(formula, data)
  smallest <- list(data = full$data, x = full$x[, 0, drop = FALSE])
  check_design(smallest, "geometric")
  aliased <- cpp_covariate_aliased(full$x)
  if (aliased > 0 && aliased < nrow(full$x)) abort_aliased(full$x, aliased)
  warn_uneven(full)
  search <- list(
    full = full, home = environment(formula), hazards = unique(hazards),
    criterion = check_choice(criterion, covariate_criteria),
    survival = check_choice(survival, c("product", "csfrat")),
    method = check_choice(method, c("newton", "ecm")),
    holdout = check_number(holdout, 0, nrow(full$x) - 1, whole = TRUE)
  )
  check_weights(weights, search)
  stepwise <- length(full$recipe$labels) > stepwise_above
  found <- if (stepwise) search_stepwise(search) else search_subsets(search)
  rank_covariate_models(found, criterion, weights, combine)
}

#' @param found List of models, each a list of `fit` and `psse`.
#' @inheritParams compare_covariates
#' @noRd
rank_covariate_models <- function(found, criterion, weights, combine) {
  columns <- covariate_scores(found)
  if (!is.null(weights)) {
    columns$score <- blended_score(columns, weights, combine)
    criterion <- "score"
  }
  fits <- lapply(found, `[[`, "fit")
  comparison <- new_comparison(list2DF(columns), fits, criterion)
  class(comparison) <- c("srgm_subsets", class(comparison))
  comparison
}

#' @export
print.srgm_subsets <- function(x, n = 20, ...) {
  whole <- all(c("rank", "hazard", "covariates", "status") %in% names(x))
  if (!whole || nrow(x) == 0 || is.null(attr(x, "fits"))) return(NextMethod())
  say(paste0(
    format_count(nrow(x), "covariate model"), ", ranked by ",
    attr(x, "criterion")
  ))
  shown <- utils::head(plain_frame(x), n)
  mark <- c(converged = " ", boundary = "b", unbounded = "u", failed = "f")
  rank <- ifelse(is.na(shown$rank), "", shown$rank)
  table <- data.frame(
    rank = paste0(rank, mark[shown$status]), hazard = shown$hazard,
    covariates = gsub(" + ", "+", shown$covariates, fixed = TRUE)
  )
  for (name in intersect(c("logLik", "AIC", "BIC"), names(shown))) {
    table[[name]] <- sprintf("%.2f", shown[[name]])
  }
  scores <- shown[intersect(c("SSE", "PSSE", "score"), names(shown))]
  say_table(cbind(table, scores), 3)
  if (nrow(x) > n) say(paste("... and", nrow(x) - n, "more: use n = Inf."))
  marked <- intersect(names(mark)[-1], shown$status)
  if (length(marked) > 0) {
    key <- toString(paste(mark[marked], "=", marked))
    say(paste0(key, ": see ?fit_status."))
  }
  invisible(x)
}

#' The formula with every covariate that can be estimated
#' @param data Fault counts.
#' @noRd
default_formula <- function(data) {
  kept <- character()
  x <- NULL
  names <- setdiff(names(data), c("time", "count"))
  check_width(length(names))
  for (name in names) {
    columns <- covariate_columns(name, data)
    if (is.null(columns)) next
    aliased <- cpp_covariate_aliased(cbind(x, columns))
    # Past as many columns as intervals, a search can still choose among them.
    if (aliased > 0 && aliased < nrow(data)) next
    kept <- c(kept, name)
    x <- cbind(x, columns)
  }
  if (length(kept) < length(names)) {
    warn_srgm(paste(
      "Left out as constant, collinear or not a measure of effort:",
      "{.field {setdiff(names, kept)}}."
    ), "covariate", covariate = setdiff(names, kept))
  }
  terms_formula(lapply(kept, as.name))
}

#' One covariate's columns, or `NULL` if it is constant or merely names the rows
#' @param name String.
#' @param data Fault counts.
#' @noRd
covariate_columns <- function(name, data) {
  column <- .subset2(data, name)
  values <- length(unique(column))
  if (values < 2) return(NULL)
  if (is.numeric(column)) return(cbind(as.double(column)))
  if (is_date(column) || values > min(nrow(data) / 2, 20)) return(NULL)
  covariate_design(terms_formula(list(as.name(name))), data)$x
}

#' @inheritParams compare_covariates
#' @param search List: the settings of the search.
#' @noRd
check_weights <- function(weights, search) {
  if (!is.null(weights)) {
    check_number(weights, 0, several = TRUE)
    for (name in rlang::names2(weights)) {
      check_choice(name, covariate_criteria, "names(weights)")
    }
    if (sum(weights) == 0 || anyDuplicated(names(weights))) {
      abort_srgm(
        "{.arg weights} needs a positive weight, and each name only once.",
        "argument"
      )
    }
  }
  used <- c(search$criterion, names(weights)[weights > 0])
  if (search$holdout == 0 && "PSSE" %in% used) {
    abort_srgm("Ranking by PSSE needs a {.arg holdout} above 0.", "argument")
  }
}

#' Criteria rescaled from 0 (best) to 1 (worst), weighted and combined
#' @param table List of columns of scores.
#' @inheritParams compare_covariates
#' @noRd
blended_score <- function(table, weights, combine) {
  weights <- weights[weights > 0] / mean(weights[weights > 0])
  table$logLik <- -table$logLik
  merits <- do.call(cbind, lapply(names(weights), function(name) {
    value <- replace(table[[name]], !is.finite(table[[name]]), NA)
    if (all(is.na(value))) return(value)
    gap <- value - min(value, na.rm = TRUE)
    weights[[name]] * (1 - gap / max(gap, 1e-300, na.rm = TRUE))
  }))
  blend <- if (combine == "mean") mean else stats::median
  1 - apply(merits, 1, blend) / blend(weights)
}
