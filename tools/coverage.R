# Prints the share of each file's lines that the tests run, and writes the lines
# that they miss to FOLDER/missed.csv. FOLDER/srgm is a copy of the package.
#
#   Rscript tools/coverage.R FOLDER

folder <- commandArgs(trailingOnly = TRUE)[[1]]
# covr compiles with -O0, where Eigen makes the tests several times as slow.
invisible(loadNamespace("covr"))
options(covr.flags = sub("-O0", "-O1", getOption("covr.flags")))
coverage <- covr::package_coverage(
  file.path(folder, "srgm"),
  line_exclusions = list("R/RcppExports.R", "src/RcppExports.cpp")
)
print(coverage)
lines <- covr::tally_coverage(coverage)
missed <- lines[lines$value == 0, c("filename", "line")]
utils::write.csv(missed, file.path(folder, "missed.csv"), row.names = FALSE)
