# Writes inst/extdata/simulated_jira.csv, a simulated Jira export. No report in
# it is real. Run from the package root.
#
# Each release's bugs follow a Weibull growth curve from its date. A bug may
# also name another release that was out, or no version. Severe bugs come
# earlier in a release's life. Duplicates, invalid reports and non-bugs are
# mixed in.
set.seed(20240101)
last_day <- as.Date("2024-12-17")
releases <- data.frame(
  name = c("1.9", "1.10", "2.0"),
  date = as.Date(c("2021-01-01", "2022-01-01", "2023-01-01")),
  total = c(230, 170, 200), days = c(300, 270, 360), shape = c(1.2, 1.3, 1.4)
)

#' @param release Whole number: a row of `releases`.
#' @param age Numeric vector: days since its date.
patch_version <- function(release, age) {
  paste0(releases$name[[release]], ".", pmin(3, age %/% 150))
}

#' @param release Whole number: a row of `releases`.
simulate_release <- function(release) {
  curve <- releases[release, ]
  n <- stats::rpois(1, curve$total)
  age <- stats::rweibull(n, curve$shape, curve$days)
  day <- as.numeric(curve$date) + age
  other <- vapply(day, function(at) {
    out <- setdiff(which(releases$date <= at), release)
    if (length(out) == 0 || stats::runif(1) > 0.15) return("")
    also <- out[[sample.int(length(out), 1)]]
    patch_version(also, at - as.numeric(releases$date[[also]]))
  }, "")
  unnamed <- stats::runif(n) < 0.1
  severe <- stats::runif(n) < 0.35 * exp(-age / 500)
  data.frame(
    day = day, type = "Bug",
    priority = ifelse(
      severe, sample(c("Blocker", "Critical"), n, TRUE, c(1, 2)),
      sample(c("Major", "Minor"), n, TRUE, c(3, 2))
    ),
    resolution = sample(c("Fixed", "Won't Fix", ""), n, TRUE, c(85, 5, 10)),
    version = ifelse(unnamed, "", patch_version(release, age)),
    other = ifelse(unnamed, "", other)
  )
}

bugs <- do.call(rbind, lapply(seq_len(nrow(releases)), simulate_release))
noise <- bugs[sample.int(nrow(bugs), 120), ]
noise$day <- noise$day + stats::rexp(120, 1 / 10)
noise$resolution[1:55] <- rep(
  c("Duplicate", "Invalid", "Cannot Reproduce"), c(35, 12, 8)
)
noise$type[56:120] <- rep(
  c("Improvement", "Task", "New Feature"), c(35, 20, 10)
)
issues <- rbind(bugs, noise)
issues <- issues[issues$day < as.numeric(last_day) + 1, ]
issues <- issues[order(issues$day), ]

issues$key <- paste0("SIM-", seq_len(nrow(issues)))
issues <- issues[rev(seq_len(nrow(issues))), ]

created <- as.POSIXlt(.POSIXct(86400 * issues$day, "UTC"))
export <- data.frame(
  "Summary" = "Simulated",
  "Issue key" = issues$key,
  "Issue Type" = issues$type,
  "Status" = ifelse(nzchar(issues$resolution), "Resolved", "Open"),
  "Priority" = issues$priority,
  "Resolution" = issues$resolution,
  "Created" = paste0(
    format(created, "%d/"), month.abb[created$mon + 1],
    format(created, "/%y %H:%M")
  ),
  "Affects Version/s" = issues$version,
  "Affects Version/s" = issues$other,
  check.names = FALSE
)
utils::write.csv(
  export, "inst/extdata/simulated_jira.csv",
  row.names = FALSE, quote = FALSE
)
