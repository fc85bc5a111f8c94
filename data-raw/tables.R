# Turns each CSV file in data-raw/ into the bundled data set of the same name.
# Run from the package root. The help pages give each table's source.
for (path in list.files("data-raw", "\\.csv$", full.names = TRUE)) {
  name <- sub("\\.csv$", "", basename(path))
  assign(name, utils::read.csv(path))
  save(
    list = name, file = file.path("data", paste0(name, ".rda")),
    compress = "bzip2", version = 2
  )
}
invisible(
  file.copy("data-raw/sweep_months.csv", "inst/extdata", overwrite = TRUE)
)
