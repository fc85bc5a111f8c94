# Shared by the scripts in bench/. Run each from the package root, with the
# package installed. A script prints its figures as Markdown.
library(srgm)

#' @param ... Strings: a path below the shared data folder.
shared_path <- function(...) {
  path <- file.path(Sys.getenv("SRGM_SHARED", "../shared"), ...)
  if (!file.exists(path)) stop("This benchmark needs ", path, call. = FALSE)
  path
}

#' Processor seconds for one call: the best of several timed batches
#' @param run Function of no arguments.
#' @param batches Whole number.
#' @param least Number: the seconds that a batch must last.
cpu_seconds <- function(run, batches = 3, least = 0.2) {
  now <- function() sum(proc.time()[c("user.self", "sys.self")])
  min(replicate(batches, {
    gc()
    start <- now()
    calls <- 0
    while (calls == 0 || now() - start < least) {
      run()
      calls <- calls + 1
    }
    (now() - start) / calls
  }))
}

#' Peak resident megabytes of a fresh R process that runs some code (Linux)
#' @param code String: R code.
peak_megabytes <- function(code) {
  probe <- 'cat("", grep("VmHWM", readLines("/proc/self/status"), value = TRUE),
    sep = "\n")'
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  writeLines(c("library(srgm)", code, probe), script)
  lines <- system2(file.path(R.home("bin"), "Rscript"), script, stdout = TRUE)
  as.numeric(gsub("\\D", "", utils::tail(lines, 1))) / 1024
}

#' Print a heading, its method and a table
#' @param title String.
#' @param method Character vector: sentences on how the figures were measured.
#' @param table Data frame.
show_figures <- function(title, method, table) {
  writeLines(c(paste("###", title), ""))
  writeLines(c(strwrap(paste(method, collapse = " "), 80), ""))
  numeric <- vapply(table, is.double, logical(1))
  table[numeric] <- lapply(table[numeric], function(column) {
    vapply(column, format, "", digits = 3, big.mark = ",", scientific = 4)
  })
  writeLines(c(knitr::kable(table, "pipe", row.names = FALSE), ""))
}
