#' Content that shows only while an output from `render_flag()` is set
#'
#' The flag sits in the page, so that it is not computed for a hidden tab.
#' @param id String: the flag's identifier.
#' @param ... Tags.
#' @param otherwise Tags to show when the flag is not set.
#' @noRd
shown_when <- function(id, ..., otherwise = NULL) {
  when <- function(value, ...) {
    shiny::conditionalPanel(sprintf("output['%s'] === '%s'", id, value), ...)
  }
  shiny::tagList(
    shiny::div(class = "srgm-flag", shiny::textOutput(id)),
    when("yes", ...),
    if (!is.null(otherwise)) when("no", otherwise)
  )
}

#' @param test Function of no arguments that gives a flag, or stops silently.
#' @noRd
render_flag <- function(test) {
  shiny::renderText(if (isTRUE(if_ready(test()))) "yes" else "no")
}

#' @param left Tags or text for the left end.
#' @param ... Tags for the right end.
#' @noRd
app_toolbar <- function(left, ...) {
  shiny::div(class = "srgm-toolbar", shiny::div(left), shiny::div(...))
}

#' @param id String: the identifier.
#' @param label String.
#' @noRd
small_button <- function(id, label) {
  shiny::actionButton(id, label, class = "btn-sm")
}

#' @inheritParams small_button
#' @noRd
download_button <- function(id, label) {
  shiny::downloadButton(id, label, class = "btn-sm")
}

#' A file name made from a module's identifier
#' @param session The module's session.
#' @param extension String.
#' @noRd
download_name <- function(session, extension) {
  paste0(sub("-$", "", session$ns("")), ".", extension)
}

#' The browser's own drop-down list
#' @inheritParams small_button
#' @param choices Character vector, named by the labels if they differ.
#' @param selected String, or `NULL` for the first choice.
#' @noRd
app_select <- function(id, label, choices, selected = NULL) {
  shiny::selectInput(id, label, choices, selected, selectize = FALSE)
}

#' @param id String: the identifier.
#' @noRd
level_select <- function(id) {
  levels <- c("50", "80", "90", "95", "99")
  app_select(
    id, "Interval level", stats::setNames(levels, paste0(levels, "%")), "95"
  )
}

#' @param id String: the identifier.
#' @noRd
widen_checkbox <- function(id) {
  shiny::checkboxInput(id, "Widen intervals to match the scatter")
}

#' The arguments that `level_select()` and `widen_checkbox()` set
#' @param input A tab's input, with `level` and `widen`.
#' @noRd
interval_options <- function(input) {
  c(
    list(level = from_percent(input$level)),
    if (input$widen) list(dispersion = "pearson")
  )
}

#' A number that may be left blank
#' @inheritParams small_button
#' @param hint String: what a blank means.
#' @noRd
optional_number <- function(id, label, hint) {
  shiny::tagAppendAttributes(
    shiny::numericInput(id, label, NULL, min = 0),
    placeholder = hint, .cssSelector = "input"
  )
}

#' @param percent Number, or a string that holds one: an input in percent.
#' @noRd
from_percent <- function(percent) signif(as.numeric(percent) / 100, 12)

#' Growth curves, named by their titles
#' @param times Flag: include the models that need failure times?
#' @noRd
model_choices <- function(times = TRUE) {
  models <- growth_models()
  models <- models[times | !models$needs_times, ]
  stats::setNames(models$model, capitalise(models$title))
}

#' @param id String: the identifier.
#' @noRd
method_select <- function(id) {
  app_select(id, "Method", c(
    Newton = "newton", "ECM (SweET)" = "ecm", "Least squares" = "ls"
  ))
}

#' Inputs side by side
#' @param ... Tags.
#' @noRd
app_row <- function(...) shiny::div(class = "srgm-row", ...)

#' A headline figure
#' @param label,value Strings.
#' @param detail String or `NULL`: small print.
#' @noRd
app_card <- function(label, value, detail = NULL) {
  shiny::div(
    class = "srgm-card", shiny::div(class = "srgm-card-label", label),
    shiny::div(class = "srgm-card-value", value),
    shiny::div(class = "srgm-card-detail", detail)
  )
}

#' A headline figure with its interval
#' @param label String.
#' @param answer List or one-row data frame: `estimate`, `lower` and `upper`.
#' @param percent Flag: is it a proportion?
#' @noRd
answer_card <- function(label, answer, percent = FALSE) {
  x <- c(answer$estimate, answer$lower, answer$upper)
  if (percent) x <- 100 * x
  x <- ifelse(x < 1, round(x, 2), x)
  unit <- if (percent) "%"
  # A share does not round up to all while some is left.
  x[which(percent & x > 99.99 & x < 100 & seq_along(x) < 3)] <- 99.99
  digits <- 3 + (percent && isTRUE(x[[1]] > 90))
  value <- paste0(format_number(x[[1]], digits), unit)
  app_card(
    label, if (is.finite(x[[1]])) value else "No estimate",
    if (is.finite(x[[2]]) && !is.na(x[[3]])) {
      paste0("interval ", format_interval(x[[2]], x[[3]], digits), unit)
    }
  )
}

#' The frame of a tab that analyses the project
#' @param ns Function: the tab's namespace.
#' @param about String: what the tab is for.
#' @param needs String: the data that it needs, for when there are none.
#' @param settings Tags for the side panel.
#' @param ... Named tags: the panels of results. The R code comes last.
#' @noRd
analysis_ui <- function(ns, about, needs, settings, ...) {
  panels <- list(..., "R code" = code_ui(ns("code")))
  panels <- unname(Map(shiny::tabPanel, names(panels), panels))
  shown_when(
    ns("loaded"),
    app_columns(
      shiny::tagList(shiny::p(class = "srgm-about", about), settings),
      shiny::uiOutput(ns("model_label")), shiny::uiOutput(ns("notices")),
      shiny::uiOutput(ns("cards"), class = "srgm-cards"),
      shiny::div(class = "srgm-panel", do.call(
        shiny::tabsetPanel, c(panels, id = ns("panel"))
      ))
    ),
    otherwise = shiny::div(
      class = "srgm-panel srgm-empty",
      shiny::h2("This project has no data for this tab"), shiny::p(about),
      shiny::p("It needs", needs),
      shiny::actionButton(ns("example"), "Open an example")
    )
  )
}

#' @param side Tags for the side panel.
#' @param ... Tags for the main column.
#' @noRd
app_columns <- function(side, ...) {
  shiny::div(
    class = "srgm-columns",
    shiny::div(class = "srgm-panel srgm-side", side),
    shiny::div(class = "srgm-main", ...)
  )
}

#' Start the script of a tab that fits one model to one kind of table
#' @param store The app's store.
#' @param kind String: one of `app_kinds`.
#' @param example String: the name in `app_examples` to offer without data.
#' @param model Function that gives the model's name, in words.
#' @param suits Function of the data: can this tab use them?
#' @noRd
model_server <- function(store, kind, example, model,
                         suits = function(data) TRUE) {
  session <- shiny::getDefaultReactiveDomain()
  session$output$model_label <- shiny::renderUI(shiny::div(
    class = "alert alert-info",
    shiny::strong(paste0("The answer of ", model(), " alone.")),
    "It holds only if that model is right. The project's answer, which may",
    "differ widely, is in the Summary: plan with that."
  ))
  first_step(store, shiny::reactive({
    dataset <- shiny::req(store$tables[[kind]])
    shiny::req(suits(dataset$data))
    list(dataset)
  }), example)
}

#' @param model String: a name in [growth_models()].
#' @noRd
curve_name <- function(model) paste("the", model_field(model, "title"), "curve")

#' Serve a tab's frame, and give the step that makes its data
#' @inheritParams model_server
#' @param datasets Reactive list of data sets. The step's value is the data of
#'   the first, and its scope has them all.
#' @noRd
first_step <- function(store, datasets, example) {
  session <- shiny::getDefaultReactiveDomain()
  session$output$loaded <- render_flag(function() length(datasets()) > 0)
  shiny::observeEvent(session$input$example, {
    store$wish(list(name = example, time = Sys.time()))
  })
  variables <- shiny::reactive(dataset_scope(datasets()))
  outcome <- shiny::reactive({
    datasets()
    app_attempt(variables()[[1]])
  })
  code <- shiny::reactive(unlist(lapply(datasets(), dataset_code)))
  first <- new_app_step(new.env(), NULL, outcome, code, variables)
  code_server("code", first)
  first
}

#' Start the script of a tab with the store's one assessment, as `result`
#' @inheritParams model_server
#' @param suits Function of no arguments: can this tab show the project?
#' @noRd
assessment_step <- function(store, suits = function() TRUE) {
  data <- first_step(store, shiny::reactive({
    shiny::req(suits())
    assessed_datasets(store$project())
  }), "jira")
  code <- function() format_app_call("result", assess_call(store$project()))
  new_app_step(data$script, "result", store$assessment, code)
}
