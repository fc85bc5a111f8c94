sample_file <- function(name) test_path("fixtures", "counts", name)
read_sample <- function(name, ...) {
  without_notes(quietly(read_faults(sample_file(name), ...)))
}
with_columns <- function(..., columns) {
  read_lines(..., args = list(columns = columns))
}
weekly <- c(9, 12, 8, 7, 5, 4, 4, 2, 2, 1, 0, 1)
gaps <- c(4, 9, 2, 15, 11, 30, 22, 41, 38, 77, 60, 125)

test_that("each sample file gives its expected result", {
  expected <- utils::read.csv(sample_file("expected.csv"))
  for (i in seq_len(nrow(expected))) {
    name <- expected$file[[i]]
    switch(expected$outcome[[i]],
      refuse = expect_refusal(read_sample(name), "data", "row 4.*#N/A"),
      count = expect_equal(
        faults_found(quietly(read_any(sample_file(name)))),
        expected$faults[[i]], label = name
      ),
      {
        # The first argument that the refusal offers must be the right one.
        error <- expect_error(read_sample(name), class = "srgm_error_ambiguous")
        code <- capture("`columns = ([^`]*)`", condition_text(error))[[1]]
        if (name == "failure-count-is-serial.csv") {
          units <- quietly(assess_many(
            sample_file(name), group = "LRU", columns = eval(str2lang(code))
          ))
          found <- sum(units$faults)
        } else {
          found <- faults_found(read_sample(name, NULL, eval(str2lang(code))))
        }
        expect_equal(found, expected$faults[[i]], label = name)
      }
    )
  }
})

test_that("the handbook's listings are read", {
  expect_equal(
    read_sample("handbook-counts.dat"), fault_counts(weekly, unit = "week")
  )
  expect_equal(
    read_sample("handbook-gaps.dat"), fault_times(gaps = gaps, unit = "second")
  )
  expect_equal(
    read_lines(
      "Two runs, \"A\" and B.", "Column1: Time", "Column2: Freq. of Failures",
      "Column3: Cum. Number of Failure", "1 7 7", "2  1\t8", "-----"
    ),
    fault_counts(c(7, 1))
  )
  expect_equal(
    read_lines(
      "The time is reported in days.", " C(i)  T(i)    C(i)  T(i)", "--------",
      "  2  1\t 9  4", "  5  2\t10  6", "  8  3"
    ),
    fault_counts(c(2, 3, 3, 1, 1), c(1:4, 6), unit = "day")
  )
  expect_equal(
    read_lines("Failure No.  Time Between Failures", "1  4", "2  9"),
    fault_times(c(4, 13))
  )
  expect_equal(
    read_lines("Day\tDefect", paste0(c(2, 5, 5, 9, 30), "\t", 1:5)),
    fault_times(c(2, 5, 5, 9, 30), unit = "day")
  )
  expect_equal(data_end(read_lines("IF", 4, 9, 2, -10)), 25)
  expect_refusal(read_lines("IF", 4, -9, 2), "data", "row 3")
})

test_that("CASRE's files are read", {
  expect_equal(
    read_sample("casre-counts.dat"),
    fault_counts(weekly, 40 * 1:12, unit = "week")
  )
  expect_equal(
    read_lines("Seconds", "  1  .3E+01\t1", "  2  30  2.0\x1a", end = "\r\n"),
    fault_times(c(3, 33), unit = "second")
  )
  rows <- c("1 9 56 1", "1 3 56 2", "2 5 40 0", "2 4 40 1", "2 1 40 3")
  expect_equal(
    read_lines("Hours", rows), fault_counts(c(12, 5), c(56, 96), unit = "hour")
  )
  expect_equal(read_lines("Hours", "1 9 56", "2 4 40")$time, c(56, 96))
  expect_refusal(read_lines("Hours", rows[1], "3 1 56 1"), "data", "row 3")
  expect_refusal(read_lines("Hours", rows[1], "1 1 40 2"), "data", "same len")
})

test_that("Rsrat's lengths, gaps and mixtures are read", {
  expect_equal(read_sample("rsrat-grouped.csv"), fault_counts(weekly))
  expect_equal(data_end(read_sample("rsrat-grouped-rownames.csv")), 365)
  expect_equal(read_sample("rsrat-gaps.csv"), fault_times(cumsum(gaps), 484))
  table <- data.frame(
    time = c(10, 10, 6.5, 5), fault = c(3, 2, 0, 0), type = c(0, 1, 1, 0)
  )
  mixed <- fault_times(
    c(10, 10, 10, 20, 20, 20, 26.5), 31.5, resolution = rep(c(10, 0), c(5, 2))
  )
  expect_equal(without_notes(quietly(as_fault_data(table))), mixed)
  for (write in c(utils::write.csv, utils::write.csv2, utils::write.table)) {
    path <- tempfile()
    write(table, path)
    expect_equal(without_notes(quietly(read_faults(path))), mixed)
  }
  header <- "time,fault,indicator"
  expect_equal(read_lines(header, "2,4,0", "3,1,0")$time, c(2, 5))
  expect_equal(read_lines(header, paste0(1:3, ",0,1"))$time, c(1, 3, 6))
  expect_refusal(read_lines(header, "2,0,1", "1,0,2"), "data", "row 3")
  expect_refusal(read_lines(header, "2,9e9,1", "1,0,1"), "limit")
})

test_that("times out of order are not taken for lengths", {
  for (time in list(c(1, 2, 3, 3, 5, 6), c(1, 4, 2, 6, 3, 5), rep(1:3, 2))) {
    lines <- c("time,fault", paste0(time, ",2"))
    expect_refusal(read_lines(lines), "data", "length = \"time\"")
  }
  lines <- c("hours,bugs", "40,9", "35,4", "40,1")
  expect_refusal(read_lines(lines), "data", "length = \"hours\"")
  expect_equal(
    with_columns(lines, columns = c(length = "hours")),
    fault_counts(c(9, 4, 1), c(40, 75, 115), unit = "hour")
  )
  expect_refusal(read_lines("time", gaps), "data", "gap = \"time\"")
})

test_that("demonstration charts are read", {
  expect_equal(read_sample("rdc-workbook.xlsx"), fault_times(cumsum(gaps[1:8])))
  expect_equal(read_sample("rdc-gap-as-covariate.csv")$time, cumsum(gaps))
  expect_equal(
    read_lines(
      "Observation,Date,Cumulative Failure Count,Call When Observed,X Value",
      "1,2024-01-01,0,400,1.6", "2,,2,750,3", "3,,3,1000,4", "4,,,,0"
    ),
    fault_counts(c(0, 2, 1), c(400, 750, 1000))
  )
})

test_that("running totals are not summed", {
  totals <- cumsum(weekly)
  steady <- cumsum(rep(c(3, 5, 2, 4), 5))
  for (lines in list(
    c("count", totals), c("FC", totals[1:7]), c("count", steady),
    c("Defects", replace(steady, 9, 25))
  )) {
    expect_refusal(read_lines(lines), "ambiguous", "cumulative = ")
  }
  expect_equal(with_columns("FC", totals, columns = c(count = 1))$count, totals)
  for (count in list(c(1, 2, 4, 7, 9, 12), 1:6, totals[1:6])) {
    expect_equal(read_lines("count", count)$count, count)
  }
  both <- paste(1:12, totals, weekly, sep = ",")
  expect_equal(read_lines("T,Failures,New failures", both)$count, weekly)
  proven <- paste(totals, cumsum(totals), sep = ",")
  expect_equal(read_lines("Bugs,Total", proven)$count, totals)
  expect_refusal(read_lines("TBF", steady), "ambiguous", "time = ")
  expect_note(read_faults(text_file("TBF", sort(gaps))), "never fall")
  expect_refusal(read_lines("TTF", cumsum(gaps)[1:6]), "ambiguous", "time = ")
  expect_equal(read_lines("Time to failure", gaps)$time, cumsum(gaps))
})

test_that("serial numbers are not summed", {
  rows <- function(number) paste0(cumsum(gaps), ",", number)
  expect_refusal(read_lines("time,count", rows(1:12)), "ambiguous", "number = ")
  expect_refusal(read_lines("time,Bug", rows(101:112)), "ambiguous", "= NA")
  expect_equal(read_lines("FT,FN", "0,0", rows(1:12)), fault_times(gaps = gaps))
  expect_equal(read_lines("T,CFC", rows(1:12)), fault_times(gaps = gaps))
  expect_equal(read_lines("T,CFC", paste0(1:5, ",", 1:5))$count, rep(1, 5))
})

test_that("gaps and running totals are no covariates, and exposure is one", {
  name <- "cumulative-covariate.csv"
  expect_named(read_sample(name), c("time", "count", "tc"))
  expect_named(
    read_sample(name, columns = c(covariate = "ctc")),
    c("time", "count", "tc", "ctc")
  )
  beside <- function(header, value, ...) {
    rows <- paste(1:12, weekly, value, sep = ",")
    read_lines(paste0("week,faults,", header), rows, ...)
  }
  expect_equal(beside("Cumulative effort", cumsum(gaps))$effort, gaps)
  expect_equal(beside("exposure", cumsum(gaps))$exposure, cumsum(gaps))
  expect_equal(beside("Test time", gaps)$`Test time`, gaps)
  named <- list(columns = c(exposure = "Stunden"))
  expect_equal(beside("Stunden", gaps, args = named)$exposure, gaps)
  expect_refusal(beside("exposure", c("", gaps[-1])), "data", "row 2")
  for (header in c("ctc", "Cum. fixed", "Time between failures", "MTBF")) {
    expect_named(beside(header, cumsum(gaps)), c("time", "count"))
  }
  spans <- paste(cumsum(gaps), weekly, gaps, sep = ",")
  expect_named(read_lines("T,FC,dt", spans), c("time", "count"))
  frame <- data.frame(time = 1:12, count = weekly, ctc = cumsum(gaps))
  expect_named(as_fault_data(frame), names(frame))
})

test_that("error cells are refused, and hidden sheets come last", {
  for (cell in c("#N/A", "#DIV/0!", "#NV", "#WERT!")) {
    expect_refusal(read_lines("IF", 3, cell, 9), "data", "row 3.*formula")
  }
  expect_note(read_faults(text_file("IF", 3, "", 9)), "empty row 3")
  expect_note(read_faults(sample_file("hidden-sheet.xlsx")), "\"old\" \\(hid")
  expect_equal(faults_found(read_sample("hidden-sheet.xlsx", "old")), 4)
  book <- list(sheets = c("old", "now"), hidden = c(TRUE, FALSE))
  expect_refusal(choose_sheet(book, c("faults", "bare"), "faults"), "ambiguous")
  errors <- xlsx_errors(paste0(
    "<c r=\"A2\"><f>1+1</f><v>2</v></c><c r=\"A3\"><f>A2*2</f><v/></c>",
    "<c t=\"e\" r=\"B3\"><f t=\"shared\" si=\"0\"/><v>#REF!</v></c>",
    "<c r=\"C3\" t=\"str\"><f>\"\"</f><v></v></c>"
  ))
  expect_equal(errors, list(
    row = c(3, 3), column = 1:2, text = c("#UNCALCULATED!", "#REF!")
  ))
  cells <- list(c("IF", "3", ""), c("rate", "1", ""))
  expect_equal(with_errors(cells, errors)[[2]][[3]], "#REF!")
  expect_equal(with_errors(cells, lapply(errors, `[`, 2)), cells)
})

test_that("an .xls file's error cells and hidden sheets are found", {
  bytes <- read_bytes(readxl::readxl_example("datasets.xls"))
  # Hide the first sheet, and turn the first number with a record into #N/A.
  first <- readxl::excel_sheets(readxl::readxl_example("datasets.xls"))[[1]]
  bytes[grepRaw(first, bytes, fixed = TRUE) - 4] <- as.raw(1)
  at <- grepRaw(as.raw(c(3, 2, 14, 0)), bytes, fixed = TRUE)
  bytes[at + c(0, 10, 11)] <- as.raw(c(5, 42, 1))
  book <- open_workbook(text_file(bytes))
  expect_equal(which(book$hidden), 1)
  cells <- sheet_cells(book, first)$cells
  place <- as.integer(bytes[at + c(6, 4)]) + 1
  expect_equal(cells[[place[[1]]]][[place[[2]]]], "#N/A")
  expect_equal(sum(unlist(cells) == "#N/A"), 1)
})

test_that("two columns below CASRE's unit need their roles", {
  for (sep in c(" ", "\t", "   ")) {
    path <- text_file("Hours", paste(1:4, c(30, 3, 11, 8), sep = sep))
    expect_refusal(read_faults(path), "ambiguous", "gap = 2.*count = 2")
    read <- function(...) {
      without_notes(quietly(read_faults(path, columns = c(...))))
    }
    expect_equal(
      read(number = 1, gap = 2), fault_times(c(30, 33, 44, 52), unit = "hour")
    )
    expect_equal(read(time = 1, count = 2), fault_counts(c(30, 3, 11, 8)))
  }
  expect_equal(read_lines("Hours", "1,5", "2,25")$time, c(1.5, 2.25))
})
