#' A table from a JSON array of issues, such as `gh issue list --json` writes
#' @param bytes Raw vector: the text.
#' @param form List from `file_form()`.
#' @noRd
read_issues <- function(bytes, form) {
  issues <- parse_issues(bytes)
  check_limit(length(issues), "rows", "issues")
  form$json <- TRUE
  form$source <- "the list of issues"
  form$headers <- unique(unlist(lapply(issues, names)))
  wanted <- c(known_headers(form), "pullrequest")
  fields <- form$headers[header_key(form$headers) %in% wanted]
  columns <- lapply(stats::setNames(nm = fields), function(field) {
    clean_cells(json_cells(lapply(issues, `[[`, field)))
  })
  if (!is.null(columns[["labels"]])) columns <- apply_labels(columns, form)
  if (!is.null(columns[["pull_request"]])) {
    pulls <- vapply(issues, function(x) length(x[["pull_request"]]) > 0, NA)
    type <- columns[["issueType"]] %||% character(length(issues))
    columns$issueType <- replace(type, pulls, "Pull request")
  }
  structure(list2DF(columns), rows = seq_along(issues), form = form)
}

#' @inheritParams read_issues
#' @return List of named lists.
#' @noRd
parse_issues <- function(bytes) {
  text <- repair_encoding(rawToChar(bytes))
  Encoding(text) <- "UTF-8"
  issues <- tryCatch(jsonlite::parse_json(text), error = function(error) {
    abort_srgm(c(
      "The file is not valid JSON.",
      x = "{sub('\\n.*', '', conditionMessage(error))}",
      i = "Save the output of {.code gh issue list --json} again, unedited.",
      i = if (!validUTF8(rawToChar(bytes))) "Or set {.arg encoding}."
    ), "file")
  })
  wrapper <- intersect(c("issues", "bugs", "items"), names(issues))
  if (length(wrapper) > 0) issues <- issues[[wrapper[[1]]]]
  objects <- is.list(issues) && is.null(names(issues)) &&
    all(vapply(issues, is.list, NA)) && all(lengths(issues) > 0)
  if (length(issues) == 0 || !objects) {
    abort_srgm(c(
      "The JSON file holds no list of issues.",
      i = "Make it with {.code gh issue list --state all --json}."
    ), "file")
  }
  issues
}

#' JSON values as text: an object's name, and an array's items on separate lines
#' @param values List: one field of every issue.
#' @noRd
json_cells <- function(values) {
  text <- character(length(values))
  nested <- vapply(values, is.list, NA)
  plain <- !nested & lengths(values) == 1
  numeric <- vapply(values, is.numeric, NA)
  text[plain & !numeric] <- as.character(unlist(values[plain & !numeric]))
  text[numeric] <- sprintf("%.15g", as.double(unlist(values[numeric])))
  text[nested] <- vapply(values[nested], function(value) {
    items <- if (is.null(names(value))) value else list(value)
    paste(unlist(lapply(items, json_name)), collapse = "\n")
  }, "")
  text
}

#' @param item A JSON value.
#' @noRd
json_name <- function(item) {
  if (is.list(item)) item[["name"]] %||% item[["title"]] else item
}

#' Fill in type, severity and resolution from GitHub's labels
#' @param columns Named list of character vectors, `labels` among them.
#' @inheritParams read_issues
#' @noRd
apply_labels <- function(columns, form) {
  sets <- unique(columns$labels)
  labels <- strsplit(sets, "\n", fixed = TRUE)
  set <- rep(seq_along(sets), lengths(labels))
  label <- as.character(unlist(labels))
  first <- function(chosen) {
    found <- label[chosen][match(seq_along(sets), set[chosen])]
    replace(found, is.na(found), "")[match(columns$labels, sets)]
  }
  prefer <- function(best, other) {
    if (is.null(best)) other else ifelse(nzchar(best), best, other %||% "")
  }
  key <- by_distinct(label, label_key)
  bug <- nzchar(first(is_bug_label(label, form$bug_labels)))
  type <- prefer(
    ifelse(bug, "Bug", ""),
    prefer(
      columns[["issueType"]] %||% columns[["type"]],
      first(key %in% non_bug_words)
    )
  )
  if (any(header_key(unique(type)) == "bug")) type[!nzchar(type)] <- "Other"
  columns$issueType <- type
  columns$severity <- prefer(columns[["severity"]], first(grepl(
    "^((p|s|pri|prio|sev)\\W*\\d\\b|(priority|severity)\\b)", lower_case(label),
    perl = TRUE
  )))
  columns$resolution <- prefer(
    first(key %in% c(unlist(rejection_words), "wontfix")),
    columns[["stateReason"]] %||% columns[["state_reason"]]
  )
  columns
}

#' A label's key, without a prefix such as "type:" or "kind/"
#' @param label Character vector.
#' @noRd
label_key <- function(label) {
  header_key(sub("^.*[:/]\\s*(?=.)", "", label, perl = TRUE))
}

#' @inheritParams label_key
#' @param chosen Character vector or `NULL`: the user's `bug_labels`.
#' @noRd
is_bug_label <- function(label, chosen) {
  text <- by_distinct(label, lower_case)
  if (is.null(chosen)) {
    return(
      grepl("(^|[^a-z])(bug|defect|regression|crash)s?($|[^a-z])", text) &
        !grepl("(^|[^a-z])(not|no|non)[^a-z]", text)
    )
  }
  check_known(chosen, label, "bug_labels", "label")
  text %in% lower_case(chosen)
}
