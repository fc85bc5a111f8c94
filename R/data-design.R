max_covariates <- 100

#' Apply a formula to data
#'
#' The result holds `data` (fault counts), `x` and `offset`, and the `recipe`
#' that makes the same columns from a plan. A recipe is plain data: its formula
#' is a bare call, and `constants` has the other values that the call names.
#' @param formula A formula, or a call to `~`.
#' @param data A data frame.
#' @noRd
covariate_design <- function(formula, data) {
  check_formula(formula, data)
  home <- environment(formula) %||% globalenv()
  terms <- formula_terms(formula, data)
  found <- gather_variables(terms, data, home)
  data <- design_data(terms, found$data, home)
  recipe <- new_recipe(terms, data, found$constants)
  design <- if (recipe$plain) {
    c(plain_columns(recipe, data), list(recipe = recipe))
  } else {
    learn_columns(recipe, data, home)
  }
  check_width(ncol(design$x))
  design$data <- data
  design
}

#' @inheritParams covariate_design
#' @noRd
check_formula <- function(formula, data) {
  if (!is.call(formula) || !identical(formula[[1]], quote(`~`))) {
    abort_srgm(c(
      "{.arg formula} must be a formula, not {describe_value(formula)}.",
      i = "Write, for example, {.code count ~ execution + analysis}."
    ), "argument")
  }
  if (missing(data) || !is.data.frame(data)) {
    abort_srgm(c(
      "{.arg data} must be a data frame of counts and covariates.",
      i = "See {.fn fault_counts} and {.fn read_faults}."
    ), "data")
  }
}

#' A formula's terms, with `count` as the default response and `.` expanded
#' @inheritParams covariate_design
#' @noRd
formula_terms <- function(formula, data) {
  response <- if (length(formula) == 3) formula[[2]] else quote(count)
  formula <- call("~", response, formula[[length(formula)]])
  if (!any(all.vars(formula) == ".")) return(stats::terms.formula(formula))
  others <- !names(data) %in% c("time", "count", all.vars(response))
  if (!any(others)) {
    formula <- do.call(substitute, list(formula, list(. = 1)))
  }
  stats::terms.formula(
    formula, data = plain_frame(data)[others], simplify = TRUE
  )
}

#' Find the variables that are not columns
#'
#' A vector with a value for each row becomes a column, and any other value a
#' constant. `T`, `F` and functions such as `C` never stand in for a column.
#' @param terms A `terms` object.
#' @param data A data frame.
#' @param home Environment: that of the formula.
#' @noRd
gather_variables <- function(terms, data, home) {
  constants <- list()
  names <- all.vars(terms)
  for (name in names[!names %in% c(names(data), "time")]) {
    value <- if (!name %in% c("T", "F")) get0(name, home)
    if (is.null(value) || !is.atomic(value)) abort_absent(name, data)
    if (length(value) == nrow(data)) {
      data[[name]] <- value
    } else {
      constants[[name]] <- value
    }
  }
  if (length(constants) > 0) {
    for (variable in as.list(attr(terms, "variables"))[-1]) {
      used <- all.vars(variable)
      if (all(used %in% names(constants))) abort_absent(used, data)
    }
  }
  list(data = data, constants = constants)
}

#' @param names Character vector: the columns that were not found.
#' @param data A data frame.
#' @param arg String: the argument that held it.
#' @noRd
abort_absent <- function(names, data, arg = "data") {
  abort_srgm(c(
    "{.arg {arg}} is missing {cli::qty(names)}the column{?s} {.field {names}}.",
    i = "It has {.field {names(data)}}. Check the spelling."
  ), "covariate", covariate = names)
}

#' The data as fault counts whose `count` is the formula's response
#'
#' An unused column stays, for `update()`, unless it could not be a covariate.
#' @inheritParams gather_variables
#' @noRd
design_data <- function(terms, data, home) {
  response <- terms[[2]]
  if (any(all.vars(terms[[3]]) %in% c("count", all.vars(response)))) {
    abort_srgm(
      "The counts cannot also be a covariate: take them off the right side.",
      "covariate"
    )
  }
  if (!identical(response, quote(count))) {
    data[["count"]] <- check_counts(in_formula(eval(response, data, home)))
  }
  if (is.null(.subset2(data, "time"))) data[["time"]] <- seq_len(nrow(data))
  complete <- vapply(unclass(data), function(column) {
    is.atomic(column) && is.null(dim(column)) && !anyNA(column) &&
      !any(is.infinite(column))
  }, NA)
  if (!all(complete)) {
    data <- data[complete | names(data) %in% c("time", all.vars(terms))]
  }
  counts_only(as_fault_data(data))
}

#' Evaluate part of a user's formula, and class any error
#' @param expr An expression.
#' @noRd
in_formula <- function(expr) {
  # What warns here gives a value that is then refused with its row.
  tryCatch(suppressWarnings(expr), error = function(e) {
    abort_srgm(c(
      "The formula cannot be applied to these rows.",
      x = "{conditionMessage(e)}"
    ), "covariate")
  })
}

#' How to make covariate columns. `plain` marks a sum of numeric columns.
#' @param terms A `terms` object.
#' @param data Fault counts.
#' @param constants Named list of vectors.
#' @noRd
new_recipe <- function(terms, data, constants) {
  labels <- attr(terms, "term.labels")
  variables <- all.vars(terms[[3]])
  variables <- variables[!variables %in% names(constants)]
  response <- terms[[2]]
  if (any(all.vars(response) == "count")) response <- quote(count)
  plain <- is.null(attr(terms, "offset"))
  if (plain && !identical(labels, variables)) {
    parsed <- lapply(labels, str2lang)
    variables <- unique(unlist(lapply(parsed, all.vars)))
    variables <- as.character(setdiff(variables, names(constants)))
    plain <- all(vapply(parsed, is.name, NA))
  }
  list(
    formula = call("~", response, terms[[3]]), labels = labels,
    variables = variables, constants = constants, assign = seq_along(labels),
    plain = plain && all(vapply(.subset(data, variables), is.numeric, NA))
  )
}

#' A recipe's formula, in an environment that holds its constants
#' @param recipe List: see `covariate_design()`.
#' @noRd
recipe_formula <- function(recipe) {
  eval(recipe$formula, list2env(recipe$constants, parent = globalenv()))
}

#' The columns of a plain recipe, made without a model frame for speed
#' @inheritParams recipe_formula
#' @param data A data frame.
#' @noRd
plain_columns <- function(recipe, data) {
  rows <- .row_names_info(data, 2L)
  x <- as.double(unlist(.subset(data, recipe$variables), use.names = FALSE))
  dim(x) <- c(rows, length(recipe$labels))
  dimnames(x) <- list(NULL, recipe$labels)
  list(x = x, offset = numeric(rows))
}

#' The columns of any recipe, which also learns factor levels and the like
#' @inheritParams plain_columns
#' @param home Environment: where the formula's functions are.
#' @noRd
learn_columns <- function(recipe, data, home) {
  terms <- stats::terms(eval(recipe$formula[-2], home))
  # The hazard's scale plays the part of an intercept.
  attr(terms, "intercept") <- 1L
  frame <- in_formula(stats::model.frame(
    terms, plain_frame(data),
    na.action = stats::na.pass, drop.unused.levels = TRUE
  ))
  recipe$terms <- attr(frame, "terms")
  recipe$levels <- stats::.getXlevels(recipe$terms, frame)
  for (name in names(recipe$levels)) {
    if (length(recipe$levels[[name]]) < 2) abort_constant(name)
    check_width(length(recipe$levels[[name]]) - 1)
  }
  design <- frame_columns(recipe, frame)
  recipe[c("assign", "contrasts")] <- design[c("assign", "contrasts")]
  environment(recipe$terms) <- NULL
  list(x = design$x, offset = design$offset, recipe = recipe)
}

#' @inheritParams recipe_formula
#' @param frame A model frame.
#' @noRd
frame_columns <- function(recipe, frame) {
  full <- in_formula(stats::model.matrix(
    attr(frame, "terms"), frame, contrasts.arg = recipe$contrasts
  ))
  x <- full[, -1, drop = FALSE]
  rownames(x) <- NULL
  offset <- as.double(stats::model.offset(frame) %||% numeric(nrow(x)))
  check_finite_columns(cbind(x, "the offset" = offset))
  list(
    x = x, offset = offset, assign = attr(full, "assign")[-1],
    contrasts = attr(full, "contrasts")
  )
}

#' @param x Numeric matrix with column names.
#' @noRd
check_finite_columns <- function(x) {
  for (j in which(colSums(!is.finite(x)) > 0)) {
    refuse_row(
      !is.finite(x[, j]), x[, j], colnames(x)[[j]],
      "A covariate needs a finite value in every interval."
    )
  }
}

#' @param width Whole number: the columns of covariates.
#' @noRd
check_width <- function(width) {
  if (width <= max_covariates) return(invisible())
  abort_srgm(c(
    "The formula needs {width} coefficients; the limit is {max_covariates}.",
    i = "Use fewer covariates, or merge the levels of a factor."
  ), "limit")
}

#' @param name String: a covariate.
#' @noRd
abort_constant <- function(name) {
  abort_srgm(c(
    "The covariate {.field {name}} is constant, so its effect is unknown.",
    i = "Take it out of the formula."
  ), "covariate", covariate = name)
}

#' Refuse a covariate that those before it determine
#' @param x Numeric matrix with column names.
#' @param column Whole number: the first such column.
#' @noRd
abort_aliased <- function(x, column) {
  name <- colnames(x)[[column]]
  x <- x[, seq_len(column), drop = FALSE]
  x <- scale(sweep(x, 2, pmax(apply(abs(x), 2, max), 1e-300), "/"), TRUE, FALSE)
  size <- sqrt(colMeans(x^2))
  if (column == 1 || size[[column]] <= 1e-10) abort_constant(name)
  weights <- qr.coef(qr(x[, -column, drop = FALSE]), x[, column])
  others <- colnames(x)[which(abs(weights) * size[-column] > 1e-4 * size[name])]
  abort_srgm(c(
    "The covariate {.field {name}} is collinear with {.field {others}}.",
    i = "Their effects cannot be told apart: take one out of the formula."
  ), "covariate", covariate = c(name, others))
}
