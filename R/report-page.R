#' Write an assessment as an HTML report
#'
#' The report is one file that holds its own pictures and styles, and no script.
#' It needs no network to write or to read, and prints on A4 or Letter paper.
#' The verdict comes first; then the trend, the forecast, the curves and every
#' other section that the data allow; what was left out of the data; and the R
#' code that reproduces it. [assess()] calls this when given `report`.
#'
#' @param x An `srgm_assessment`, from [assess()].
#' @param path String: the file to write, which is replaced if it exists.
#' @return `path`, invisibly.
#' @inherit assess references
#' @examples
#' path <- tempfile(fileext = ".html")
#' write_report(assess(sweep_phases), path)
#' if (interactive()) browseURL(path)
#' @export
write_report <- function(x, path) {
  check_assessment(x)
  check_report_path(if (!missing(path)) path, "path")
  page <- htmltools::doRenderTags(report_page(x))
  bytes <- charToRaw(enc2utf8(paste0("<!DOCTYPE html>\n", page, "\n")))
  trouble <- tryCatch(
    writeBin(bytes, path),
    warning = condition_text, error = condition_text
  )
  if (!is.null(trouble)) {
    abort_srgm(c("Cannot write {.file {path}}.", x = "{trouble}"), "file")
  }
  invisible(path)
}

#' Refuse a path that cannot be written, or that may be the user's data
#' @param path The argument's value.
#' @param arg String: the argument's name.
#' @noRd
check_report_path <- function(path, arg) {
  check_string(path, arg)
  named <- tolower(tools::file_ext(path)) %in% c("html", "htm", "")
  if (!named || dir.exists(path)) {
    abort_srgm(c(
      "{.arg {arg}} must name an HTML file, not {describe_value(path)}.",
      i = "Use a name such as {.val report.html}."
    ), "argument")
  }
  if (!dir.exists(dirname(path))) {
    abort_srgm(c(
      "The folder {.file {dirname(path)}} does not exist.",
      i = "Create it, or change {.arg {arg}}."
    ), "file")
  }
}

#' @param x An `srgm_assessment`.
#' @noRd
report_page <- function(x) {
  tags <- htmltools::tags
  first <- intersect(c("trend", "forecast"), names(x$views))
  views <- x$views[setdiff(c(first, names(x$views)), "remaining")]
  titles <- c(
    vapply(views, `[[`, "", "title"),
    notes = "Notes on the data", code = "Reproduce this report"
  )
  bodies <- c(lapply(views, report_view), list(report_notes(x), report_code(x)))
  sections <- Map(function(id, title, body) {
    tags$section(id = id, class = "view", tags$h2(title), body)
  }, names(titles), titles, bodies)
  links <- Map(tags$a, href = paste0("#", names(titles)), titles)
  tags$html(lang = "en", report_head(x$name), tags$body(
    tags$header(
      tags$p(class = "label", "Reliability assessment"), tags$h1(x$name),
      if (!is.null(x[["data"]])) tags$p(describe_faults(x$data))
    ),
    tags$main(report_verdict(x), tags$nav(unname(links)), unname(sections)),
    tags$footer(sprintf(
      "Written on %s by the R package srgm, version %s.",
      format(Sys.Date()), getNamespaceVersion("srgm")
    ))
  ))
}

#' @param name String: the project's name.
#' @noRd
report_head <- function(name) {
  tags <- htmltools::tags
  style <- system.file("report", "report.css", package = "srgm")
  tags$head(
    tags$meta(charset = "utf-8"),
    tags$meta(name = "viewport", content = "width=device-width"),
    tags$title(paste("Reliability assessment of", name)),
    htmltools::includeCSS(style)
  )
}

#' @param view An `srgm_view`.
#' @noRd
report_view <- function(view) {
  list(
    lapply(view$lines, report_text),
    report_part(report_plots(quietly(view_plots(view)))),
    report_part({
      tables <- quietly(view_tables(view))
      htmltools::tags$div(
        class = "tables", unname(Map(report_table, tables, names(tables)))
      )
    })
  )
}

#' @param x An `srgm_assessment`.
#' @noRd
report_notes <- function(x) {
  tags <- htmltools::tags
  notes <- union(x$notes, attr(x$releases, "notes"))
  if (length(notes) == 0) return(tags$p("Nothing was left out of the data."))
  tags$ul(lapply(notes, report_text, tags$li))
}

#' @param x An `srgm_assessment`.
#' @noRd
report_code <- function(x) {
  tags <- htmltools::tags
  block <- function(...) tags$pre(paste(c(...), collapse = "\n"))
  inputs <- c("data", "bugs", "releases", "phases", "densities")
  inputs <- inputs[lengths(x[inputs]) > 0]
  steps <- lapply(x$views, function(view) {
    if (length(view$code) > 0) c("", paste("#", view$title), view$code)
  })
  list(
    block(
      "library(srgm)", paste("result <-", x$call),
      'write_report(result, "report.html")'
    ),
    tags$p("Then, to take one step at a time:"),
    block(sprintf("%s <- result$%s", inputs, inputs), unlist(steps))
  )
}
