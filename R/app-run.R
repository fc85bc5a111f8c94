#' Analyse reliability by point and click
#'
#' Opens the package's application in your browser. It shows one project: open a
#' file, type your release criteria, and read the decision. It needs the shiny
#' package, and listens on 127.0.0.1 only, so your data stay on your computer.
#'
#' * **Summary, Outlook and Report** show one [assess()] of the project.
#' * **Data** says how the file is read and which reports count, and takes the
#'   address of a tracker. Type in a cell to change it, add and delete rows, or
#'   use only a range of them.
#' * **Models** holds SweET's three modes and the models of releases, defect
#'   types and test effort. Each gives that model's answer alone.
#' * **Save project** keeps the tables, settings and criteria in one file, which
#'   opens like any other. Undo takes back the last change.
#'
#' Plots zoom, take new labels and download, as do tables. Each tab shows the R
#' code that made its results.
#'
#' @section Serving it to others:
#' A download from a tracker runs on the server, with the tokens in its
#' environment. So the app offers it only to a browser on the same computer.
#' Behind a proxy, which can hide where a visitor is, set
#' `options(srgm.app_download = FALSE)`. `TRUE` offers it to everyone.
#'
#' @param path String: a file or a saved project to open at the start. By
#'   default, the examples of the SweET manual.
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
  project <- quietly(
    if (is.null(path)) example_project("sweet") else file_project(path)
  )
  shiny::shinyApp(app_ui(), function(input, output, session) {
    store <- new_store(project)
    bar_server("project", store)
    # A tab starts when it is first shown, so that the page opens quickly.
    waiting <- app_tabs()
    shiny::observeEvent(input$tab, {
      tab <- shiny::req(waiting[[input$tab]])
      waiting[[input$tab]] <<- NULL
      tab$server(input$tab, store)
    })
  })
}

#' Each tab's title and module, named by its identifier
#' @noRd
app_tabs <- function() {
  tab <- function(title, ui, server) {
    list(title = title, ui = ui, server = server)
  }
  list(
    summary = tab("Summary", summary_tab_ui, summary_tab_server),
    forecast = tab("Outlook", forecast_tab_ui, forecast_tab_server),
    data = tab("Data", data_tab_ui, data_tab_server),
    report = tab("Report", report_tab_ui, report_tab_server),
    time = tab("Mode A: Time", time_tab_ui, time_tab_server),
    phases = tab("Mode B: Phases", phases_tab_ui, phases_tab_server),
    leakage = tab("Mode C: Leakage", leakage_tab_ui, leakage_tab_server),
    curves = tab("Curves compared", curves_tab_ui, curves_tab_server),
    releases = tab("Releases", releases_tab_ui, releases_tab_server),
    types = tab("Defect types", types_tab_ui, types_tab_server),
    effort = tab("Effort", effort_tab_ui, effort_tab_server)
  )
}

#' @noRd
app_ui <- function() {
  tabs <- app_tabs()
  panels <- unname(Map(function(id, tab) {
    shiny::tabPanel(tab$title, tab$ui(id), value = id)
  }, names(tabs), tabs))
  models <- do.call(shiny::navbarMenu, c(
    list("Models", "SweET's three modes"), panels[5:7],
    "Other models", panels[-(1:7)]
  ))
  assets <- htmltools::htmlDependency(
    "srgm", getNamespaceVersion("srgm"), system.file("app", package = "srgm"),
    script = "app.js", stylesheet = "app.css",
    head = '<link rel="icon" href="data:,">'
  )
  page <- do.call(shiny::navbarPage, c(list("srgm"), panels[1:4], list(
    models, id = "tab", header = bar_ui("project"),
    windowTitle = "srgm: software reliability"
  )))
  verdict <- htmltools::includeCSS(
    system.file("report", "verdict.css", package = "srgm")
  )
  # The style sheets come last, so that they override Bootstrap's.
  structure(shiny::tagList(page, assets, verdict), lang = "en")
}
