#' The bar above every tab, which names, opens and saves the project
#' @param id String: the module's identifier.
#' @noRd
bar_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::tagList(
    shiny::div(
      class = "srgm-bar", shiny::uiOutput(ns("name")),
      shiny::fileInput(
        ns("file"), NULL, multiple = TRUE,
        placeholder = "Your data, or a saved project"
      ),
      shiny::downloadButton(ns("save"), "Save project"),
      shiny::actionButton(ns("undo"), "Undo")
    ),
    shiny::uiOutput(ns("notices"))
  )
}

#' @inheritParams time_tab_server
#' @noRd
bar_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    output$name <- shiny::renderUI(shiny::tagList(
      shiny::h1(project_name(store$project())),
      if (store$project()$example) shiny::span("Example"),
      if (store$unsaved()) shiny::span(class = "srgm-unsaved", "Not saved")
    ))
    output$notices <- shiny::renderUI(shiny::tagList(
      app_notices(store$notice()),
      recount_notice(store$project(), session$ns("recount"))
    ))
    output$save <- shiny::downloadHandler(
      function() project_file_name(store$project(), "srgm"),
      function(file) {
        write_project(store$project(), file)
        store$saved(store$project())
      }
    )
    shiny::observeEvent(input$file, open_files(store, named_upload(input$file)))
    shiny::observeEvent(input$undo, store$undo())
    shiny::observeEvent(input$recount, {
      store$drop(overriding_kind(store$project()))
    })
    example_server(input, session, store)
  })
}

#' @inheritParams project_name
#' @param extension String.
#' @noRd
project_file_name <- function(project, extension) {
  name <- sub("\\.[a-z]{2,5}$", "", project_name(project))
  paste0(gsub("[^[:alnum:]_.]+", "-", name), ".", extension)
}

#' Give uploads their own names back, so that messages and code use them
#' @param files Data frame with `name` and `datapath`.
#' @return The paths.
#' @noRd
named_upload <- function(files) {
  names <- make.unique(basename(files$name))
  paths <- file.path(dirname(files$datapath), names)
  taken <- file.exists(paths)
  paths[taken] <- files$datapath[taken]
  moved <- suppressWarnings(file.rename(files$datapath, paths))
  ifelse(moved, paths, files$datapath)
}

#' Open some files, and show their summary or else the ways to read them
#' @inheritParams time_tab_server
#' @inheritParams file_project
#' @noRd
open_files <- function(store, paths, reading = list()) {
  again <- identical(paths, store$project()$upload$paths)
  settings <- if (again) store$project()$settings else list()
  opened <- open_project(store, file_project(paths, reading, settings))
  store$refused(if (!opened) list(paths = paths, reading = reading))
  show_tab(if (opened) "summary" else "data")
}

#' Put another project in the store, and say what became of the last
#' @inheritParams time_tab_server
#' @param project An expression that gives a project, or raises an error.
#' @return A flag: did it open?
#' @noRd
open_project <- function(store, project) {
  old <- store$project()
  unsaved <- store$unsaved()
  done <- with_app_progress("Reading", attempt_change({
    # The readers' notes stay with the tables, and show on the Data tab.
    suppressMessages(store$change(project), "srgm_message")
    if (isTRUE(project$saved)) store$saved(project)
  }))
  if (unsaved && !identical(old, store$project())) {
    done$success <- paste0(
      "This took the place of ", project_name(old), ": Undo goes back."
    )
  }
  store$notice(done)
  is.null(done$error)
}

#' @param tab String: a name in `app_tabs()`.
#' @noRd
show_tab <- function(tab) {
  session <- shiny::getDefaultReactiveDomain()$rootScope()
  shiny::updateNavbarPage(session, "tab", tab)
}

#' Open the example that a tab asks for, but not over the user's own project
#' without asking
#' @param input,session Those of the bar.
#' @inheritParams time_tab_server
#' @noRd
example_server <- function(input, session, store) {
  grant <- function() {
    shiny::removeModal()
    open_project(store, example_project(store$wish()$name))
  }
  shiny::observeEvent(input$replace, grant())
  shiny::observeEvent(store$wish(), {
    if (store$project()$example) return(grant())
    shiny::showModal(shiny::modalDialog(
      title = paste0("Close ", project_name(store$project()), "?"),
      "The example takes the place of your project. Undo brings it back.",
      easyClose = TRUE, fade = FALSE, footer = shiny::tagList(
        shiny::modalButton("Keep my project"),
        shiny::actionButton(session$ns("replace"), "Open the example")
      )
    ))
  })
}

#' The kind of the counts that were changed and so replace their source, if any
#' @inheritParams project_name
#' @noRd
overriding_kind <- function(project) {
  used <- names(assessed_datasets(project))
  if (length(used) < length(project$own)) used
}

#' @inheritParams project_name
#' @param id String: the button's identifier.
#' @noRd
recount_notice <- function(project, id) {
  kind <- overriding_kind(project)
  if (is.null(kind)) return(NULL)
  shiny::div(
    class = "alert alert-warning", paste0(
      "You changed the table ", in_quotes(app_kind(kind)$title), ". The ",
      "summary, forecast and report follow it alone, without the releases, ",
      "severities or open reports of the table it was counted from."
    ), small_button(id, "Count again")
  )
}
