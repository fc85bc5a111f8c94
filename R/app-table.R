#' @param id String: the module's identifier.
#' @noRd
table_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::tagList(
    shiny::uiOutput(ns("notices")),
    shown_when(
      ns("ready"), shiny::textOutput(ns("caption"), shiny::h3),
      grid_output(ns("grid")),
      app_toolbar(
        shiny::textOutput(ns("size"), inline = TRUE),
        download_button(ns("csv"), "CSV")
      )
    )
  )
}

#' A table that downloads as CSV
#' @param id String: the module's identifier.
#' @param step A step.
#' @param present Function from the step's value to a data frame, which may
#'   have the attribute `"caption"`.
#' @param decimals Whole number: the decimal places shown, or `NULL` for four
#'   significant digits. The download is not rounded.
#' @param notices Flag: show the step's messages here, not only atop the tab?
#' @noRd
table_server <- function(id, step, present, decimals = NULL, notices = FALSE) {
  force(step)
  most <- 500
  shiny::moduleServer(id, function(input, output, session) {
    table <- shiny::reactive(as.data.frame(present(step$value())))
    if (notices) output$notices <- render_notices(step)
    output$ready <- render_flag(function() ncol(table()) > 0)
    output$caption <- shiny::renderText(attr(table(), "caption"))
    output$grid <- render_grid(function() {
      grid_value(utils::head(table(), most), function(x) {
        format_cells(x, decimals)
      })
    })
    output$size <- shiny::renderText(if (nrow(table()) > most) {
      sprintf("Showing %d of %s rows.", most, format_number(nrow(table())))
    })
    output$csv <- shiny::downloadHandler(
      download_name(session, "csv"),
      function(file) write_safe_csv(table(), file)
    )
  })
}

#' The place of a table that the browser draws from `grid_value()`
#' @param id String: the output's identifier.
#' @noRd
grid_output <- function(id) shiny::div(id = id, class = "srgm-grid")

#' @param value Function of no arguments that gives a `grid_value()`.
#' @noRd
render_grid <- function(value) {
  shiny::createRenderFunction(value, outputFunc = grid_output)
}

#' A table as the browser needs it
#'
#' The browser sets each cell as text, so nothing in it is ever read as markup.
#' @param table A data frame.
#' @param as_text Function from a column to a character vector.
#' @noRd
grid_value <- function(table, as_text) {
  list(
    names = I(names(table)),
    numeric = I(unname(vapply(table, is.numeric, logical(1)))),
    columns = unname(lapply(table, function(column) I(as_text(column))))
  )
}

#' A column as a reader expects it, with a dash for a missing value
#' @param x A vector.
#' @param decimals Whole number, or `NULL` for four significant digits.
#' @noRd
format_cells <- function(x, decimals = NULL) {
  text <- if (!is.numeric(x)) {
    as.character(x)
  } else if (is.null(decimals) || all(x == round(x), na.rm = TRUE)) {
    format_number(x, 4)
  } else {
    # Adding zero turns a rounded -0 into 0.
    formatC(
      round(x, decimals) + 0, digits = decimals, format = "f", big.mark = ","
    )
  }
  text[is.na(x)] <- "\u2013"
  trimws(text)
}

#' A plain table whose column names read as headings
#' @param table A data frame.
#' @noRd
with_headings <- function(table) {
  table <- plain_frame(table)
  plain <- !names(table) %in% c("logLik", "df", "se")
  names(table)[plain] <- capitalise(chartr("_", " ", names(table)[plain]))
  table
}

#' @param id String: the module's identifier.
#' @noRd
settings_ui <- function(id) {
  ns <- shiny::NS(id)
  shiny::tagList(shiny::uiOutput(ns("notices")), grid_output(ns("grid")))
}

#' A small table of settings: names, and numbers that can be typed over
#' @param id String: the module's identifier.
#' @param table Reactive data frame.
#' @param save Function that takes the changed table, or raises an error.
#' @noRd
settings_server <- function(id, table, save) {
  shiny::moduleServer(id, function(input, output, session) {
    last <- shiny::reactiveVal(list(turn = 0))
    shiny::observeEvent(input$grid_edit, {
      outcome <- app_attempt(save(set_cell(table(), input$grid_edit)))
      last(list(error = outcome$error, turn = last()$turn + 1))
    })
    output$notices <- shiny::renderUI(app_notices(last()))
    output$grid <- render_grid(function() {
      shown <- shiny::req(if_ready(table()))
      c(grid_value(shown, editable_text), mode = "settings", turn = last()$turn)
    })
  })
}
