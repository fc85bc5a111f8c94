# Runs the tests against the installed package, a file at a time on several
# processes, and ends with the line "N passed, N failed".
#
#   Rscript tools/test.R JOBS [REGEX]
#
# REGEX picks test files by name. The last line also goes to build/tests.txt.

#' Run one file, print what went wrong in it, and count its tests
#' @param path String: a test file.
run_file <- function(path) {
  log <- tempfile()
  results <- as.data.frame(testthat::test_file(
    path,
    reporter = testthat::CheckReporter$new(file = log),
    package = "srgm", load_package = "installed"
  ))
  unlink(file.path(dirname(path), "testthat-problems.rds"))
  failed <- results$failed > 0 | results$error
  cat(sprintf(
    "%-42s %4d tests %6.1f s%s\n", basename(path), nrow(results),
    sum(results$real, na.rm = TRUE), if (any(failed)) "  FAILED" else ""
  ))
  if (any(failed | results$warning > 0)) writeLines(readLines(log))
  skips <- Filter(
    function(result) inherits(result, "expectation_skip"),
    unlist(results$result, recursive = FALSE)
  )
  list(
    passed = sum(!failed & !results$skipped), failed = sum(failed),
    skips = vapply(skips, conditionMessage, character(1))
  )
}

#' Like `run_file()`, but a file that cannot be run counts as one failure
#' @param path String: a test file.
try_file <- function(path) {
  tryCatch(run_file(path), error = function(error) {
    cat(basename(path), " FAILED: ", conditionMessage(error), "\n", sep = "")
    list(passed = 0, failed = 1)
  })
}

#' @param paths Character vector: test files.
#' @param jobs Whole number: processes.
run_files <- function(paths, jobs) {
  if (jobs == 1) return(lapply(paths, try_file))
  workers <- parallel::makeCluster(jobs, outfile = "")
  on.exit(try(parallel::stopCluster(workers), silent = TRUE))
  parallel::clusterExport(workers, "run_file")
  tryCatch(
    parallel::clusterApplyLB(workers, paths, try_file),
    error = function(error) {
      cat("A test process died:", conditionMessage(error), "\n")
      list(list(passed = 0, failed = 1))
    }
  )
}

arguments <- c(commandArgs(trailingOnly = TRUE), "")
paths <- list.files("tests/testthat", "^test.*\\.R$", full.names = TRUE)
paths <- paths[grepl(arguments[[2]], basename(paths), perl = TRUE)]
if (length(paths) == 0) stop("No test file matches.", call. = FALSE)

results <- run_files(paths, min(as.integer(arguments[[1]]), length(paths)))
gather <- function(field) unlist(lapply(results, `[[`, field))
skips <- table(gather("skips"))
writeLines(sprintf("Skipped %d. %s", skips, names(skips)))
failed <- sum(gather("failed"))
totals <- sprintf("%d passed, %d failed", sum(gather("passed")), failed)
dir.create("build", showWarnings = FALSE)
writeLines(totals, "build/tests.txt")
writeLines(totals)
quit(status = as.integer(failed > 0))
