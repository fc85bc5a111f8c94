# Simulates the bundled log `simulated_python`. Run from the package root, with
# the package installed.
set.seed(27)
totals <- c(other = 2124L, crash = 130L, security = 19L)
size <- sum(totals)
repeat {
  type <- srgm::simulate_types(
    size,
    alpha = c(other = 0, crash = -3.87, security = -5.60),
    beta = c(0.0056, 0.08, 0.64)
  )
  if (all(tabulate(type) == totals)) break
}

# Reports grow more frequent as the product gains users.
start <- as.Date("2008-10-01")
days <- as.numeric(as.Date("2012-01-31") - start)
elapsed <- ceiling(days * sort(stats::runif(size))^0.7)
simulated_python <- data.frame(
  id = sprintf("SIM-%d", seq_len(size)),
  date = .POSIXct(86400 * (as.numeric(start) + elapsed), "UTC"),
  type = as.character(type), severity = NA_character_
)
simulated_python$versions <- rep(list("2.7"), size)
simulated_python$resolution <- "fixed"
class(simulated_python) <- c("bug_log", "data.frame")
save(
  simulated_python,
  file = "data/simulated_python.rda", compress = "xz", version = 2
)
