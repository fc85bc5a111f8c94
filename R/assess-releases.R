#' The release section of an assessment
#'
#' Intervals are for the counts themselves, and are scaled by the dispersion.
#' @param data A `release_counts`.
#' @return An `srgm_view`, or `NULL` without two releases and some faults.
#' @noRd
view_releases <- function(data) {
  if (!inherits(data, "release_counts")) return(NULL)
  if (length(attr(data, "released")) < 2 || sum(data$count) == 0) return(NULL)
  fit <- choose_release_fit(checked_releases(data))
  if (fit$status == "failed") {
    lines <- c("The releases cannot be compared.", fit$note)
    return(new_view("releases", "Releases", lines, data = fit$data))
  }
  method <- if (nrow(fit$releases) > 25) "wald" else "profile"
  left <- quietly(remaining_faults(
    fit, 0.95, "prediction", method,
    dispersion = "pearson"
  ))
  table <- cbind(release_overview(fit), left[c("lower", "upper")])
  new_view(
    "releases", "Releases", release_lines(fit, table), release_code(fit, method),
    data = fit$data, fit = fit, table = table, remaining = left
  )
}

#' The best of a few release models that suit tracker data
#'
#' Fewer releases without an estimate come first, then the lower quasi-BIC.
#' @param checked List from `checked_releases()`.
#' @noRd
choose_release_fit <- function(checked) {
  fits <- list(
    releases_fit(checked, "weibull", shared_shape = TRUE),
    releases_fit(checked, "go"),
    releases_fit(checked, "weibull")
  )
  usable <- Filter(function(fit) fit$status != "failed", fits)
  if (length(usable) == 0) return(fits[[2]])
  spread <- vapply(usable, release_dispersion, 0)
  spread <- if (all(is.na(spread))) 1 else max(1, min(spread, na.rm = TRUE))
  score <- vapply(usable, function(fit) {
    fit$df * log(sum(fit$count)) - 2 * fit$loglik / spread
  }, 0)
  irregular <- vapply(usable, function(fit) sum(fit$states > 1), 0)
  usable[[order(irregular, score)[[1]]]]
}

#' @param fit An `srgm_releases`.
#' @param method String: the method of the intervals.
#' @noRd
release_code <- function(fit, method) {
  c(
    sprintf(
      "fit <- fit_releases(releases, \"%s\", shared_shape = %s)",
      fit$releases$model[[1]], fit$problem$shared_shape
    ),
    sprintf(paste0(
      "remaining_faults(fit, interval = \"prediction\", method = \"%s\",\n",
      "  dispersion = \"pearson\")"
    ), method),
    "plot(fit)"
  )
}

#' The findings, in plain words
#' @param fit An `srgm_releases`.
#' @param table Data frame from `release_overview()`, with limits.
#' @noRd
release_lines <- function(fit, table) {
  total <- table[nrow(table), ]
  parts <- table[-nrow(table), ]
  found <- parts$known + parts$masked
  failed <- releases_with(fit, "failed")
  rate <- parts[which.max(parts$intensity), ]
  c(
    worst_release_line(parts),
    total_left_line(total, parts),
    sprintf(
      paste(
        "Release %s has had the most faults so far (about %s). Release %s has",
        "the highest rate now: %s per %s."
      ),
      parts$release[[which.max(found)]], format_number(round(max(found))),
      rate$release, format_number(rate$intensity, 2),
      time_unit(fit$data)
    )[nrow(rate) > 0],
    if (length(failed) > 0) {
      paste0("There is too little data to judge ", list_releases(failed), ".")
    },
    if (total$masked >= 0.5) {
      sprintf(
        paste(
          "%s of the faults could belong to more than one release; the model",
          "shares them out."
        ),
        format_percent(total$masked / sum(found), 2)
      )
    }
  )
}

#' Remaining faults in words: "about 12 (95% interval 3 to 30)"
#' @param row Data frame of one row, with `remaining`, `lower` and `upper`.
#' @noRd
describe_left <- function(row) {
  sprintf(
    "about %s (95%% interval %s)", format_number(round(row$remaining)),
    format_interval(round(row$lower), round(row$upper))
  )
}

#' @param parts Data frame: the releases' rows of the table.
#' @noRd
worst_release_line <- function(parts) {
  rising <- parts[parts$status == "unbounded", ]
  settled <- parts[is.finite(parts$remaining), ]
  worst <- settled[which.max(settled$remaining), ]
  if (nrow(rising) == 0) {
    if (!isTRUE(worst$remaining >= 0.5)) {
      return("No release is expected to have a fault left.")
    }
    return(sprintf(
      "Release %s has the most faults left: %s.", worst$release,
      describe_left(worst)
    ))
  }
  paste0(
    "Fault discovery has not levelled off in ", list_releases(rising$release),
    ", so the faults left there have no upper limit yet.",
    if (isTRUE(worst$remaining >= 0.5)) {
      sprintf(
        " Of the rest, release %s has the most left: %s.", worst$release,
        describe_left(worst)
      )
    }
  )
}

#' @param total,parts Data frames: the total's row of the table, and the others.
#' @noRd
total_left_line <- function(total, parts) {
  scope <- if (anyNA(parts$remaining)) "that can be judged" else "together"
  paste0("Faults left in all releases ", scope, ": ", if (total$remaining < Inf) {
    describe_left(total)
  } else {
    paste("at least", format_number(round(total$lower)), "(the lower 95% limit)")
  }, ".")
}

# nolint start: object_name_linter, object_length_linter. These are S3 methods.
#' @export
view_tables.srgm_view_releases <- function(view) {
  if (is.null(view[["fit"]])) return(list())
  table <- view$table
  releases <- view$fit$releases
  start <- start_dates(view$data, releases$start) %||% signif(releases$start, 4)
  summary <- data.frame(
    table$release, c(format(start), ""), table$known, round(table$masked, 1),
    round_rates(table$intensity), round(table$remaining, 1),
    ifelse(
      is.na(table$upper), "",
      format_interval(round(table$lower), round(table$upper))
    ),
    table$status
  )
  names(summary) <- c(
    "Release", "Start", "Own faults", "Share of masked faults",
    paste("Faults per", time_unit(view$data), "now"), "Faults left",
    "95% interval", "Status"
  )
  tables <- list(summary)
  names(tables) <- paste("Releases, under", describe_release_curves(view$fit))
  noted <- nzchar(releases$note)
  if (any(noted)) {
    tables[["Notes on single releases"]] <- data.frame(
      Release = releases$release[noted], Note = releases$note[noted]
    )
  }
  tables
}

#' @export
view_plots.srgm_view_releases <- function(view) {
  # nolint end
  plots <- list(
    "Faults in each interval, by release" = ggplot2::autoplot(view$data)
  )
  if (is.null(view[["fit"]])) return(plots)
  c(list(
    "Faults remaining in each release" = plot_remaining(view$remaining, 0.95),
    "Cumulative faults and the fitted curve of each release" =
      ggplot2::autoplot(view$fit, dispersion = "pearson")
  ), plots)
}
