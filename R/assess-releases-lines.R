#' The findings, in plain words
#' @param fit An `srgm_releases`.
#' @param table Data frame from `release_overview()`, with limits.
#' @param ahead Data frame: the forecast for each release and the total.
#' @param span String: its length, such as `"next 6 months"`.
#' @noRd
release_lines <- function(fit, table, ahead, span) {
  total <- table[nrow(table), ]
  parts <- table[-nrow(table), ]
  found <- parts$known + parts$masked
  failed <- releases_with(fit, "failed")
  c(
    worst_release_line(parts),
    total_left_line(total, parts),
    busiest_release_line(ahead[-nrow(ahead), ], span),
    paste0(
      sprintf(
        "Release %s has had the most faults so far: %s",
        parts$release[[which.max(found)]], format_number(round(max(found)))
      ),
      if (total$masked > 0) {
        sprintf(
          ", with its share of the %s of faults that name no single release",
          format_percent(total$masked / sum(found), 2)
        )
      }, "."
    ),
    if (length(failed) > 0) {
      paste0("There is too little data to judge ", list_releases(failed), ".")
    }
  )
}

#' Faults in words: "about 12 (95% interval 3 to 30)"
#' @param row Data frame of one row, with `lower` and `upper`.
#' @param estimate Number.
#' @noRd
describe_left <- function(row, estimate = row$remaining) {
  limits <- if (is.finite(row$upper)) {
    paste("95% interval", format_interval(round(row$lower), round(row$upper)))
  } else if (isTRUE(row$lower >= 1)) {
    paste0("at least ", format_number(round(row$lower)), "; no upper limit")
  } else {
    "no upper limit yet"
  }
  sprintf("about %s (%s)", format_number(round(estimate)), limits)
}

#' @param ahead Data frame: the forecast for each release.
#' @inheritParams release_lines
#' @noRd
busiest_release_line <- function(ahead, span) {
  busiest <- ahead[which.max(ahead$estimate), ]
  if (!isTRUE(busiest$estimate >= 0.5)) return(NULL)
  sprintf(
    "In the %s, expect the most faults from release %s: %s.", span,
    busiest$release, describe_left(busiest, busiest$estimate)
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
  left <- if (is.finite(total$remaining)) {
    describe_left(total)
  } else {
    paste(
      "no estimate, but", format_number(round(total$lower)),
      "or more if the fitted curves hold"
    )
  }
  sprintf(
    "Faults left in all releases %s, each on its own curve: %s.", scope, left
  )
}
