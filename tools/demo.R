# Runs the main job on a bundled data set.
#
#   Rscript tools/demo.R REPORT
library(srgm)

assess(sweep_months, report = commandArgs(trailingOnly = TRUE)[[1]])
