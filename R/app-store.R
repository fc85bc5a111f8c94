#' The tables of one session, and the ways to change them
#'
#' Every change works out the whole new state before it sets any of it, so that
#' an error leaves the user's data as they were.
#' @param datasets Named list of data sets to start with.
#' @return A list of `tables` (reactive values, by kind), `all()` (those that
#'   exist, as a list), and the functions `load()`, `put()`, `drop()` and
#'   `undo()`. `load()` clears the untouched examples away, unless told to go
#'   `gently`.
#' @noRd
new_store <- function(datasets) {
  tables <- shiny::reactiveValues()
  history <- list()
  all <- function() {
    state <- lapply(rlang::set_names(app_kinds), function(kind) tables[[kind]])
    Filter(Negate(is.null), state)
  }
  set <- function(state) for (kind in app_kinds) tables[[kind]] <- state[[kind]]
  change <- function(state) {
    if (identical(state[intersect(app_kinds, names(state))], all())) return()
    history <<- c(utils::tail(history, 99), list(all()))
    set(state)
  }
  set(quietly(with_loaded(list(), datasets)))
  list(
    tables = tables, all = all,
    load = function(datasets, gently = FALSE) {
      kept <- Filter(function(old) gently || !is_example(old), all())
      change(with_loaded(kept, datasets, gently))
    },
    put = function(dataset) change(with_changed(all(), dataset)),
    drop = function(kind) change(all()[names(all()) != kind]),
    undo = function() {
      if (length(history) == 0) return()
      set(history[[length(history)]])
      history <<- history[-length(history)]
    }
  )
}

#' Is this a bundled table that the user has not typed in?
#' @param dataset A data set, or `NULL`.
#' @noRd
is_example <- function(dataset) {
  isTRUE(dataset$example) && !isTRUE(dataset$edited)
}

#' Add data sets, and what can be derived from them
#' @param state,datasets Lists of data sets, named by kind.
#' @param gently Flag: derive only the kinds that are lacking?
#' @noRd
with_loaded <- function(state, datasets, gently = FALSE) {
  stale <- vapply(state, function(old) any(old$parent %in% names(datasets)), NA)
  state <- state[!stale]
  if (!is.null(datasets$bugs)) {
    daily <- attempt(count_faults(datasets$bugs$data, by = "day"))
    failed <- inherits(daily, "error")
    datasets$bugs$by <- if (failed) "month" else choose_period(daily)
  }
  state[names(datasets)] <- datasets
  # One mode borrows the other's phases only when it has none of its own.
  spared <- if (gently) app_kinds else c("phases", "densities", names(datasets))
  for (dataset in datasets) {
    kinds <- setdiff(
      names(derived_calls(dataset)), intersect(spared, names(state))
    )
    for (kind in kinds) state[[kind]] <- derive_dataset(dataset, kind)
  }
  state
}

#' Replace a data set, and derive again what came from it
#' @inheritParams with_loaded
#' @param dataset A data set.
#' @noRd
with_changed <- function(state, dataset) {
  if (isTRUE(dataset$edited)) dataset$parent <- NULL
  state[[dataset$kind]] <- dataset
  for (kind in names(derived_calls(dataset))) {
    follows <- identical(state[[kind]]$parent, dataset$kind)
    if (follows || (dataset$kind == "bugs" && is.null(state[[kind]]))) {
      state[[kind]] <- derive_dataset(dataset, kind)
    }
  }
  state
}
