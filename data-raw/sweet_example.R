# Writes the example workbook from the bundled tables of the SweET manual, with
# the manual's sheet names and headings. Run from the package root; needs the
# package installed, and openxlsx.
sheets <- list(
  "Mode A" = stats::setNames(srgm::sweep_months, c("Time", "Defect")),
  "Mode B" = stats::setNames(
    srgm::sweep_phases, c("Phase Name", "Data Points")
  ),
  "Mode C" = stats::setNames(
    srgm::sweep_densities, c("Phase Name", "Defects Detected")
  )
)
openxlsx::write.xlsx(
  sheets, "inst/extdata/sweet_example.xlsx",
  creator = "srgm", colWidths = 20, overwrite = TRUE
)
