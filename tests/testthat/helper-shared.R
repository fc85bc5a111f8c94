# Path of a file in the `shared` folder that sits beside the checkout, or that
# SRGM_SHARED names. Its data may not be redistributed, so tests skip without
# it.
shared_file <- function(...) {
  roots <- c(Sys.getenv("SRGM_SHARED"), testthat::test_path("../../../shared"))
  paths <- file.path(roots[nzchar(roots)], ...)
  found <- paths[file.exists(paths)]
  testthat::skip_if(length(found) == 0, "the shared data folder is absent")
  normalizePath(found[[1]])
}
