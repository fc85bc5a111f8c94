#' Analyse reliability by point and click
#'
#' Opens the package's application in your browser. It has SweET's three modes,
#' and tabs for forecasts and model comparison, releases, defect types, test
#' effort and the HTML report. It needs the shiny package and no network: it
#' listens on 127.0.0.1 only, so your data stay on your computer.
#'
#' * **Data.** Upload any file that the `read_*()` functions read, or choose an
#'   example. Type in a cell to change it, add and delete rows, or use only a
#'   range of them. A file or an edit that cannot be used gives a message and
#'   changes nothing, and Undo takes back the last change. Edits last as long as
#'   the page: download the table to keep them.
#' * **Plots.** Drag to zoom, and double-click to zoom out. Titles, axes, legend
#'   and styles can be changed. Plots download as PNG, PDF or EPS, and tables as
#'   CSV.
#' * **R code.** Each tab shows the calls that made its results.
#'
#' @param path String: a file to open at the start. By default, the
#'   examples of the SweET manual.
#' @param ... Named arguments of [shiny::runApp()]: `port`, `launch.browser` or
#'   `quiet`.
#' @return `NULL`, invisibly, once you stop the application with Escape or
#'   Ctrl+C in the R console.
#' @inherit defect_leakage references
#' @seealso [assess()] for the same analysis in one call, and
#'   `vignette("three-modes")`.
#' @examples
#' if (interactive()) {
#'   run_app()
#'   run_app(system.file("extdata", "simulated_jira.csv", package = "srgm"))
#' }
#' @export
run_app <- function(path = NULL, ...) {
  for (name in rlang::names2(list(...))) {
    check_choice(name, c("port", "launch.browser", "quiet"), "argument name")
  }
  if (!requireNamespace("shiny", quietly = TRUE)) {
    abort_srgm(c(
      "The application needs the package {.pkg shiny}.",
      i = "Install it with {.code install.packages(\"shiny\")}."
    ), "package")
  }
  app <- srgm_app(path)
  old <- options(shiny.maxRequestSize = size_limit("bytes"))
  on.exit(options(old))
  shiny::runApp(app, host = "127.0.0.1", ...)
  invisible()
}

#' The application, as an object
#' @inheritParams run_app
#' @noRd
srgm_app <- function(path = NULL) {
  datasets <- if (is.null(path)) example_datasets("sweet") else
    file_datasets(path)
  shiny::shinyApp(app_ui(), function(input, output, session) {
    store <- new_store(datasets)
    tabs <- app_tabs()
    Map(function(id, tab) tab$server(id, store), names(tabs), tabs)
  })
}

#' Each tab's title and module, named by its identifier
#' @noRd
app_tabs <- function() {
  tab <- function(title, ui, server) {
    list(title = title, ui = ui, server = server)
  }
  list(
    data = tab("Data", data_tab_ui, data_tab_server),
    time = tab("Mode A: Time", time_tab_ui, time_tab_server),
    phases = tab("Mode B: Phases", phases_tab_ui, phases_tab_server),
    leakage = tab("Mode C: Leakage", leakage_tab_ui, leakage_tab_server),
    forecast = tab("Forecast", forecast_tab_ui, forecast_tab_server),
    releases = tab("Releases", releases_tab_ui, releases_tab_server),
    types = tab("Defect types", types_tab_ui, types_tab_server),
    effort = tab("Effort", effort_tab_ui, effort_tab_server),
    report = tab("Report", report_tab_ui, report_tab_server)
  )
}

#' @noRd
app_ui <- function() {
  tabs <- app_tabs()
  panels <- Map(function(id, tab) {
    shiny::tabPanel(tab$title, tab$ui(id), value = id)
  }, names(tabs), tabs)
  assets <- htmltools::htmlDependency(
    "srgm", getNamespaceVersion("srgm"), system.file("app", package = "srgm"),
    script = "app.js", stylesheet = "app.css",
    head = '<link rel="icon" href="data:,">'
  )
  page <- do.call(shiny::navbarPage, c(
    list("srgm"), unname(panels),
    id = "tab", windowTitle = "srgm: software reliability"
  ))
  # The style sheet comes last, so that it overrides Bootstrap's.
  structure(shiny::tagList(page, assets), lang = "en")
}
