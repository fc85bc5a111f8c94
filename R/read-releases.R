#' Read fault counts by release
#'
#' Reads a table in either layout of [release_counts()]. The start of each
#' release comes from a column `released`, whose first cell reads like
#' `r6=0|r7=44`. Without one, each release is taken to start with the interval
#' of its first fault, and a message says so; pass the result to
#' [release_counts()] to give the true times.
#'
#' @inheritSection read_faults Files as people save them
#' @inheritParams read_faults
#' @return A [release_counts()].
#' @inherit release_counts references
#' @examples
#' path <- tempfile(fileext = ".csv")
#' write.csv(tomcat, path, row.names = FALSE)
#' release_counts(read_releases(path), c(r6 = 0, r7 = 44, r8 = 82))
#' unlink(path)
#' @export
read_releases <- function(path, sheet = NULL, decimal = NULL, date_order = NULL,
                          encoding = NULL, sep = NULL) {
  form <- file_form(NULL, decimal, date_order, encoding, sep)
  with_notes(table_to_releases(find_table(path, sheet, form, "releases")))
}
