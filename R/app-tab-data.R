#' @param id String: the module's identifier.
#' @noRd
data_tab_ui <- function(id) {
  ns <- shiny::NS(id)
  titles <- vapply(app_examples, `[[`, "", 1)
  app_columns(
    shiny::tagList(
      shiny::h2("Your data"),
      shiny::p(class = "srgm-about", paste(
        "Fault counts or failure times, a SweET workbook, faults by release,",
        "or an export from Jira, Bugzilla or GitHub. Nothing leaves this",
        "computer."
      )),
      shiny::fileInput(ns("file"), "Upload a CSV, Excel or JSON file"),
      shown_when(ns("workbook"), app_select(ns("sheet"), "Sheet", "")),
      reading_options_ui(ns),
      shiny::hr(),
      app_select(
        ns("choice"), "Or try an example",
        stats::setNames(names(titles), titles)
      ),
      small_button(ns("load"), "Load example")
    ),
    shiny::uiOutput(ns("notices")),
    shiny::div(class = "srgm-panel", shown_when(
      ns("loaded"),
      app_row(
        app_select(ns("kind"), "Table", "faults"),
        shown_when(ns("counted"), app_select(
          ns("by"), "Count bugs by",
          c("day", "week", "month", "quarter"), "month"
        )),
        shiny::div(
          class = "form-group", small_button(ns("drop"), "Remove table")
        )
      ),
      shiny::div(
        class = "srgm-split", editor_ui(ns("editor")),
        shown_when(ns("drawn"), plot_ui(ns("plot")))
      ),
      shiny::uiOutput(ns("notes")),
      shiny::tags$details(shiny::tags$summary("R code"), code_ui(ns("code"))),
      otherwise = app_toolbar(
        "No table is loaded. Upload a file or load an example.",
        small_button(ns("undo"), "Undo")
      )
    ))
  )
}

#' @param ns Function: the tab's namespace.
#' @noRd
reading_options_ui <- function(ns) {
  auto <- c(Automatic = "")
  text <- function(id, label) {
    shiny::textInput(ns(id), label, placeholder = "Automatic")
  }
  shiny::tags$details(
    id = ns("options"),
    shiny::tags$summary("If the file is not read correctly"),
    app_row(
      app_select(ns("decimal"), "Decimal mark", c(
        auto, Point = ".", Comma = ","
      )),
      app_select(ns("date_order"), "Dates", c(
        auto, "Day first" = "dmy", "Month first" = "mdy", "Year first" = "ymd"
      ))
    ),
    app_row(
      app_select(ns("sep"), "Separator", c(
        auto, Comma = ",", Semicolon = ";", Tab = "\t"
      )),
      text("encoding", "Encoding")
    ),
    app_row(text("time", "Column of times"), text("count", "Column of counts")),
    text("date", "Column of dates"),
    small_button(ns("again"), "Read again")
  )
}

#' Upload, choose and edit data
#' @inheritParams time_tab_server
#' @noRd
data_tab_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    outcome <- shiny::reactiveVal()
    kinds <- shiny::reactiveVal()
    wanted <- shiny::reactiveVal()
    load <- function(datasets) {
      done <- with_app_progress("Reading", app_attempt(store$load(datasets)))
      if (is.null(done$error)) {
        wanted(names(datasets)[[1]])
        done$success <- describe_loaded(datasets)
      } else {
        done$error <- paste("Your data are unchanged.", done$error)
      }
      outcome(done)
    }
    upload_server(input, output, session, load)
    shiny::observeEvent(input$load, load(example_datasets(input$choice)))
    shiny::observeEvent(input$drop, {
      store$drop(input$kind)
      outcome(NULL)
    })
    shiny::observeEvent(input$undo, store$undo())
    shiny::observeEvent(input$kind, wanted(input$kind))
    shiny::observe(kinds(names(store$all())))
    kind <- shiny::reactive(c(intersect(wanted(), kinds()), kinds())[1])
    shiny::observe({
      titles <- vapply(kinds(), function(kind) app_kind(kind)$title, "")
      choices <- stats::setNames(as.character(kinds()), titles)
      shiny::updateSelectInput(session, "kind", NULL, choices, kind())
    })
    period_server(input, output, session, store, outcome)
    editor_server("editor", store, kind)
    dataset <- shiny::reactive(shiny::req(store$tables[[shiny::req(kind())]]))
    data <- first_step(store, shiny::reactive(list(dataset())), "sweet")
    output$drawn <- render_flag(function() is.call(data_plot_call(kind())))
    plot_server("plot", data, !!data_plot_call(kind()))
    output$notices <- shiny::renderUI(app_notices(outcome()))
    output$notes <- shiny::renderUI(
      lapply(attr(dataset()$data, "notes"), shiny::helpText)
    )
  })
}

#' @param kind String: one of `app_kinds`.
#' @noRd
data_plot_call <- function(kind) {
  shiny::req(switch(kind,
    faults = list(quote(plot(data, type = "interval"))),
    releases = list(quote(plot(releases)))
  ))[[1]]
}

#' @param datasets Named list of data sets.
#' @noRd
describe_loaded <- function(datasets) {
  tabs <- list(
    faults = c("Mode A", "Forecast"), phases = "Mode B", densities = "Mode C",
    releases = c("Releases", "Mode A", "Forecast"),
    bugs = c("Defect types", "Mode A", "Forecast")
  )[names(datasets)]
  if (any(lengths(datasets$bugs$data$versions) > 0)) tabs <- c(tabs, "Releases")
  if (has_covariates(datasets$faults$data)) tabs <- c("Effort", tabs)
  sprintf(
    "Loaded %s. See the tabs %s.", datasets[[1]]$name,
    join_words(c(unique(unlist(tabs)), "Report"))
  )
}

#' Read the uploaded file, and again when its sheet or options change
#' @param input,output,session Those of the Data tab.
#' @param load Function that evaluates a list of data sets and stores it.
#' @noRd
upload_server <- function(input, output, session, load) {
  path <- shiny::reactiveVal()
  sheets <- shiny::reactiveVal()
  sheet <- ""
  read <- function() load(file_datasets(path(), reading_options(input, sheet)))
  shiny::observeEvent(input$file, {
    path(named_upload(input$file))
    sheets(app_attempt(readxl::excel_sheets(path()))$value)
    sheet <<- ""
    choices <- c("All that can be read" = "", sheets())
    shiny::updateSelectInput(session, "sheet", choices = choices, selected = "")
    read()
  })
  shiny::observeEvent(input$sheet, if (input$sheet != sheet) {
    sheet <<- input$sheet
    read()
  })
  shiny::observeEvent(input$again, if (!is.null(path())) read())
  output$workbook <- render_flag(function() length(sheets()) > 1)
}

#' Give an upload its own name back, so that messages and code use it
#' @param file One-row data frame with `name` and `datapath`.
#' @return The path.
#' @noRd
named_upload <- function(file) {
  path <- file.path(dirname(file$datapath), basename(file$name))
  moved <- app_attempt(file.rename(file$datapath, path))$value
  if (isTRUE(moved)) path else file$datapath
}

#' The readers' arguments that the user has set
#' @param input The Data tab's input.
#' @param sheet String: a sheet's name, or `""`.
#' @noRd
reading_options <- function(input, sheet) {
  given <- function(ids) {
    values <- lapply(rlang::set_names(ids), function(id) input[[id]])
    Filter(function(value) isTRUE(nzchar(value)), values)
  }
  options <- given(c("decimal", "date_order", "sep", "encoding"))
  options$columns <- unlist(given(c("time", "count", "date")))
  c(if (nzchar(sheet)) list(sheet = sheet), options)
}

#' Choose the period by which a bug log is counted
#' @inheritParams upload_server
#' @param store The app's store.
#' @param outcome Reactive value that takes the messages.
#' @noRd
period_server <- function(input, output, session, store, outcome) {
  output$counted <- render_flag(function() !is.null(store$tables$bugs))
  shiny::observeEvent(store$tables$bugs$by, {
    shiny::updateSelectInput(session, "by", selected = store$tables$bugs$by)
  })
  shiny::observeEvent(input$by, {
    bugs <- shiny::req(store$tables$bugs)
    shiny::req(bugs$by != input$by)
    bugs$by <- input$by
    outcome(app_attempt(store$put(bugs)))
  })
}
