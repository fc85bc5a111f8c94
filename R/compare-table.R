#' Rank a table of scores and attach its fits
#' @param table Data frame with `model`, `status` and the scores.
#' @param fits List of fits, in the order of the rows.
#' @param criterion String: the column to rank by.
#' @noRd
new_comparison <- function(table, fits, criterion) {
  table$model <- make.unique(table$model, sep = " #")
  score <- table[[criterion]] * if (criterion == "logLik") -1 else 1
  score[table$status == "failed"] <- NA
  # Models that are the same curve tie, and then keep their order.
  place <- order(signif(score, 9), table$status != "converged")
  rank <- ifelse(is.na(score[place]), NA_integer_, seq_along(place))
  names(fits) <- table$model
  structure(
    list2DF(c(list(rank = rank), lapply(table, `[`, place))),
    fits = fits[place], criterion = criterion,
    class = c("srgm_comparison", "data.frame")
  )
}

#' @rdname compare_models
#' @param comparison,x,object The result of `compare_models()`.
#' @param model String: a value of the `model` column, or `NULL` for the best.
#' @export
best_fit <- function(comparison, model = NULL) {
  fits <- attr(comparison, "fits")
  if (!inherits(comparison, "srgm_comparison") || is.null(fits)) {
    abort_srgm(
      "{.arg comparison} must be the result of {.fn compare_models}.",
      "argument"
    )
  }
  if (!is.null(model)) return(fits[[check_choice(model, names(fits))]])
  if (all(is.na(comparison$rank))) {
    abort_srgm(
      c("No model could be ranked.", i = "{fits[[1]]$note}"),
      fits[[1]][["obstacle"]] %||% "failed"
    )
  }
  fits[[comparison$model[[which.min(comparison$rank)]]]]
}

#' @rdname compare_models
#' @param n Whole number, or `Inf`: the most models to print or plot.
#' @export
print.srgm_comparison <- function(x, n = 20, ...) {
  fits <- attr(x, "fits")
  if (is.null(fits) || nrow(x) == 0) return(NextMethod())
  say(sprintf(
    "%s, ranked by %s", format_count(nrow(x), "model"), attr(x, "criterion")
  ))
  table <- utils::head(plain_frame(x), n)
  scores <- intersect(c("logLik", "AIC", "BIC"), names(table))
  table[scores] <- lapply(table[scores], sprintf, fmt = "%.2f")
  say_table(table)
  if (nrow(x) > n) say(sprintf("... and %d more: use n = Inf.", nrow(x) - n))
  if (any(table$status != "converged")) {
    say("For the meaning of each status, see ?fit_status.")
  }
  failed <- fits[x$model[x$status == "failed"]]
  notes <- vapply(failed, `[[`, character(1), "note")
  for (note in unique(notes)) {
    say(sprintf(
      "Not ranked (%s): %s", join_words(names(notes)[notes == note]), note
    ))
  }
  invisible(x)
}

#' @rdname compare_models
#' @export
plot.srgm_comparison <- function(x, ...) draw(x, ...)

#' @rdname compare_models
#' @exportS3Method ggplot2::autoplot
autoplot.srgm_comparison <- function(object, # nolint: object_name_linter.
                                     n = 20, ...) {
  check_dots_empty(...)
  best_fit(object)
  criterion <- attr(object, "criterion")
  table <- utils::head(plain_frame(object)[!is.na(object$rank), ], n)
  table$gap <- abs(table[[criterion]] - table[[criterion]][[1]])
  table$model <- factor(table$model, rev(table$model))
  statuses <- c("converged", "boundary", "unbounded")
  ggplot2::ggplot(table, ggplot2::aes(.data$gap, .data$model)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = 0, yend = .data$model), colour = "grey70"
    ) +
    ggplot2::geom_point(
      ggplot2::aes(colour = .data$status, shape = .data$status), size = 2.8
    ) +
    ggplot2::scale_colour_manual(
      values = stats::setNames(series_colours(3)[c(1, 3, 2)], statuses)
    ) +
    ggplot2::scale_shape_manual(
      values = stats::setNames(c(16, 15, 17), statuses)
    ) +
    ggplot2::scale_x_sqrt() +
    theme_srgm() +
    ggplot2::labs(
      title = "Models compared", subtitle = "The best model is at the top",
      x = paste(criterion, "behind the best (square-root scale)"), y = NULL,
      colour = "Status", shape = "Status"
    )
}
