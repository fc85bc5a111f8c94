# Writes the small workbooks that the readers' tests use. Their numbers are made
# up. Needs the openxlsx package; run from the package root.

#' @param name String: the file's name.
#' @param sheets Named list of data frames.
#' @param edit Function that changes the workbook before it is saved.
write_workbook <- function(name, sheets, edit = identity) {
  book <- openxlsx::createWorkbook(creator = "srgm authors")
  for (sheet in names(sheets)) {
    openxlsx::addWorksheet(book, sheet)
    if (!is.null(sheets[[sheet]])) {
      openxlsx::writeData(book, sheet, sheets[[sheet]])
    }
  }
  edit(book)
  openxlsx::saveWorkbook(
    book, file.path("tests/testthat/fixtures", name), overwrite = TRUE
  )
}

#' @param ... Named columns.
sheet <- function(...) data.frame(..., check.names = FALSE)

phases <- c("Design", "Code", "Test")
write_workbook("sweet.xlsx", list(
  "Mode C" = sheet("Phase Name" = phases, "Defects Detected" = c(9.125, 6, 2)),
  "mode a" = sheet(Time = 1:4, Defect = c(9, 7, 4, 1)),
  "Mode B" = NULL
))

weekly <- sheet(Date = as.Date("2024-01-05") + 7 * 0:3, Faults = c(9, 7, 4, 1))
write_workbook("untidy.xlsx", list(
  Notes = sheet(About = "Weekly test report"), Weekly = NULL,
  Times = sheet(FN = 1:3, IF = c(1.125, 2, 4.5)),
  Bugs = sheet(
    ID = 1:2, Created = as.POSIXct("2024-03-31 02:30", "UTC") + c(0, 86400),
    Version = c(2.1, 3)
  )
), function(book) {
  openxlsx::writeData(book, "Weekly", "Project X", 2, 2)
  openxlsx::writeData(book, "Weekly", weekly, 2, 4)
  openxlsx::writeData(
    book, "Weekly", sheet("Total", 21), 2, 10, colNames = FALSE
  )
})

write_workbook("stray_cell.xlsx", list(Data = weekly), function(book) {
  openxlsx::writeData(book, "Data", "x", 16000, 60000)
})
