# Simulates `simulated_effort`. Run from the package root. The faults are drawn
# one interval at a time from a pool, so the script does not need the package.
set.seed(20)
weeks <- 24
simulated_effort <- data.frame(
  time = as.double(seq_len(weeks)),
  count = 0,
  execution = round(runif(weeks, 2, 20), 1),
  analysis = round(runif(weeks, 5, 40)),
  review = round(runif(weeks, 0, 12))
)

omega <- 220
b <- 0.05
beta <- c(execution = 0.06, analysis = 0.02, review = 0)

pool <- rpois(1, omega)
for (i in seq_len(weeks)) {
  baseline <- i * b^2 / (1 + b * (i - 1))
  factor <- exp(sum(beta * simulated_effort[i, names(beta)]))
  found <- rbinom(1, pool, 1 - (1 - baseline)^factor)
  simulated_effort$count[i] <- found
  pool <- pool - found
}

save(simulated_effort, file = "data/simulated_effort.rda", compress = "bzip2")
write.csv(
  setNames(simulated_effort, c("T", "FC", names(beta))),
  "inst/extdata/simulated_effort.csv",
  row.names = FALSE, quote = FALSE
)
