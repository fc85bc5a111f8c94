# How the value of each option of exec/srgm is read. Hyphens are underscores.
command_options <- list(
  flag = c("json", "strict", "none_open", "help"),
  number = c(
    "faults", "severe_faults", "intensity", "mttf", "open", "severe_open",
    "confidence", "usage", "horizon"
  ),
  number_or_text = "within",
  text = c(
    "release", "report", "name", "model", "by", "start", "end", "date_order",
    "sheet", "sep", "decimal", "file_encoding"
  ),
  list = c("severe", "bug_types", "exclude"),
  pairs = c("columns", "released", "costs")
)

#' Run the command `exec/srgm`
#' @param args Character vector: its arguments.
#' @return The exit status: 0 or 1. The script turns an error into 2.
#' @noRd
run_command <- function(args) {
  if (any(args %in% c("--help", "-h"))) {
    writeLines(readLines(system.file("report", "usage.txt", package = "srgm")))
    return(0)
  }
  given <- parse_command(args)
  options <- given$options
  deciding <- names(options) %in% names(formals(readiness))
  passed <- options[!deciding & !names(options) %in% command_options$flag]
  # R takes --encoding for itself, wherever it stands.
  names(passed)[names(passed) == "file_encoding"] <- "encoding"
  if (isTRUE(options[["none_open"]])) passed$closed_only <- FALSE
  if (any(deciding)) passed$criteria <- options[deciding]
  result <- tryCatch(
    do.call(assess, c(list(given$inputs), passed)),
    srgm_error = function(error) {
      text <- name_options(condition_text(error))
      stop(errorCondition(text, class = "srgm_error"))
    }
  )
  result <- reword_assessment(result, name_options)
  writeLines(if (isTRUE(options[["json"]])) {
    assessment_json(result)
  } else {
    lines <- utils::head(screen_text(result), -1)
    c(
      sub("see summary()", "see --report", lines, fixed = TRUE),
      "--report FILE has the details and every note on the data."
    )
  })
  doubted <- isTRUE(options[["strict"]]) && length(result$cautions) > 0
  as.double(doubted || isFALSE(result$readiness$ready))
}

#' Messages with the command's options in place of arguments
#' @param texts Character vector.
#' @noRd
name_options <- function(texts) {
  respell_code(texts, function(span) {
    if (span %in% c("`closed_only`", "`closed_only = FALSE`")) {
      return("--none-open")
    }
    set <- code_arguments(span)
    ids <- sub("^encoding$", "file_encoding", names(set))
    known <- length(set) > 0 && all(ids %in% unlist(command_options))
    if (known) paste(Map(option_text, ids, set), collapse = " ") else span
  })
}

#' An option as it is typed in a shell
#' @param name String: the option's name.
#' @inheritParams control_setting
#' @noRd
option_text <- function(name, value) {
  items <- if (rlang::is_call(value, c("c", "list"))) value[-1] else c(value)
  keys <- sub("(.)$", "\\1=", rlang::names2(as.list(items)))
  text <- paste0(keys, as.character(items), collapse = ",")
  if (grepl("[^\\w.,=-]", text, perl = TRUE)) text <- shQuote(text)
  trimws(paste0("--", chartr("_", "-", name), " ", text))
}

#' A command's `inputs`, and its `options` as a named list
#' @inheritParams run_command
#' @noRd
parse_command <- function(args) {
  inputs <- character()
  options <- list()
  while (length(args) > 0) {
    word <- args[[1]]
    args <- args[-1]
    if (!startsWith(word, "-")) {
      inputs <- c(inputs, word)
      next
    }
    flag <- sub("=.*", "", word)
    name <- option_name(flag, names(options))
    value <- if (flag != word) sub("^[^=]*=", "", word)
    if (is.null(value) && !name %in% command_options$flag) {
      value <- utils::head(args, !isTRUE(startsWith(args[1], "--")))
      args <- utils::tail(args, length(args) - length(value))
    }
    options[[name]] <- option_value(value, name, flag)
  }
  if (length(inputs) == 0) refuse_command("Give a file or an address.")
  list(inputs = inputs, options = options)
}

#' @param problem String: a sentence.
#' @noRd
refuse_command <- function(problem) {
  abort_srgm(c("{problem}", i = "See {.code srgm --help}."), "argument")
}

#' @param flag String: an option as typed, without its value.
#' @param seen Character vector: the names of the options before it.
#' @noRd
option_name <- function(flag, seen) {
  name <- chartr("-", "_", sub("^--", "", flag))
  if (!name %in% unlist(command_options)) {
    refuse_command(paste0("There is no option ", flag, "."))
  }
  if (name %in% seen) refuse_command(paste(flag, "is given twice."))
  name
}

#' @param text Character vector: the value as typed, or nothing.
#' @param name String: the option's name.
#' @inheritParams option_name
#' @noRd
option_value <- function(text, name, flag) {
  kind <- names(Filter(function(names) name %in% names, command_options))
  if ((kind == "flag") != (length(text) == 0)) {
    need <- if (kind == "flag") "takes no value." else "needs a value."
    refuse_command(paste(flag, need))
  }
  number <- suppressWarnings(as.double(text))
  if (kind == "number" && is.na(number)) {
    refuse_command(paste0(flag, " needs a number, not ", in_quotes(text), "."))
  }
  switch(kind,
    flag = TRUE, number = number, text = text,
    number_or_text = if (is.na(number)) text else number,
    list = trimws(strsplit(text, ",", fixed = TRUE)[[1]]),
    pairs = option_pairs(text, flag)
  )
}

#' "a=1,b=2" as a named vector, of numbers if all are
#'
#' Columns may mix names, positions and `NA` for none, so they are a list.
#' @inheritParams option_value
#' @noRd
option_pairs <- function(text, flag) {
  pairs <- strsplit(text, ",", fixed = TRUE)[[1]]
  if (length(pairs) == 0 || !all(grepl(".=.", pairs))) {
    refuse_command(paste(flag, "needs pairs such as name=value,other=value."))
  }
  values <- trimws(sub("^[^=]*=", "", pairs))
  names(values) <- trimws(sub("=.*", "", pairs))
  if (flag == "--columns") return(lapply(values, column_value))
  numbers <- suppressWarnings(as.double(values))
  if (anyNA(numbers)) values else stats::setNames(numbers, names(values))
}

#' @param text String: a column's name or position, or `"NA"`.
#' @noRd
column_value <- function(text) {
  if (text == "NA") NA else if (grepl("^\\d+$", text)) as.double(text) else text
}

#' An assessment's main figures as JSON; what is absent or endless is `null`
#' @param x An `srgm_assessment`.
#' @noRd
assessment_json <- function(x) {
  decision <- x$readiness
  fields <- c(list(verdict = x$verdict), glance(x))
  fields[c("cautions", "notes", "error")] <- lapply(
    list(x$cautions, all_notes(x), problem_lines(x)), as.list
  )
  fields[c("date", "confidence", "binding", "criteria")] <- list(
    if (!is.null(decision$date)) format(local_day(decision$date)),
    decision$confidence, decision$binding, decision$criteria
  )
  jsonlite::toJSON(
    fields, auto_unbox = TRUE, null = "null", na = "null", digits = NA,
    pretty = TRUE
  )
}
