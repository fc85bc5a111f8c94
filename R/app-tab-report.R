#' @param id String: the module's identifier.
#' @noRd
report_tab_ui <- function(id) {
  ns <- shiny::NS(id)
  analysis_ui(
    ns, paste(
      "The verdict and everything that supports it, in one file that opens",
      "in any browser."
    ), "any of the tables.",
    shiny::tagList(
      shiny::uiOutput(ns("sources")),
      shiny::textInput(ns("name"), "Project name", placeholder = "Automatic"),
      app_select(ns("model"), "Curve", c("Best by AIC" = "", model_choices())),
      optional_number(ns("horizon"), "Time ahead"),
      shown_when(ns("leaks"), optional_number(
        ns("latent"), "Latent defects, for leakage"
      )),
      shown_when(ns("ready"), shiny::downloadButton(
        ns("html"), "Download the report", class = "btn-primary"
      ))
    ),
    "Preview" = shiny::uiOutput(ns("preview"))
  )
}

#' The HTML report
#' @inheritParams time_tab_server
#' @noRd
report_tab_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    sources <- shiny::reactive(report_sources(store$all()))
    output$sources <- shiny::renderUI({
      titles <- make.unique(vapply(sources(), source_name, ""), " ")
      app_select(
        session$ns("source"), "Report on",
        stats::setNames(as.character(names(sources())), titles),
        intersect(shiny::isolate(input$source), names(sources()))
      )
    })
    source <- shiny::reactive({
      shiny::req(length(sources()) > 0)
      sources()[[match(input$source %||% "", names(sources()), nomatch = 1)]]
    })
    data <- first_step(store, source, "sweet")
    result <- app_step(data, "result", assess(
      !!report_input(source()), !!!report_options(input, source())
    ), "Assessing")
    page <- report_step(result)
    output$notices <- render_notices(result, page)
    output$leaks <- render_flag(function() !is.null(source()$densities))
    output$ready <- render_flag(function() is.raw(page$value()))
    output$preview <- shiny::renderUI(shiny::tags$iframe(
      class = "srgm-report", title = "The report", sandbox = "",
      src = session$registerDataObj("page", page$value(), function(bytes, req) {
        shiny::httpResponse(content = bytes)
      })
    ))
    output$html <- shiny::downloadHandler(
      "report.html", function(file) writeBin(page$value(), file)
    )
  })
}

#' The groups of tables that can each make one report
#' @param state List of data sets, named by kind.
#' @noRd
report_sources <- function(state) {
  own <- Filter(function(dataset) {
    !any(dataset$parent %in% names(state)) || any(dataset$skip > 0)
  }, state)
  group <- vapply(own, function(dataset) {
    if (dataset$kind %in% c("bugs", "releases")) return(dataset$kind)
    # An example never joins another example, nor the user's own tables.
    if (isTRUE(dataset$example)) dataset$name else "tables"
  }, "")
  split(own, factor(group, unique(group)))
}

#' @inheritParams report_input
#' @noRd
source_name <- function(source) {
  toString(unique(vapply(source, `[[`, "", "name")))
}

#' The code for the first argument of [assess()]
#' @param source List of data sets, named by kind.
#' @noRd
report_input <- function(source) {
  parts <- lapply(source, function(dataset) {
    as.name(app_kind(dataset$kind)$variable)
  })
  if (!any(names(parts) %in% c("phases", "densities"))) return(parts[[1]])
  names(parts)[names(parts) == "faults"] <- "time"
  as.call(c(quote(list), parts))
}

#' The other arguments of [assess()]
#' @param input The tab's input.
#' @inheritParams report_input
#' @noRd
report_options <- function(input, source) {
  options <- Filter(shiny::isTruthy, list(
    name = input$name, model = input$model, horizon = as.numeric(input$horizon),
    latent = if (!is.null(source$densities)) as.numeric(input$latent),
    by = source$bugs$by
  ))
  options$name <- options$name %||% source_name(source)
  options
}

#' The step that writes the report, and keeps its bytes
#' @param result The step that gives the assessment.
#' @noRd
report_step <- function(result) {
  outcome <- shiny::reactive({
    assessment <- result$value()
    path <- tempfile(fileext = ".html")
    on.exit(unlink(path))
    with_app_progress("Writing the report", app_attempt(
      readBin(write_report(assessment, path), "raw", file.size(path))
    ))
  })
  code <- function() 'write_report(result, "report.html")'
  new_app_step(result$script, NULL, outcome, code)
}
