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
  offsets <- as.list(attr(recipe$terms, "variables"))[-1][
    attr(recipe$terms, "offset")
  ]
  terms <- c(lapply(recipe$labels[chosen], str2lang), offsets)
  formula <- terms_formula(terms, recipe$formula[[2]])
  covariate_design(eval(formula, search$home %||% globalenv()), search$full$data)
}

#' @param hazard String.
#' @param design List, from `covariate_design()`.
#' @inheritParams search_subsets
#' @noRd
scored_model <- function(hazard, design, search) {
  fit <- covariate_fit(design, hazard, search$survival, search$method)
  list(fit = fit, row = comparison_row(fit, search$holdout))
}
