#' A form, which sends all its values at once when it is submitted
#' @param id String: the input that takes them.
#' @param button String: the label of its button.
#' @param ... Tags: its fields.
#' @noRd
app_form <- function(id, button, ...) {
  shiny::tags$form(
    class = "srgm-form", `data-input` = id, ...,
    # With type = "submit", shiny would hold back every input on the page.
    shiny::tags$button(button, class = "btn btn-primary")
  )
}

#' The fields of a form
#'
#' A value that is set always shows, even when the data have ceased to offer it,
#' so that the user can see it and take it back.
#' @inheritParams form_values
#' @param values List from `form_values()`, or `NULL`.
#' @param offered Named list: the choices that the data give some controls, or
#'   `FALSE` for a control that does not apply to them.
#' @param unit String: the data's unit of time.
#' @noRd
form_fields <- function(form, values, offered = list(), unit = "") {
  controls <- app_controls()[[form]]
  fields <- Map(function(id, control) {
    value <- values[[id]]
    if (isFALSE(offered[[id]])) {
      if (is.null(value)) return(NULL)
      offered[[id]] <- NULL
    }
    control$label <- sub("UNIT", unit, control$label, fixed = TRUE)
    choices <- c(control$usual, control$choices, offered[[id]])
    control$choices <- c(choices, setdiff(value, choices))
    form_field(id, control, value %||% control$usual)
  }, names(controls), controls)
  Filter(Negate(is.null), fields)
}

#' One field, or `NULL` when there is nothing to choose in it
#' @param id String: the control's name.
#' @inheritParams parse_control
#' @param value Character vector, or `NULL`.
#' @noRd
form_field <- function(id, control, value) {
  tags <- shiny::tags
  each_choice <- function(make) {
    choices <- unname(control$choices)
    labels <- rlang::names2(control$choices)
    labels[!nzchar(labels)] <- choices[!nzchar(labels)]
    unname(Map(make, choices, labels, lapply(choices, function(choice) {
      if (choice %in% value) NA
    })))
  }
  listed <- control$type %in% c("select", "flag", "column", "boxes")
  if (listed && length(control$choices) < 2 && is.null(value)) return(NULL)
  if (control$type == "boxes") {
    return(tags$fieldset(
      tags$legend(control$label), tags$input(type = "hidden", name = id),
      each_choice(function(choice, label, on) {
        tags$label(tags$input(
          type = "checkbox", name = id, value = choice, checked = on
        ), label)
      })
    ))
  }
  field <- if (listed) {
    tags$select(each_choice(function(choice, label, on) {
      tags$option(label, value = choice, selected = on)
    }))
  } else if (control$type == "pairs") {
    tags$textarea(value, rows = 3, placeholder = control$hint)
  } else {
    tags$input(
      type = c(intersect(control$type, c("date", "password")), "text")[[1]],
      value = value, placeholder = control$hint, autocomplete = "off",
      inputmode = if (grepl("number|percent|cost", control$type)) "decimal"
    )
  }
  tags$label(
    class = control$type, control$label,
    shiny::tagAppendAttributes(field, name = id, class = "form-control")
  )
}

#' Serve a form of the project's settings, at the output of the same name
#' @inheritParams form_values
#' @inheritParams time_tab_server
#' @param button String: the label of its button.
#' @param offered Function that gives the list of `form_fields()`.
#' @param arrange Function from the named fields to tags.
#' @noRd
form_server <- function(form, store, button, offered = list, arrange = unname) {
  session <- shiny::getDefaultReactiveDomain()
  sent <- paste0(form, "_sent")
  session$output[[form]] <- shiny::renderUI({
    unit <- time_unit(store$tables$faults$data)
    values <- store$project()$settings[[form]]
    fields <- form_fields(form, values, offered(), unit)
    app_form(session$ns(sent), button, arrange(fields))
  })
  shiny::observeEvent(session$input[[sent]], store$notice(attempt_change({
    form_arguments(form, form_values(form, session$input[[sent]]))
    store$set(form, session$input[[sent]])
  })))
}

#' Fields that are folded away unless one of them is set
#' @param title String.
#' @param fields Named list of tags.
#' @param set Character vector: the controls that are set.
#' @noRd
folded_fields <- function(title, fields, set) {
  if (length(fields) == 0) return(NULL)
  shiny::tags$details(
    open = if (any(names(fields) %in% set)) NA, shiny::tags$summary(title),
    shiny::div(class = "srgm-form", unname(fields))
  )
}
