# Files in which a row, a column or a digit could be lost without a word.

test_that("stray quotation marks that join rows are pointed out", {
  ditto <- c("1,9,new build", "2,8,\"", "3,7,\"", "4,5,")
  for (end in c("\n", "\r\n", "\r")) {
    path <- text_file("time,count,remark", ditto, end = end)
    expect_note(read_faults(path), "join lines .* 1 row, first in row 3")
  }
  header <- "id,created,summary,type"
  expect_note(read_bugs(text_file(
    header, "1,2024-01-01,\"Save fails,Bug", "2,2024-01-02,Slow,Bug",
    "3,2024-01-03,Blank at 5\",Bug"
  )), "join lines .* row 2")
  expect_silent(read_bugs(
    text_file(header, "1,2024-01-01,\"Fails, often\n\nhere, too\",Bug")
  ))
})

test_that("a stray separator before an empty last cell is pointed out", {
  rows <- c("1,900,", "2,1,234,", "3,800,holiday", "4,700,")
  expect_note(
    read_faults(text_file("time,count,remark", rows)), "shifted.* in row 3"
  )
  expect_silent(read_faults(text_file("time,count", "1,9", "2,5,", "3,4")))
  expect_silent(read_faults(text_file("time,count", "1,9,", "2,5,", "3,4,")))
})

test_that("a file without a header keeps a first row that holds text", {
  counts <- function(...) {
    read_lines(..., args = list(columns = c(time = 1, count = 2)))$count
  }
  expect_equal(counts("Week 1,5", "Week 2,4", "Week 3,3"), 5:3)
  expect_equal(counts("Jan 2024,5", "Feb 2024,4", "Mar 2024,3"), 5:3)
  expect_equal(counts("1,5,first build", "2,4,", "3,3,"), 5:3)
  expect_equal(counts("Woche,2024", "1,5", "2,4"), 5:4)
  expect_equal(counts("Woche,Fehler", "KW 1,5", "KW 2,4"), 5:4)
  bugs <- read_lines(
    paste0("A-", 1:3, ",2024-01-0", 1:3, ",Bug"), with = read_bugs,
    args = list(columns = c(id = 1, date = 2, type = 3))
  )
  expect_equal(bugs$id, paste0("A-", 1:3))
})

test_that("no release's column is passed over in silence", {
  rows <- c("1,5,-", "2,4,-", "3,3,-", "4,2,7", "5,1,9")
  expect_refusal(
    read_releases(text_file("time,r1,r2", rows)), "data", "row 2.*r2 is \"-\""
  )
  rows <- sub("-", "0", rows)
  expect_note(read_releases(text_file("time,9,X", rows)), "Did not use \"X\"")
})

test_that("a second running total of faults is named", {
  header <- "week,cumulative defects,cumulative failures"
  data <- expect_note(
    read_faults(text_file(header, "1,5,10", "2,9,20", "3,11,22")),
    "Did not use \"cumulative failures\""
  )
  expect_equal(without_notes(data), fault_counts(c(5, 4, 2), unit = "week"))
})

test_that("a tracker's error among the pages of an export is refused", {
  issue <- '{"number": 1, "created_at": "2024-01-01T00:00:00Z"}'
  for (lines in list(
    c(sprintf("[%s]", issue), '{"message": "Rate limit", "status": "403"}'),
    c(sprintf('{"issues": [%s]}', issue), '{"errorMessages": ["Rate limit"]}'),
    c(issue, '{"data": null, "errors": [{"message": "Rate limit"}]}')
  )) {
    expect_refusal(read_bugs(text_file(lines)), "file", "some of.*Rate limit")
  }
})

test_that("counts in JSON keep their covariates", {
  expect_equal(
    read_lines(sprintf('{"time": %d, "count": %d, "effort": 2}', 1:2, 5:4)),
    fault_counts(5:4, effort = c(2, 2))
  )
})

test_that("ids of sixteen digits stay apart", {
  ids <- c("1000000000000001", "1000000000000002")
  lines <- sprintf('{"id": %s, "created": "2024-01-01"}', ids)
  expect_equal(read_lines(lines, with = read_bugs)$id, ids)
  expect_equal(small_log("2024-01-01", id = as.numeric(ids))$id, ids)
})

test_that("a decimal comma leaves a workbook's own numbers as they are", {
  path <- system.file("extdata", "sweet_example.xlsx", package = "srgm")
  densities <- read_sweet(path)$densities
  expect_true(any(densities$density %% 1 != 0))
  expect_equal(read_sweet(path, decimal = ",")$densities, densities)
})

test_that("every column under a kept header is kept", {
  bugs <- read_lines(
    "id,created,Sprint,Sprint", "1,2024-01-01,a,b", "2,2024-01-02,,c",
    with = read_bugs, args = list(keep = "Sprint")
  )
  expect_equal(bugs$Sprint, c("a, b", "c"))
})

test_that("a duplicate that names its original is not counted", {
  resolution <- c("Fixed", "Duplicate of #1", "dup of https://example.org/1")
  bugs <- small_log(rep("2024-01-01", 3), resolution = resolution)
  expect_equal(quietly(count_faults(bugs))$count, 1)
})

test_that("spaces around a value in JSON are no part of it", {
  line <- '{"id": 1, "created": "2024-01-01", "severity": "%s"}'
  bugs <- read_lines(sprintf(line, c("High", " High ")), with = read_bugs)
  expect_equal(bugs$severity, c("High", "High"))
})
