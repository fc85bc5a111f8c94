counts <- fault_counts(c(9, 4, 1))
times <- fault_times(c(3, 3, 10))

test_that("every layout of counts is recognised", {
  layouts <- list(
    c("time,count", "1,9", "2,4", "3,1"),
    c("Time,Defect", "1,9", "2,4", "3,1"),
    c("Error,Time", "9,1", "4,2", "1,3"),
    c("T,FC", "1,9", "2,4", "3,1"),
    c("T,CFC", "1,9", "2,13", "3,14"),
    c("CFC,FC,T", "9,9,1", "13,4,2", "14,1,3"),
    c("Time,Failures (cumulative)", "1,9", "2,13", "3,14"),
    c("\"\",\"time\",\"count\"", "\"1\",1,9", "\"2\",2,4", "\"3\",3,1"),
    c("count", "9", "4", "1")
  )
  for (lines in layouts) {
    expect_identical(expect_silent(read_faults(text_file(lines))), counts)
  }
  expect_identical(
    read_lines("E,T,FC,Remarks", "0.5,1,9,a", "2,2,4,"),
    fault_counts(c(9, 4), E = c(0.5, 2))
  )
  expect_identical(
    read_lines("Sprint,Bugs found", "Sprint 14,9", "Sprint 15,4"),
    fault_counts(c(9, 4), unit = "sprint")
  )
  expect_identical(
    read_lines(
      "week,date,hours,faults", "52,2023-12-29,8,9", "1,2024-01-05,6,4"
    ),
    fault_counts(c(9, 4), as.Date("2023-12-29") + c(0, 7), hours = c(8, 6))
  )
})

test_that("every layout of failure times is recognised", {
  expect_identical(read_lines("FN,IF,FT", "1,3,3", "2,0,3", "3,7,10"), times)
  expect_identical(read_lines("IF", "3", "0", "7"), times)
  expect_identical(read_lines("FT,FN", "3,1", "3,2", "10,3"), times)
  expect_identical(read_lines("FN,IF", "3,7", "2,0", "1,3"), times)
  expect_identical(data_end(read_lines("time,end", "3,12", "10,")), 12)
  expect_identical(data_end(read_lines("IF", "3", args = list(end = 9))), 9)
  expect_identical(time_unit(read_lines("Time (h)", "3", "8")), "hour")
  expect_equal(
    read_lines("Date,Time", "2024-03-01,06:00", "2024-03-02,12:00")$time,
    c(0.25, 1.5)
  )
  expect_equal(read_lines("IF,FT", "0.3,0.3", "0.3,0.7")$time, c(0.3, 0.7))
})

test_that("columns that disagree or go backwards name the row", {
  expect_refusal(
    read_lines("T,FC,CFC", "1,9,9", "2,4,14"), "data",
    "row 3 of the file \\(data row 2\\), CFC is 14, but FC adds up to 13"
  )
  expect_refusal(read_lines("IF,FT", "3,3", "4,8"), "data", "row 3.*FT is 8")
  expect_refusal(read_lines("T,CFC", "1,9", "2,8"), "data", "row 3.*fall")
  expect_refusal(read_lines("FN,IF", "1,3", "3,4"), "data", "row 3.*FN is 3")
  expect_refusal(
    read_lines("Report", "", "T,FC", "1,9", "", "3,4", "2,1"), "data",
    "row 7 of the file \\(data row 3\\), T is 2"
  )
  expect_refusal(read_lines("T,FC", "3,1", "2,", "1,9"), "data", "row 3.*FC")
  expect_refusal(read_lines("T,FC", "1,about 9"), "data", "about 9")
  expect_refusal(read_lines("T,FC", "1,0x10"), "data", "0x10")
  expect_refusal(read_lines("T,FC,E", "1,9,1", "2,4,"), "data", "row 3.*E")
  expect_refusal(read_lines("time,end", "3,12", "4,13"), "data", "row 3")
})

test_that("a table that could be misread is refused or remarked on", {
  expect_refusal(read_lines("time,seen", "1,9", "2,4"), "columns", "seen")
  expect_refusal(read_lines("time", 1:5), "columns", "count = NA")
  expect_refusal(read_lines("1,9", "2,4"), "columns", "no header")
  expect_refusal(read_lines("T,Faults,Failures", "1,9,8"), "ambiguous")
  expect_refusal(read_lines("T,FC,FC", "1,9,8"), "columns", "2 and 3")
  expect_refusal(
    read_lines("Failure,Time", paste0(1:5, ",", c(3, 9, 11, 30, 70))),
    "ambiguous", "number"
  )
  expect_refusal(
    read_lines("Defect,Date,Severity", "101,2024-01-05,High"), "columns",
    "read_bugs"
  )
  expect_refusal(read_bugs(text_file("date,count", "2024-01-05,9")), "columns")
  expect_note(read_faults(text_file("count", 5, "", 1)), "empty row 3")
  expect_note(read_faults(text_file("count", 2 * 1:10)), "never fall")
  expect_note(read_faults(text_file("count", 5, 3, 1, 9)), "sum of the others")
  expect_note(read_faults(text_file("T,FC", paste0(45001:45004, ",1"))), "date")
  expect_note(
    read_faults(text_file("time,count,cost", "1,9,2", "2,4,")),
    "column \"cost\""
  )
})

test_that("the user can name columns", {
  named <- function(..., columns) {
    read_lines(..., args = list(columns = columns))
  }
  expect_identical(
    named("1,9", "2,4", "3,1", columns = c(time = 1, count = 2)), counts
  )
  expect_identical(
    named("Bericht", "Nr;Fehler", "1;9", "2;4", "3;1",
      columns = c(time = "nr", count = "Fehler")
    ),
    counts
  )
  expect_identical(
    named("IF,FT", "3,3", "9,3", "7,10", columns = c(gap = NA)), times
  )
  expect_refusal(named("a", "1", columns = c(count = "b")), "columns", "\"a\"")
  expect_refusal(named("a", "1", columns = c(size = "a")), "argument", "size")
  expect_refusal(read_lines("FC", "1", args = list(end = 3)), "argument")
})

test_that("workbooks give dates, sheets and SweET's tables", {
  untidy <- test_path("fixtures", "untidy.xlsx")
  expect_identical(
    without_notes(expect_note(read_faults(untidy), "also data on \"Times\"")),
    fault_counts(c(9, 7, 4, 1), as.Date("2024-01-05") + 7 * 0:3)
  )
  expect_identical(read_faults(untidy, 3), fault_times(gaps = c(1.125, 2, 4.5)))
  bugs <- expect_note(read_bugs(untidy), "stored as numbers")
  expect_identical(format(bugs$date[[1]]), "2024-03-31 02:30:00")
  expect_refusal(read_faults(untidy, "Monthly"), "argument", "Weekly")
  expect_refusal(read_faults(text_file("FC", 1), "A"), "argument", "no sheets")

  sweet <- test_path("fixtures", "sweet.xlsx")
  expected <- list(
    time = fault_counts(c(9, 7, 4, 1)), phases = NULL,
    densities = data.frame(
      phase = c("Design", "Code", "Test"), density = c(9.125, 6, 2)
    )
  )
  expect_identical(expect_silent(read_sweet(sweet)), expected)
  expect_identical(
    read_any(sweet), structure(expected, class = "sweet_workbook")
  )
  expect_identical(read_any(sweet, "Mode A"), expected$time)
  expect_refusal(read_faults(sweet, "Mode B"), "file", "empty")
  expect_refusal(read_faults(sweet, "Mode C"), "columns", "read_sweet")
  renamed <- text_file(readBin(sweet, "raw", 1e6))
  expect_identical(read_faults(renamed), expected$time)
  expect_refusal(read_faults(text_file(readBin(sweet, "raw", 900))), "file")
  old <- readxl::readxl_example("datasets.xls")
  expect_refusal(read_faults(old, "mtcars"), "columns", "mpg")
})

test_that("phase tables are checked", {
  phases <- function(...) {
    read_lines("Phase Name,Data Points", ..., with = read_sweet)
  }
  expect_identical(phases("A,2", "B,3", "Total,5")$phases$count, c(2, 3))
  expect_refusal(phases("A,2", "A,3"), "data", "row 3.*once")
  expect_refusal(phases("A,2", "Total,2", "Mean,2"), "data", "row 3.*summary")
  expect_refusal(phases("A,", "B,3"), "data", "row 2")
  expect_refusal(phases("A,2", ",3"), "data", "row 3.*name")
})

test_that("other tools' own files are read", {
  sweet <- read_sweet(shared_file("outside", "sweet_input.xlsx"))
  expect_identical(sweet$time, fault_counts(sweep_months))
  expect_equal(sweet$phases, sweep_phases)
  expect_equal(sweet$densities, sweep_densities)
  for (name in c("csfrat_ds1.csv", "csfrat_ds2.csv")) {
    path <- shared_file("outside", name)
    plain <- utils::read.csv(path, fileEncoding = "UTF-8-BOM")
    expect_equal(unname(plain_frame(read_faults(path))), unname(plain))
  }
})

test_that("release tables are read, with their starts inferred", {
  expected <- release_counts(tomcat, c(r6 = 0, r7 = 44, r8 = 82))
  path <- tempfile(fileext = ".csv")
  shouted <- stats::setNames(tomcat, toupper(names(tomcat)))
  utils::write.csv(shouted[162:1, 8:1], path)
  found <- expect_note(read_any(path), "r7 at 44")
  expect_equal(plain_frame(found), plain_frame(expected))
  expect_equal(time_to_date(found, 1), as.Date("2006-10-31"))
  long <- read_lines(
    "time,candidates,count", "1,2.1,5", "2,2.10,3", "2,2.1|2.10,1",
    with = read_any
  )
  expect_identical(attr(long, "released"), c("2.1" = 0, "2.10" = 1))
  expect_refusal(
    read_lines("a,b,masked,candidates", "1,1,0,", "1,1,2,", with = read_any),
    "data", "Row 3 of the file"
  )
})

test_that("written files read back to the same data", {
  bugs <- read_bugs(
    system.file("extdata", "simulated_jira.csv", package = "srgm")
  )
  objects <- quietly(list(
    counts, fault_counts(c(1200, 3), c(0.1, 1 / 3), E = c(1.234, -2.345)),
    fault_counts(3:1, unit = "week"), fault_times(c(1.5, 1.5, 7), 9),
    fault_times(as.Date("2024-03-01") + c(0, 2, 9), 15), count_faults(bugs),
    count_faults(bugs, "week", start = "2021-02-03"), count_releases(bugs),
    release_counts(poi, c(r1 = -2, r2 = 16.5, r3 = 62)), bugs
  ))
  for (object in objects) {
    back <- expect_silent(read_any(write_safe_csv(object, tempfile())))
    expect_identical(class(back), class(object))
    expect_identical(plain_frame(back), plain_frame(object))
    expect_identical(attr(back, "released"), attr(object, "released"))
    if (inherits(object, "bug_log")) next
    expect_identical(data_end(back), data_end(object))
    expect_identical(time_unit(back), time_unit(object))
    expect_equal(time_to_date(back, 0:60), time_to_date(object, 0:60))
  }
})

test_that("users' text stays text in a spreadsheet", {
  phases <- data.frame(
    phase = c("=1+1", "+a", "-b", "@c", "'=d", "e,\"f\"\ng", "\u00e9", "{h}"),
    count = as.double(1:8)
  )
  path <- write_safe_csv(phases, tempfile())
  expect_identical(readLines(path)[2:3], c("'=1+1,1", "'+a,2"))
  expect_identical(read_sweet(path)$phases, phases)
  write_safe_csv(data.frame("=x" = c(-1, NA), check.names = FALSE), path)
  expect_identical(readLines(path), c("'=x", "-1", ""))
})

test_that("skipped periods, bare days and percentages are not misread", {
  months <- c("2024-01,9", "2024-02,7", "2024-03,6", "2024-05,2", "2024-06,1")
  gappy <- expect_note(
    read_faults(text_file("month,count", months)), "skip a month.*2024-03-31"
  )
  expect_equal(gappy$time, c(1, 2, 3, 5, 6))
  expect_refusal(
    read_lines("date,count", "Jan-10,5", "Jan-17,3", "Jan-24,1"),
    "data", "Jan-17.*year in full"
  )
  expect_equal(
    read_lines("date,count", "Nov-23,5", "Dec-23,3", "Jan-24,1")$time, 1:3
  )
  expect_refusal(
    read_lines("time,Defects (%)", "1,50", "2,30", "3,20"), "columns", "count"
  )
  expect_refusal(fault_counts(table(c(1, 1, 2, 5))), "data", "skips")
  expect_equal(fault_counts(table(c(1, 1, 2, 3)))$count, c(2, 1, 1))
})
