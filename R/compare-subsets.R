#' Fit every hazard with every subset of terms
#' @param search List: the settings of the search.
#' @return A list of models, each a list of `fit` and `row`.
#' @noRd
search_subsets <- function(search) {
  size <- length(search$full$recipe$labels)
  subsets <- lapply(seq_len(2^size) - 1, function(code) {
    which(code %/% 2^(seq_len(size) - 1) %% 2 == 1)
  })
  subsets <- Filter(hierarchy_test(search), subsets[order(lengths(subsets))])
  found <- vector("list", length(subsets))
  cli::cli_progress_bar("Fitting covariate models", total = length(subsets))
  for (i in seq_along(subsets)) {
    design <- subset_design(search, subsets[[i]])
    found[[i]] <- lapply(search$hazards, scored_model, design, search)
    cli::cli_progress_update()
  }
  unlist(found, recursive = FALSE)
}

#' For each hazard, add or drop one term at a time while the criterion improves
#' @inheritParams search_subsets
#' @noRd
search_stepwise <- function(search) {
  inform_srgm(paste(
    "With {length(search$full$recipe$labels)} terms the search is stepwise, by",
    "{search$criterion}, so it may miss the best subset."
  ), "stepwise")
  found <- list()
  cli::cli_progress_bar("Stepwise search", total = length(search$hazards))
  for (hazard in search$hazards) {
    found <- c(found, step_terms(hazard, search))
    cli::cli_progress_update()
  }
  found
}

#' @param hazard String.
#' @inheritParams search_subsets
#' @noRd
step_terms <- function(hazard, search) {
  allowed <- hierarchy_test(search)
  sign <- if (search$criterion == "logLik") -1 else 1
  found <- list()
  candidates <- list(integer())
  best <- Inf
  repeat {
    keys <- paste("terms", vapply(candidates, toString, ""))
    for (i in which(!keys %in% names(found))) {
      design <- subset_design(search, candidates[[i]])
      found[[keys[[i]]]] <- scored_model(hazard, design, search)
    }
    scores <- vapply(found[keys], function(model) {
      min(sign * model$row[[search$criterion]], 1e300, na.rm = TRUE)
    }, numeric(1))
    if (min(scores, Inf) >= best) return(found)
    best <- min(scores)
    chosen <- candidates[[which.min(scores)]]
    candidates <- lapply(seq_along(search$full$recipe$labels), function(term) {
      if (term %in% chosen) setdiff(chosen, term) else sort(c(chosen, term))
    })
    candidates <- Filter(allowed, candidates)
  }
}

#' A test of whether a subset holds every term within its interactions
#' @inheritParams search_subsets
#' @noRd
hierarchy_test <- function(search) {
  factors <- attr(search$full$recipe$terms, "factors") > 0
  if (length(factors) == 0) return(function(chosen) TRUE)
  within <- crossprod(factors) == colSums(factors)
  function(chosen) !any(within[setdiff(seq_len(nrow(within)), chosen), chosen])
}

#' The design with some of the full formula's terms, and all its offsets
#' @inheritParams search_subsets
#' @param chosen Whole numbers: the terms.
#' @noRd
subset_design <- function(search, chosen) {
  recipe <- search$full$recipe
  data <- search$full$data
  if (recipe$plain) {
    variables <- recipe$variables[chosen]
    formula <- terms_formula(lapply(variables, as.name), recipe$formula[[2]])
    return(plain_design(variables, data, formula, recipe$labels[chosen]))
  }
  terms <- lapply(recipe$labels[chosen], str2lang)
  formula <- terms_formula(
    c(terms, formula_offsets(recipe$terms)), recipe$formula[[2]]
  )
  covariate_design(eval(formula, search$home %||% globalenv()), data)
}

#' @param hazard String.
#' @param design List, from `covariate_design()`.
#' @inheritParams search_subsets
#' @noRd
scored_model <- function(hazard, design, search) {
  fit <- covariate_fit(design, hazard, search$survival, search$method)
  list(fit = fit, row = covariate_row(fit, search$holdout))
}

#' A fit's row of a comparison
#' @param fit An `srgm_covariates`, or its plain list.
#' @param holdout Whole number.
#' @noRd
covariate_row <- function(fit, holdout) {
  fit <- unclass(fit)
  usable <- fit$status != "failed"
  deviance <- -2 * fit$loglik
  list(
    model = covariate_model_name(fit), status = fit$status, df = fit$df,
    logLik = fit$loglik, AIC = deviance + 2 * fit$df,
    BIC = deviance + log(fit$nobs) * fit$df,
    SSE = if (usable) cumulative_sse(fit) else NA_real_,
    PSSE = if (usable && holdout > 0) covariate_psse(fit, holdout) else NA_real_
  )
}

# nolint start: object_name_linter. This is an S3 method.
#' @export
comparison_row.srgm_covariates <- function(fit, holdout) {
  # nolint end
  covariate_row(fit, holdout)
}

#' Squared errors over the last intervals of a model fitted without them
#' @inheritParams covariate_row
#' @noRd
covariate_psse <- function(fit, holdout) {
  kept <- fit$nobs - holdout
  early <- fit$problem
  early$count <- early$count[seq_len(kept)]
  if (kept < fit$df || sum(early$count) == 0) return(NA_real_)
  refit <- cpp_covariate_fit(early, fit$method == "ecm", numeric())
  if (refit$status == "failed") return(NA_real_)
  held <- kept + seq_len(holdout)
  queries <- covariate_queries("faults", held, 1)
  forecast <- exp(cpp_covariate_values(early, refit$point, queries)$value)
  error <- sum((forecast - cumsum(fit$problem$count)[held])^2)
  if (is.na(error)) Inf else error
}
