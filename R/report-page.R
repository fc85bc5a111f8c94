#' Write an assessment as an HTML report
#'
#' The report is one file that holds its own pictures and styles, and no script.
#' It needs no network to write or to read, and prints on A4 or Letter paper.
#' Its first screen is for a manager: the verdict, any caution and the main
#' figures. Then come the backlog, the components, what changed in the last
#' period, the forecast and every other section that the data allow; and last
#' the trend test, the curves and what was left out of the data. Each section
#' has the R code that gives its numbers. [assess()] calls this when given
#' `report`.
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
  x <- check_assessment(x)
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
  views <- ordered_views(x)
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
    tags$main(
      verdict_panel(x), code_box(unlist(lapply(screen_views(x), `[[`, "code"))),
      tags$nav(unname(links)), unname(sections)
    ),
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
  files <- c("report.css", "verdict.css")
  styles <- system.file("report", files, package = "srgm")
  tags$head(
    tags$meta(charset = "utf-8"),
    tags$meta(name = "viewport", content = "width=device-width"),
    tags$title(paste("Reliability assessment of", name)),
    lapply(styles, htmltools::includeCSS)
  )
}

#' @param view An `srgm_view`.
#' @noRd
report_view <- function(view) {
  list(
    lapply(view_text(view), report_text),
    report_part({
      plots <- quietly(view_plots(view))
      # The technical sections make do with their first picture.
      if (view$name %in% c("trend", "model")) plots <- utils::head(plots, 1)
      report_plots(plots)
    }),
    report_part({
      tables <- quietly(view_tables(view))
      htmltools::tags$div(
        class = "tables", unname(Map(report_table, tables, names(tables)))
      )
    }),
    code_box(view$code)
  )
}

#' R code, folded away beside the numbers that it gives
#' @param code Character vector.
#' @noRd
code_box <- function(code) {
  if (length(code) == 0) return(NULL)
  tags <- htmltools::tags
  tags$details(
    tags$summary("R code for these numbers"),
    tags$pre(paste(code, collapse = "\n"))
  )
}

#' @param x An `srgm_assessment`.
#' @noRd
report_notes <- function(x) {
  tags <- htmltools::tags
  notes <- all_notes(x)
  if (length(notes) == 0) return(tags$p("Nothing was left out of the data."))
  tags$ul(lapply(notes, report_text, tags$li))
}

#' @param x An `srgm_assessment`. The app adds `data_code`, the lines that read
#'   the data which its call names.
#' @noRd
report_code <- function(x) {
  tags <- htmltools::tags
  block <- function(...) tags$pre(paste(c(...), collapse = "\n"))
  list(
    block(
      "library(srgm)", x[["data_code"]], paste("result <-", x$call),
      'write_report(result, "report.html")'
    ),
    tags$p("The code in each section starts from these:"), block(input_code(x))
  )
}

#' The code that makes the objects from which the views' code starts
#' @param x An `srgm_assessment`.
#' @noRd
input_code <- function(x) {
  inputs <- c("data", "log", "bugs", "releases", "phases", "densities")
  inputs <- inputs[lengths(x[inputs]) > 0]
  source <- intersect(c("log", "releases", "data"), inputs)[1]
  c(
    sprintf("%s <- result$%s", inputs, inputs),
    if (!is.null(x[["outlook"]])) {
      call_code(c("outlook <- fit_outlook", source), x$outlook$refit$args)
    }
  )
}
