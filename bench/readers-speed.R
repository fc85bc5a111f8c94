# Is reading linear in the size of a tracker export, and are the constructors
# cheap beside a fit?
source("bench/helpers.R")

#' Write a simulated Jira export of ten years and twelve releases
#' @param n Whole number: the reports.
write_export <- function(n) {
  minutes <- sort(sample.int(3650 * 1440, n, replace = TRUE), decreasing = TRUE)
  days <- as.POSIXlt(as.Date("2015-01-01") + 0:3650)
  dates <- paste0(
    format(days, "%d/"), month.abb[days$mon + 1], format(days, "/%y")
  )
  minor <- pmax(0, minutes %/% (305 * 1440) - stats::rpois(n, 0.5))
  version <- paste0("3.", minor, ".", sample(0:5, n, TRUE))
  other <- ifelse(stats::runif(n) < 0.2, paste0("3.", pmax(0, minor - 1)), "")
  path <- tempfile(fileext = ".csv")
  writeLines(c(
    paste0(
      "Summary,Issue key,Issue Type,Priority,Resolution,Created,",
      "Affects Version/s,Affects Version/s"
    ),
    sprintf(
      "\"Fails, \"\"at times\"\"\nhere\",SIM-%d,%s,%s,%s,%s %02d:%02d,%s,%s",
      rev(seq_len(n)), sample(c("Bug", "Task"), n, TRUE, c(9, 1)),
      sample(c("Major", "Minor", "Blocker"), n, TRUE),
      sample(c("Fixed", "Duplicate", ""), n, TRUE, c(8, 1, 1)),
      dates[minutes %/% 1440 + 1], minutes %/% 60 %% 24, minutes %% 60,
      ifelse(stats::runif(n) < 0.1, "", version), other
    )
  ), path)
  path
}

set.seed(1)
exports <- lapply(c(1e4, 1e5, 1e6), function(n) {
  path <- write_export(n)
  on.exit(unlink(path))
  batches <- if (n < 1e6) 3 else 1
  seconds <- function(run) cpu_seconds(run, batches)
  read <- seconds(function() read_bugs(path))
  bugs <- read_bugs(path)
  data.frame(
    Reports = format(n, big.mark = ",", scientific = FALSE),
    "File (MB)" = file.size(path) / 1e6,
    "`read_bugs()` (s)" = read,
    "Microseconds a report" = 1e6 * read / n,
    "`count_faults()` (s)" = seconds(function() {
      suppressMessages(count_faults(bugs))
    }),
    "`count_releases()` (s)" = seconds(function() {
      suppressMessages(count_releases(bugs))
    }),
    "Peak memory (MB)" = peak_megabytes(
      sprintf("bugs <- read_bugs(%s)", deparse(path))
    ),
    check.names = FALSE
  )
})
show_figures(
  "Reading a tracker export",
  c(
    "Simulated Jira exports with quoted multi-line cells and two columns of",
    "versions. Times are processor seconds. Memory is the peak of a fresh R",
    "process that reads the file."
  ),
  do.call(rbind, exports)
)

counts <- stats::rpois(300, 4)
data <- fault_counts(counts)
calls <- list(
  "Build `fault_counts()` from a vector" = function() fault_counts(counts),
  "Check an existing `fault_counts` again" = function() {
    srgm:::as_fault_data(data)
  }
)
show_figures(
  "Checking data",
  "Every fit starts with one of these. The data have 300 intervals.",
  data.frame(
    Step = names(calls),
    Microseconds = vapply(calls, function(call) {
      1e3 * cpu_seconds(function() for (i in 1:1000) call())
    }, 0)
  )
)
