#' The project of one session, its assessment, and the ways to change it
#'
#' Every change works out the whole new project before it sets any of it, so
#' that an error leaves the user's work as it was.
#' @param start List from `new_project()`.
#' @return A list of
#'   * the reactives `project`, `tables` (by kind), `assessment` (as from
#'     `app_attempt()`) and `unsaved`;
#'   * the reactive values `saved` (the project as it was last kept), `notice`
#'     (for `app_notices()`), `refused` (the `paths` and `reading` of an upload
#'     that did not open) and `wish` (an example that was asked for);
#'   * `change(project)`, `put(dataset)`, `drop(kind)`, `set(form, values)` and
#'     `undo()`.
#' @noRd
new_store <- function(start) {
  project <- shiny::reactiveVal()
  tables <- shiny::reactiveValues()
  saved <- shiny::reactiveVal(start)
  notice <- shiny::reactiveVal()
  refused <- shiny::reactiveVal()
  history <- list()
  show <- function(new) {
    project(new)
    notice(NULL)
    refused(NULL)
    for (kind in app_kinds) tables[[kind]] <- new$tables[[kind]]
  }
  change <- function(new) {
    if (identical(new, project())) return()
    history <<- c(utils::tail(history, 99), list(project()))
    show(new)
  }
  revise <- function(part, name, value, derive = TRUE) {
    new <- project()
    new[[part]][[name]] <- value
    new$example <- FALSE
    change(if (derive) with_derived(new) else new)
  }
  assessment <- shiny::reactive(with_app_progress("Assessing", app_attempt({
    scope <- dataset_scope(assessed_datasets(project()))
    eval(assess_call(project()), scope, topenv())
  })))
  show(start)
  list(
    project = project, tables = tables, saved = saved, notice = notice,
    refused = refused, wish = shiny::reactiveVal(), change = change,
    unsaved = shiny::reactive({
      !project()$example && !identical(project(), saved())
    }),
    assessment = assessment,
    put = function(dataset) {
      if (identical(dataset, tables[[dataset$kind]])) return()
      revise("own", dataset$kind, if (is_own(dataset)) dataset)
    },
    drop = function(kind) revise("own", kind, NULL),
    set = function(form, values) {
      revise("settings", form, form_values(form, values), form == "counting")
    },
    undo = function() {
      if (length(history) == 0) return()
      show(history[[length(history)]])
      history <<- history[-length(history)]
    }
  )
}
