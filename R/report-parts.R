# Users' text reaches the page only as the child or attribute of a tag, which
# htmltools escapes.

report_rows <- 60

#' A data frame as an HTML table, cut short if it is very long
#' @param table A data frame.
#' @param caption String.
#' @noRd
report_table <- function(table, caption) {
  tags <- htmltools::tags
  shown <- utils::head(as.data.frame(table), report_rows)
  cells <- lapply(shown, report_cells)
  align <- lapply(cells, function(text) {
    numbers <- grepl("^([<>] )?-?([0-9][0-9,.e+-]*|Inf)%?( to | or |$)", text)
    if (mean(numbers | !nzchar(text)) > 0.5) "number"
  })
  row <- function(tag, text, ...) {
    tags$tr(unname(Map(function(x, class) tag(x, class = class), text, align)))
  }
  tags$div(
    class = "table",
    tags$table(
      tags$caption(caption), tags$thead(row(tags$th, names(shown))),
      tags$tbody(lapply(seq_len(nrow(shown)), function(i) {
        row(tags$td, lapply(cells, `[[`, i))
      }))
    ),
    if (nrow(table) > report_rows) {
      tags$p(sprintf(
        "The first %d of %s.", report_rows, format_count(nrow(table), "row")
      ))
    }
  )
}

#' A column as text; one rounded to a few decimals shows them in every row
#' @param column A vector.
#' @noRd
report_cells <- function(column) {
  text <- if (is.numeric(column)) {
    finite <- column[is.finite(column)]
    exact <- vapply(0:2, function(d) all(finite == round(finite, d)), NA)
    if (any(exact) && all(abs(finite) < 1e12)) {
      trimws(formatC(
        as.double(column),
        digits = which.max(exact) - 1, format = "f", big.mark = ",",
        decimal.mark = "."
      ))
    } else {
      format_number(column)
    }
  } else if (is.logical(column)) {
    ifelse(column, "yes", "no")
  } else {
    as.character(column)
  }
  ifelse(is.na(column), "", text)
}

#' A view's plots, two to a row; an odd one out takes the whole width
#' @param plots List of ggplots, named by their descriptions.
#' @noRd
report_plots <- function(plots) {
  if (length(plots) == 0) return(NULL)
  figures <- lapply(seq_along(plots), function(i) {
    wide <- i == length(plots) && i %% 2 == 1
    report_part(htmltools::tags$figure(htmltools::tags$img(
      src = plot_uri(plots[[i]], if (wide) 11 else 6.2, if (wide) 4.4 else 4.2),
      alt = names(plots)[[i]]
    )))
  })
  htmltools::tags$div(class = "plots", figures)
}

#' A plot as a PNG inside a URI
#' @param plot A ggplot.
#' @param width,height Numbers: inches.
#' @noRd
plot_uri <- function(plot, width, height) {
  path <- tempfile(fileext = ".png")
  on.exit(unlink(path))
  quietly(
    ggplot2::ggsave(path, plot, width = width, height = height, dpi = 150)
  )
  encoded <- jsonlite::base64_enc(readBin(path, "raw", file.size(path)))
  paste0("data:image/png;base64,", gsub("\n", "", encoded, fixed = TRUE))
}

#' A part of the page, or in its place the reason why it could not be made
#' @param expr An expression that gives tags.
#' @noRd
report_part <- function(expr) {
  tryCatch(expr, error = function(error) {
    reason <- condition_text(error)
    warn_srgm("Part of the report could not be made: {reason}", "report")
    htmltools::tags$p(
      class = "problem", paste("This part could not be made:", reason)
    )
  })
}
