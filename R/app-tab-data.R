#' @param id String: the module's identifier.
#' @noRd
data_tab_ui <- function(id) {
  ns <- shiny::NS(id)
  titles <- vapply(app_examples, `[[`, "", 1)
  app_columns(
    shiny::tagList(
      shiny::uiOutput(ns("reading")),
      shown_when(
        ns("counted"), shiny::h2("What counts"), shiny::uiOutput(ns("counting"))
      ),
      tracker_ui(ns("tracker")), shiny::h2("Examples"),
      app_row(
        app_select(ns("choice"), NULL, stats::setNames(names(titles), titles)),
        shiny::div(class = "form-group", small_button(ns("load"), "Open"))
      )
    ),
    shiny::div(
      class = "srgm-panel", app_row(app_select(ns("kind"), "Table", "faults")),
      shiny::div(
        class = "srgm-split", editor_ui(ns("editor")),
        shown_when(ns("drawn"), plot_ui(ns("plot")))
      ),
      shiny::uiOutput(ns("notes")),
      shiny::tags$details(shiny::tags$summary("R code"), code_ui(ns("code")))
    )
  )
}

#' Say how the data are read and counted, and edit them
#' @inheritParams time_tab_server
#' @noRd
data_tab_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    reading_server(input, output, session, store)
    output$counted <- render_flag(function() !is.null(store$tables$bugs))
    form_server("counting", store, "Count", function() {
      counting_choices(shiny::req(store$tables$bugs)$data)
    })
    tracker_server("tracker", store)
    shiny::observeEvent(input$load, {
      store$wish(list(name = input$choice, time = Sys.time()))
    })
    kinds <- shiny::reactiveVal()
    shiny::observe(kinds(intersect(app_kinds, names(store$project()$tables))))
    kind <- shiny::reactive(c(intersect(input$kind, kinds()), kinds())[[1]])
    shiny::observeEvent(kinds(), {
      titles <- vapply(kinds(), function(kind) app_kind(kind)$title, "")
      choices <- stats::setNames(kinds(), titles)
      shiny::updateSelectInput(session, "kind", NULL, choices, kind())
    })
    editor_server("editor", store, kind)
    dataset <- shiny::reactive(shiny::req(store$tables[[kind()]]))
    data <- first_step(store, shiny::reactive(list(dataset())), "sweet")
    drawing <- shiny::reactive(switch(kind(),
      faults = quote(plot(data, type = "interval")),
      releases = quote(plot(releases))
    ))
    output$drawn <- render_flag(function() is.call(drawing()))
    plot_server("plot", data, !!shiny::req(drawing()))
    output$notes <- shiny::renderUI({
      notes <- lapply(store$project()$tables, function(x) attr(x$data, "notes"))
      lapply(name_controls(unique(unlist(notes))), shiny::helpText)
    })
  })
}

#' What the form `"counting"` offers for a log, as `form_fields()` takes it
#' @param bugs A `bug_log`.
#' @noRd
counting_choices <- function(bugs) {
  commonest <- function(x) utils::head(names(sort(-table(x))), 20)
  resolutions <- commonest(bugs$resolution)
  grouped <- word_key(resolutions) %in% unlist(rejection_words)
  offered <- list(
    exclude = resolutions[!grouped], bug_types = commonest(bugs$type),
    severe = commonest(bugs$severity)
  )
  if (!any(lengths(bugs$versions) > 0)) {
    offered[c("released", "early", "min_bugs", "max_releases")] <- FALSE
  }
  offered
}

#' Read the project's files, or those just refused, again in another way
#' @param input,output,session Those of the Data tab.
#' @inheritParams time_tab_server
#' @noRd
reading_server <- function(input, output, session, store) {
  # A value of its own, so that the file is not read again after each edit.
  latest <- shiny::reactiveVal()
  shiny::observe(latest(store$refused() %||% store$project()$upload))
  output$reading <- shiny::renderUI({
    upload <- latest()
    if (is.null(upload)) return(NULL)
    fields <- form_fields("reading", upload$reading, reading_choices(upload))
    column <- names(fields) %in% names(c(bug_headers, fault_headers))
    set <- names(if (is.null(store$refused())) upload$reading else fields)
    shiny::tagList(
      shiny::h2("How to read", join_words(basename(upload$paths), 3)),
      app_form(
        session$ns("reading_sent"), "Read again", unname(fields[!column]),
        folded_fields("Columns", fields[column], set)
      )
    )
  })
  shiny::observeEvent(input$reading_sent, {
    paths <- shiny::req(latest())$paths
    open_files(store, paths, form_values("reading", input$reading_sent))
  })
}

#' The sheets and columns of an upload, as `form_fields()` takes them
#' @param upload List of `paths` and `reading`.
#' @noRd
reading_choices <- function(upload) {
  path <- upload$paths[[1]]
  options <- form_arguments("reading", upload$reading)
  headers <- names(app_attempt(find_table(
    path, options$sheet, do.call(file_form, taken_by(file_form, options)),
    c("faults", "releases", "bugs")
  ))$value)
  twins <- which(headers %in% c("", headers[duplicated(headers)]))
  positions <- sprintf("(column %d)", twins)
  names(positions) <- paste(headers[twins], positions)
  columns <- c(Automatic = "", "(none)", setdiff(headers, ""), positions)
  roles <- unique(names(c(bug_headers, fault_headers)))
  sheets <- app_attempt(readxl::excel_sheets(path))$value
  c(
    list(sheet = c(Automatic = "", if (length(sheets) > 1) sheets)),
    lapply(rlang::set_names(roles), function(role) columns)
  )
}
