test_that("a Jira export is read in date order", {
  bugs <- expect_silent(read_bugs(text_file(
    paste0(
      "Summary,Issue key,Issue id,Issue Type,Priority,Resolution,Created,",
      "Affects Version/s,Affects Version/s,Fix Version/s"
    ),
    "\"a, \"\"b\"\"\nc\",X-3,3,Bug,Major,Fixed,25/Apr/13 09:00,10.10,10.1,11.0",
    "d,X-2,2,Task,major,,24/Apr/13 11:43,,,",
    "e,X-1,1,Bug,Major,Duplicate,24/Apr/13 11:43,10.10,,"
  )))
  expect_s3_class(bugs, "bug_log")
  expect_identical(lapply(bugs, identity)[1:6], list(
    id = c("X-2", "X-1", "X-3"),
    date = as.POSIXct(
      c("2013-04-24 11:43", "2013-04-24 11:43", "2013-04-25 09:00"), "UTC"
    ),
    type = c("Task", "Bug", "Bug"), severity = rep("Major", 3),
    versions = list(character(), "10.10", c("10.10", "10.1")),
    resolution = c(NA, "Duplicate", "Fixed")
  ))
  expect_output(print(bugs), "3 reports from 2013-04-24 to 2013-04-25")
  expect_output(print(bugs[c("id", "type")]), "X-3")
})

test_that("Bugzilla's and users' own columns are read", {
  bugs <- read_lines(
    "Bug ID,Priority,Severity,Version,Resolution,Opened,Product",
    "7,P1,critical,unspecified, ---,2017-11-07 03:01:07,Sync",
    with = read_bugs, args = list(keep = "Product")
  )
  expect_identical(
    unname(lapply(bugs[c(1, 3:7)], identity)),
    list(
      "7", NA_character_, "critical", list(character()), NA_character_, "Sync"
    )
  )
  own <- read_lines(
    "Seen,Build,Status", "2024-03-01,2.10,Rejected", "2024-03-02,2.1,Open",
    with = read_bugs,
    args = list(columns = c(date = "Seen", versions = "Build"))
  )
  expect_identical(own$versions, list("2.10", "2.1"))
  expect_identical(own$resolution, c("Rejected", NA))
  expect_refusal(
    read_lines("Bug ID,Changed", "1,2024-03-01", with = read_bugs), "columns",
    "Export the column Opened"
  )
  expect_refusal(
    read_lines("Key,Created", "A,", with = read_bugs), "data", "row 2"
  )
})

test_that("cells are split into versions, and only there", {
  expect_identical(
    split_versions(
      c("1.0 1.10", "1.0, 1.0;2", "2.0 beta 1", "['1.0', '2.0']", "")
    ),
    list(
      c("1.0", "1.10"), c("1.0", "2"), "2.0 beta 1", c("1.0", "2.0"),
      character()
    )
  )
  lines <- c("Created;Version", "2024-03-01;1,10")
  expect_refusal(read_lines(lines, with = read_bugs), "ambiguous", "decimal")
  bugs <- read_lines(lines, with = read_bugs, args = list(decimal = ","))
  expect_identical(bugs$versions, list("1.10"))
})

test_that("GitHub's labels give type, severity and resolution", {
  issue <- function(number, labels, reason = "") {
    list(
      number = number, createdAt = "2025-07-19T18:57:25Z", stateReason = reason,
      labels = lapply(labels, function(name) list(name = name)),
      milestone = list(title = "v1.10")
    )
  }
  path <- text_file(ext = ".json", jsonlite::toJSON(auto_unbox = TRUE, list(
    issue(100000, c("P1", "kind/bug"), "COMPLETED"), issue(2, "type: feature"),
    issue(3, c("bug", "duplicate")), issue(4, "debugger"), issue(5, "not a bug")
  )))
  bugs <- read_any(path)
  expect_identical(bugs$id[[1]], "100000")
  expect_identical(
    bugs$type, c("Bug", "type: feature", "Bug", "Other", "Other")
  )
  expect_identical(bugs$severity, c("P1", NA, NA, NA, NA))
  expect_identical(
    bugs$resolution, c("COMPLETED", NA, "duplicate", NA, "not a bug")
  )
  chosen <- read_bugs(
    path, columns = c(versions = "milestone"), bug_labels = "debugger"
  )
  expect_identical(which(chosen$type == "Bug"), 4L)
  expect_identical(chosen$versions[[1]], "v1.10")
  expect_refusal(read_bugs(path, bug_labels = "bgu"), "argument", "bgu")
  expect_refusal(
    read_bugs(text_file("[{\"number\": 1}]")), "columns", "createdAt"
  )
  expect_refusal(
    read_bugs(text_file("[{\"title\": 1}]")), "columns", "createdAt"
  )
  expect_refusal(read_bugs(text_file("[{\"number\": 1")), "file", "JSON")
  expect_refusal(read_bugs(text_file("[]")), "file", "no list of issues")
})

test_that("real exports are read whole, and no bug is lost by release", {
  rows <- c(
    apache_derby.csv = 1083, apache_kafka.csv = 2402, jira_hadoop.csv = 2503,
    jira_hive.csv = 59
  )
  for (name in names(rows)) {
    bugs <- quietly(read_any(shared_file("outside", name)))
    expect_length(attr(bugs, "notes"), as.integer(startsWith(name, "apache")))
    expect_equal(nrow(bugs), rows[[name]])
    expect_identical(
      release_totals(quietly(count_releases(bugs)))$count,
      quietly(count_faults(bugs))$count
    )
  }
  hadoop <- shared_file("outside", "jira_hadoop.csv")
  expect_note(count_faults(hadoop), "left out 151 duplicates")
  github <- read_bugs(shared_file("outside", "github_issues.json"))
  expect_identical(nrow(github), 300L)
  expect_identical(nrow(quietly(counted_bugs(github))), 111L)
  expect_refusal(
    read_any(shared_file("outside", "bugzilla_no_opened.csv")), "columns",
    "Export the column Opened"
  )
})

test_that("versions that JSON holds as numbers get a note", {
  path <- text_file(
    '[{"created": "2024-01-05", "version": 1.10},',
    '{"created": "2024-02-05", "version": "1.2"}]'
  )
  expect_note(read_bugs(path), "stored as numbers")
})
