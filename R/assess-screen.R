# The first screen: what the printout, the report and the app all begin with.

screen_height <- 15

# The label of each view's row, in the order in which they are shown.
screen_labels <- c(
  readiness = "Decision", trend = "Trend", change = "Surprise",
  forecast = "Next", types = "Severe", remaining = "Left", backlog = "Open",
  effort = "Effort", phases = "Phases", leakage = "Leakage"
)

# The order in which rows get their room: the main ones, and then the others.
screen_ranks <- list(
  c("Caution", "Decision", "Next", "Left", "Curve", "Open", "Failed", "Report"),
  c("Phases", "Leakage", "Trend", "Surprise", "Severe", "Effort", "Notes")
)

#' The findings of the first screen: a list of sentences, named by their labels
#' @param x An `srgm_assessment`.
#' @noRd
screen_rows <- function(x) {
  rows <- lapply(screen_views(x), `[[`, "lines")
  names(rows) <- screen_labels[names(rows)]
  curve <- x$views$remaining[["curve"]]
  if (!is.null(curve)) {
    rows <- append(rows, list(Curve = curve), match("Left", names(rows)))
  }
  rows[lengths(rows) > 0]
}

#' The views that have a row on the first screen
#' @inheritParams screen_rows
#' @noRd
screen_views <- function(x) {
  idle <- c(
    trend = identical(x$views$trend$headline, "unknown"),
    change = !isTRUE(x$views$change$last_period$surprise),
    types = is.null(x$outlook[["severe"]])
  )
  shown <- setdiff(names(screen_labels), names(which(idle)))
  x$views[intersect(shown, names(x$views))]
}

#' The project and its data, in a sentence
#' @inheritParams screen_rows
#' @noRd
assessment_heading <- function(x) {
  if (is.null(x[["data"]])) return(paste("Assessment of", x$name))
  paste0(shorten(x$name, 60), ": ", describe_faults(x$data))
}

#' The printout, as lines of text
#' @inheritParams screen_rows
#' @noRd
screen_text <- function(x) {
  width <- max(min(getOption("width"), 80), 40)
  top <- c(
    wrap_within(assessment_heading(x), width, 2), "",
    wrap_within(x$verdict, width, 2)
  )
  cautions <- as.list(x$cautions)
  if (length(cautions) > 2) {
    more <- format_count(length(cautions) - 1, "more caution")
    cautions <- list(cautions[[1]], paste0("And ", more, ": see summary()."))
  }
  rows <- c(
    stats::setNames(cautions, rep("Caution", length(cautions))), screen_rows(x),
    list(Failed = problem_lines(x), Report = x[["report"]]),
    list(Notes = setdiff(x$notes, x$cautions))
  )
  room <- screen_height - length(top) - 1
  c(
    top, fit_rows(rows[lengths(rows) > 0], width, room),
    shorten("summary() has the details and every note on the data.", width)
  )
}

#' Labelled rows in so many lines
#'
#' Within a rank, each row gets its first sentence, in up to two lines; then a
#' sentence that was cut gets its end; then further sentences join while they
#' fit.
#' @param rows List of character vectors, named from `screen_ranks`.
#' @param width,room Whole numbers: the columns and the lines.
#' @noRd
fit_rows <- function(rows, width, room) {
  steps <- do.call(rbind, lapply(screen_ranks, function(labels) {
    row <- order(match(names(rows), labels), na.last = NA)
    expand.grid(row = row, sentences = 0:min(max(lengths(rows), 0), room))
  }))
  text <- vector("list", length(rows))
  for (step in seq_len(nrow(steps))) {
    i <- steps$row[[step]]
    count <- steps$sentences[[step]]
    sentences <- utils::head(rows[[i]], max(count, 1))
    wanted <- wrap_within(sentences, width - 9, if (count == 0) 2 else Inf)
    if (sum(lengths(text[-i])) + length(wanted) <= room) text[[i]] <- wanted
  }
  unlist(Map(function(label, lines) {
    margin <- format(c(label, character(length(lines))), width = 9)
    paste0(margin[seq_along(lines)], lines)
  }, names(rows), text), use.names = FALSE)
}

#' Sentences as one wrapped paragraph, cut short if it takes too many lines
#' @param text Character vector.
#' @param width,most Numbers: the columns and the lines.
#' @noRd
wrap_within <- function(text, width, most) {
  lines <- strwrap(gsub("\\s+", " ", paste(text, collapse = " ")), width + 1)
  if (length(lines) > most) {
    lines[[most]] <- paste(lines[most + 0:1], collapse = " ")
  }
  shorten(utils::head(lines, min(most, length(lines))), width)
}

#' Text cut to a width, with dots where it was cut
#' @param text Character vector.
#' @param width Whole number.
#' @noRd
shorten <- function(text, width) {
  long <- nchar(text, "width") > width
  cut <- sub(" \\S{0,15}$", "", strtrim(text[long], width - 3))
  replace(text, long, paste0(sub("[.,;:]+$", "", cut), "..."))
}
