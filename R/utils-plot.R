# The colour-blind-safe palette of Okabe and Ito, darkest first.
srgm_colours <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73",
  purple = "#CC79A7", orange = "#E69F00", sky = "#56B4E9", grey = "#4D4D4D"
)

#' Colours for `n` series
#' @param n Whole number.
#' @noRd
series_colours <- function(n) {
  if (n > length(srgm_colours)) return(grDevices::hcl.colors(n + 1)[seq_len(n)])
  unname(srgm_colours[seq_len(n)])
}

#' The look of every plot
#' @noRd
theme_srgm <- function() {
  ggplot2::theme_minimal(base_size = 12) +
    ggplot2::theme(
      legend.position = "bottom",
      panel.grid.minor = ggplot2::element_blank(),
      plot.title = ggplot2::element_text(face = "bold", size = 13),
      plot.title.position = "plot",
      plot.subtitle = ggplot2::element_text(colour = "grey30", size = 10.5),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(8, 16, 8, 8)
    )
}

#' Draw an object's `autoplot()` and return it invisibly
#' @param x An object with an `autoplot()` method.
#' @param ... Passed to that method.
#' @noRd
draw <- function(x, ...) {
  picture <- ggplot2::autoplot(x, ...)
  print(picture)
  invisible(picture)
}

#' A subtitle, or with less width a title, broken into lines that fit a plot
#' @param text Character vector.
#' @param width Whole number: the characters in a line.
#' @noRd
wrap_text <- function(text, width = 70) {
  paste(strwrap(text, width), collapse = "\n")
}
