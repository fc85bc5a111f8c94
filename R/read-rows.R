#' Make a table of cells, without the rows that are not data
#' @param cells List of character vectors: the columns, header included.
#' @param rows Integer vector: each row's number in the file.
#' @param header List from `find_header()`.
#' @param form List from `file_form()`.
#' @noRd
new_table <- function(cells, rows, header, form) {
  row <- header$row
  names(cells) <- vapply(cells, function(column) c(column[row], "")[[1]], "")
  if (row > 1 && is.null(header$names)) {
    add_note("Skipped ", format_count(row - 1, "row"), " above the header.")
  }
  table <- structure(list2DF(cells), rows = rows, form = form)
  table <- table_rows(table, seq_along(rows) > row & !is_filler(cells))
  table <- drop_rules(drop_repeated_headers(table))
  if (!is.null(header$names)) table <- name_listing(table, header)
  table <- drop_totals(drop_units(drop_remarks(table)))
  if (nrow(table) == 0) {
    abort_srgm(c(
      "There are no rows of data in {form$source}.",
      i = "It needs a header, and below it a row for each interval or failure."
    ), "file")
  }
  check_limit(nrow(table), "rows")
  table
}

#' Some rows of a table, which keep their numbers in the file
#' @param table A table from `read_table()`, or any data frame.
#' @param keep Logical or integer vector.
#' @noRd
table_rows <- function(table, keep) {
  structure(
    list2DF(lapply(table, `[`, keep)),
    rows = (attr(table, "rows") %||% seq_len(nrow(table)))[keep],
    form = attr(table, "form")
  )
}

#' Which rows close a Markdown code block, or hold only invisible characters?
#' @param cells List of character vectors.
#' @noRd
is_filler <- function(cells) {
  filler <- cells[[1]] == "```"
  if (length(cells) == 1) filler | !nzchar(cells[[1]]) else filler
}

#' How many cells of each row are not empty
#' @inheritParams is_filler
#' @noRd
filled_cells <- function(cells) Reduce(`+`, lapply(cells, nzchar), 0)

#' Drop the lines drawn above and below the rows, as in Markdown
#' @inheritParams table_rows
#' @noRd
drop_rules <- function(table) {
  if (nrow(table) == 0) return(table)
  ends <- unique(c(1, nrow(table)))
  ruled <- is_rule(Reduce(paste0, lapply(table, `[`, ends)))
  if (any(ruled)) table_rows(table, -ends[ruled]) else table
}

#' Drop the header where it comes again, as in exports joined end to end
#' @inheritParams table_rows
#' @noRd
drop_repeated_headers <- function(table) {
  again <- seq_len(nrow(table))
  for (j in seq_along(table)) {
    again <- again[table[[j]][again] == names(table)[[j]]]
  }
  if (length(again) == 0 || !any(nzchar(names(table)))) return(table)
  add_note("Skipped ", format_count(length(again), "repeated header"), ".")
  table_rows(table, -again)
}

#' Drop footnotes and comments: rows with a remark and nothing else
#' @inheritParams table_rows
#' @noRd
drop_remarks <- function(table) {
  alone <- which(filled_cells(table) == 1)
  text <- Reduce(paste0, lapply(table, `[`, alone))
  pattern <- "^([*#] ?[a-z]|(generated|exported) |(source|notes?):)"
  remarks <- alone[grepl(pattern, lower_case(text)) & !is_cell_error(text)]
  if (length(remarks) == 0) return(table)
  rows <- attr(table, "rows")[remarks]
  add_note("Skipped the remark in row ", join_words(rows), ".")
  table_rows(table, -remarks)
}

#' @inheritParams table_rows
#' @param row Whole number.
#' @noRd
row_cells <- function(table, row) {
  vapply(table, `[[`, "", row, USE.NAMES = FALSE)
}

#' Drop a row of units below the header
#' @inheritParams table_rows
#' @noRd
drop_units <- function(table) {
  if (nrow(table) < 2) return(table)
  cells <- row_cells(table, 1)
  words <- c(
    unlist(unit_words), fault_headers$count, "", "n", "no", "number", "date",
    "text", "yyyymmdd", "ddmmyyyy", "mmddyyyy"
  )
  unit <- header_key(cells) %in% words | grepl("^[[(]\\D*[])]$", cells)
  if (!all(unit)) return(table)
  add_note("Skipped row ", attr(table, "rows")[[1]], ", which holds units.")
  table_rows(table, -1)
}

total_words <- c(
  "total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt",
  "gesamtergebnis", "totale", "totaal", "somme", "suma", "summa", "average",
  "totalgeneral", "\u5408\u8a08", "\u5408\u8ba1",
  "\u0438\u0442\u043e\u0433\u043e", "\u0418\u0442\u043e\u0433\u043e"
)

#' Drop the rows of totals at either end
#' @inheritParams table_rows
#' @noRd
drop_totals <- function(table) {
  if (nrow(table) < 2) return(table)
  ends <- c(1, nrow(table))
  totals <- ends[vapply(ends, is_totals_row, NA, table = table)]
  if (length(totals) == 0) return(table)
  add_note(
    "Left out the totals in row ", join_words(attr(table, "rows")[totals]), "."
  )
  drop_totals(table_rows(table, -totals))
}

#' Is a row labelled as a total, or unlabelled and the sum of the others?
#'
#' A row with a time, date or phase of its own is data, whatever its remarks.
#' @inheritParams row_cells
#' @noRd
is_totals_row <- function(table, row) {
  cells <- row_cells(table, row)
  keys <- header_key(names(table))
  timed <- keys %in% c(time_headers(), phase_headers$phase, bug_headers$date)
  label <- header_key(cells) %in% c(total_words, paste0("total", fault_nouns))
  if (!any(timed)) return(any(label) && all(label | !grepl("[a-z]", cells)))
  if (any(timed & !label & nzchar(cells))) return(FALSE)
  any(label) || sums_others(table, row, which(nzchar(cells)))
}

#' @inheritParams row_cells
#' @param columns Integer vector: the columns that must hold the sums.
#' @noRd
sums_others <- function(table, row, columns) {
  summed <- vapply(columns, function(j) {
    values <- loose_numbers(table[[j]])
    isTRUE(all.equal(values[[row]], sum(values[-row]))) && !anyNA(values)
  }, NA)
  length(summed) > 0 && all(summed) && nrow(table) > 2
}

# The header must be among this many rows at the top, blank ones apart.
header_search_rows <- 100

#' Find the row that holds the most known headers
#'
#' Without any, it is the first full row, unless that looks like data.
#' @param cells Character matrix: the top rows.
#' @inheritParams read_table
#' @return List of `row` (0 for none) and `known`, the known headers in it; or
#'   that of `listing_header()`.
#' @noRd
find_header <- function(cells, form) {
  keys <- matrix(header_key(cells), nrow(cells))
  words <- known_headers(form)
  known <- apply(keys, 1, function(row) sum(words %in% row))
  filled <- rowSums(cells != "")
  values <- rowSums(matrix(looks_like_value(cells), nrow(cells)))
  full <- filled > stats::median(filled) / 2
  data <- which(full & values > 0 & known == 0)[1]
  score <- ifelse(known > 0, known + 0.6 * full - 0.5 * (values > 0), 0)
  if (!is.na(data)) score[known == 1 & seq_along(score) > data + 10] <- 0
  score[!full & known == 1 & !is.na(data) & seq_along(score) < data - 1] <- 0
  # A row with a date in a column of dates is data, whatever words it holds.
  dated <- matrix(looks_like_date(cells), nrow(cells))
  score[rowSums(dated[, colMeans(dated) >= 0.5, drop = FALSE]) > 0] <- 0
  row <- if (max(score) > 0) which.max(score) else which.max(full)
  listing <- if (known[[row]] < 2 || identical(form$sep, " ") || row > 1) {
    listing_header(cells, form)
  }
  plain <- identical(listing$names, cells[row, seq_along(listing$names)])
  if (!is.null(listing) && !plain) return(listing)
  headless <- values[[row]] == filled[[row]] |
    (max(score) == 0 & is_like_rows_below(cells, row))
  if (headless) return(list(row = 0, known = 0))
  list(row = row, known = known[[row]])
}

#' Has a row its numbers and dates in the columns where those below have theirs?
#' @inheritParams find_header
#' @param row Whole number.
#' @noRd
is_like_rows_below <- function(cells, row) {
  value <- matrix(looks_like_value(cells) | looks_like_date(cells), nrow(cells))
  usual <- colMeans(value[-seq_len(row), , drop = FALSE]) > 0.5
  isTRUE(any(value[row, ]) && all(value[row, ] == usual | cells[row, ] == ""))
}

#' Does each cell look like a number or a date?
#' @param text Character vector.
#' @noRd
looks_like_value <- function(text) {
  grepl(
    "^[-+.]?\\d[-+\\d.,:/' TZeE]*$|^\\d{1,2}[-/ ]\\pL{3,9}[-/ ]\\d\\d", text,
    perl = TRUE
  )
}

#' Refuse a table whose cells would take far more memory than its file
#' @param rows,columns Whole numbers.
#' @param bytes Number: the size of the file's text.
#' @noRd
check_cell_count <- function(rows, columns, bytes) {
  if (as.double(rows) * columns <= max(1e6, bytes)) return(invisible())
  abort_srgm(c(
    paste(
      "The table spans {format_number(rows)} rows and",
      "{format_number(columns)} columns, nearly all of them empty."
    ),
    i = "Delete the stray cells far from the data."
  ), "limit")
}

#' Name a listing's columns, and put its blocks one below the other
#' @param table A table whose rows are all data.
#' @param header List from `listing_header()`.
#' @noRd
name_listing <- function(table, header) {
  if (isTRUE(header$unclear) && length(attr(table, "form")$columns) == 0) {
    abort_srgm(c(
      "The rows are numbered, but nothing says what their second column holds.",
      x = "CASRE has 3 columns for times between failures, and 4 for counts.",
      i = "For those times, set {.code columns = c(number = 1, gap = 2)}.",
      i = "For counts, set {.code columns = c(time = 1, count = 2)}."
    ), "ambiguous")
  }
  names(table) <- c(header$names, character(ncol(table)))[seq_along(table)]
  named <- which(nzchar(names(table)))
  add_note(
    "Read the columns as ", join_words(in_quotes(unique(names(table)[named]))),
    ". If that is wrong, give their positions in `columns`."
  )
  if (!isTRUE(header$blocks > 1)) return(table)
  add_note("Joined ", header$blocks, " blocks of rows, from left to right.")
  labels <- names(table)[named]
  blocks <- split(as.list(table)[named], factor(labels, unique(labels)))
  cells <- lapply(blocks, unlist, use.names = FALSE)
  stacked <- structure(
    list2DF(cells), form = attr(table, "form"),
    rows = rep(attr(table, "rows"), header$blocks)
  )
  table_rows(stacked, filled_cells(cells) > 0)
}
