# The published mean value functions, written apart from the engine.
gumbel_cdf <- function(z) exp(-exp(-z))
truncated <- function(cdf) {
  function(t, a, location, scale) {
    start <- cdf(-location / scale)
    a * (cdf((t - location) / scale) - start) / (1 - start)
  }
}
published_means <- list(
  go = function(t, a, b) a * (1 - exp(-b * t)),
  dss = function(t, a, b) a * (1 - (1 + b * t) * exp(-b * t)),
  rayleigh = function(t, a, b) a * (1 - exp(-b * t^2)),
  weibull = function(t, a, b, c) a * (1 - exp(-b * t^c)),
  gamma = function(t, a, b, c) a * pgamma(t, c, b),
  lnorm = function(t, a, location, scale) a * plnorm(t, location, scale),
  llogis = function(t, a, location, scale) a * plogis(log(t), location, scale),
  frechet = function(t, a, location, scale) {
    a * gumbel_cdf((log(t) - location) / scale)
  },
  pareto = function(t, a, b, c) a * (1 - (1 + b * t)^-c),
  iss = function(t, a, b, c) a * (1 - exp(-b * t)) / (1 + c * exp(-b * t)),
  tnorm = truncated(pnorm),
  tgumbel = truncated(gumbel_cdf),
  gompertz = function(t, a, b, c) a * (1 - exp(-c * expm1(b * t))),
  constant = function(t, a) a * t,
  power = function(t, a, b) a * t^b,
  mo = function(t, a, b) a * log1p(b * t),
  loglinear = function(t, a, b) a * expm1(b * t) / b
)

published_mean <- function(model, coefficients, t) {
  do.call(published_means[[model]], c(list(t), as.list(coefficients)))
}

# Counts on which the curve has an ordinary maximum.
typical_counts <- function(model) {
  heavy <- model %in% c("pareto", "mo", "go")
  if (!heavy) return(fault_counts(srgm::data8$count))
  fault_counts(round(diff(published_means$pareto(0:40, 600, 0.1, 1.2))))
}

# The same faults, spread evenly within their intervals.
spread_times <- function(counts) {
  within <- unlist(lapply(counts$count, function(n) (seq_len(n) - 0.5) / n))
  fault_times(rep(counts$time - 1, counts$count) + within, max(counts$time))
}

curve_names <- function() with(growth_models(), model[!needs_times])

quiet_growth <- function(...) suppressWarnings(fit_growth(...))

# Every series of the reference table, by name.
reference_series <- function(folder) {
  counts <- read.csv(file.path(folder, "dacs_counts.csv"))
  times <- read.csv(file.path(folder, "dacs_times.csv"))
  bundled <- c("data7", "data8", "j5", "musa_t5", "sukert", "sweep_months")
  totals <- list(tomcat = srgm::tomcat, poi = srgm::poi)
  c(
    lapply(split(counts, counts$series), function(x) {
      fault_counts(x$count, x$time)
    }),
    lapply(split(times, times$series), function(x) {
      fault_times(x$time, x$end[[1]])
    }),
    lapply(setNames(nm = bundled), function(name) {
      fault_counts(getExportedValue("srgm", name)$count)
    }),
    lapply(totals, function(x) fault_counts(rowSums(x[3:6])))
  )
}

# Rising, falling, peaked and wandering counts, some of them overdispersed.
random_counts <- function() {
  t <- ppoints(sample(c(4:12, 30, 80), 1))
  shape <- switch(sample(4, 1),
    exp(-rnorm(1, 1, 2) * t), dnorm(t, runif(1), runif(1, 0.1, 0.5)),
    t^runif(1, -0.9, 2), exp(cumsum(rnorm(length(t), 0, 0.4)))
  )
  means <- shape / sum(shape) * sample(c(30, 300, 30000), 1)
  count <- rnbinom(length(t), mu = means, size = sample(c(2, 1e6), 1))
  ends <- c(1, length(t))
  count[ends] <- count[ends] + 1
  fault_counts(count)
}
