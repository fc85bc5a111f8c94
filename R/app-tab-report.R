#' @param id String: the module's identifier.
#' @noRd
report_tab_ui <- function(id) {
  ns <- shiny::NS(id)
  analysis_ui(
    ns, paste(
      "The summary and everything that supports it, in one file that opens",
      "in any browser."
    ), "any of the tables.",
    shiny::tagList(
      shiny::uiOutput(ns("report")),
      shown_when(ns("ready"), shiny::downloadButton(
        ns("html"), "Download the report", class = "btn-primary"
      ))
    ),
    "First page" = shiny::uiOutput(ns("verdict")),
    "Whole report" = shiny::uiOutput(ns("preview"))
  )
}

#' The HTML report, which is written only when it is asked for
#' @inheritParams time_tab_server
#' @noRd
report_tab_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    result <- assessment_step(store)
    form_server("report", store, "Apply", function() {
      if (is.null(store$project()$own$densities)) list(latent = FALSE)
    })
    page <- shiny::reactive(with_app_progress("Writing the report", {
      x <- result$value()
      x$data_code <- result$script$steps[[1]]$code()
      path <- write_report(x, tempfile(fileext = ".html"))
      on.exit(unlink(path))
      readBin(path, "raw", file.size(path))
    }))
    new_app_step(result$script, NULL, result$outcome, function() {
      'write_report(result, "report.html")'
    })
    output$notices <- render_notices(result)
    output$ready <- render_flag(function() !is.null(result$value()))
    output$verdict <- shiny::renderUI(app_verdict(result$value()))
    output$preview <- shiny::renderUI(shiny::tags$iframe(
      class = "srgm-report", title = "The report", sandbox = "",
      src = session$registerDataObj("page", page(), function(bytes, req) {
        shiny::httpResponse(content = bytes)
      })
    ))
    output$html <- shiny::downloadHandler(
      function() project_file_name(store$project(), "html"),
      function(file) writeBin(page(), file)
    )
  })
}
