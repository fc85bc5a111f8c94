# Wrote the objects in tests/testthat/fixtures/format-1/, which stand for what
# users saved with the first release. Copy this script for a new format; a file
# that exists is never written again.
library(srgm)
set.seed(1)

export <- system.file("extdata", "simulated_jira.csv", package = "srgm")
bugs <- read_bugs(export)[1:120, ]
times <- fault_times(gaps = rexp(30, 0.01 * (40:11)), end = 200)
releases <- release_counts(tomcat[1:70, ], c(r6 = 0, r7 = 44, r8 = 69))
effort <- fit_covariates(count ~ execution + log1p(analysis), simulated_effort)
growth <- fit_growth(sweep_months)
objects <- suppressWarnings(list(
  growth = growth,
  growth_unbounded = fit_growth(c(20, 21, 22, 24, 25, 26)),
  growth_gaps = fit_growth(times, "jm"),
  releases = fit_releases(
    release_counts(poi, c(r1 = 0, r2 = 16, r3 = 62)), "go"
  ),
  covariates = effort,
  types = fit_types(simulated_python$type[1:600] == "crash"),
  adaptive = fit_adaptive(j5),
  compound = fit_compound(j5),
  phases = fit_phases(sweep_densities),
  counts = count_faults(bugs, by = "week"),
  times = times,
  release_counts = releases,
  bugs = bugs,
  comparison = compare_models(sweep_months, c("go", "weibull")),
  forecast = forecast_faults(sweep_months, 1:3),
  backtest = backtest(sweep_months, c("go", "naive"), c(20, 25), 5),
  allocation = allocate_effort(
    fit_covariates(count ~ execution + analysis, simulated_effort), 30,
    upper = "observed", replicates = 20
  ),
  leakage = defect_leakage(sweep_densities, 1.32),
  assessment = assess(sweep_months)
))

# The working parameters of every curve are part of the format.
objects$curves <- lapply(setNames(nm = growth_models()$model), function(model) {
  suppressWarnings(fit_growth(times, model))
})
fits <- c(Filter(function(x) inherits(x, "srgm_fit"), objects), objects$curves)
objects$predictions <- lapply(fits, function(fit) predict(fit)$estimate)

for (name in names(objects)) {
  path <- file.path("tests/testthat/fixtures/format-1", paste0(name, ".rds"))
  if (!file.exists(path)) saveRDS(objects[[name]], path, compress = "xz")
}
