# Each edit must give the data that the constructor gives, or be refused.
time <- c(1, 3, 4, 7, 9, 14, 20, 28, 40, 55)
count <- c(12, 15, 11, 9, 10, 7, 8, 4, 5, 3)
times <- fault_times(time, end = 100)
counts <- fault_counts(count, 2 * 1:10)

#' @param edited,right Anything that `fit_growth()` takes.
expect_same_fit <- function(edited, right) {
  fit <- function(data) quietly(fit_growth(data, "go"))
  expect_equal(coef(fit(edited)), coef(fit(right)), tolerance = 1e-6)
  expect_equal(logLik(fit(edited))[[1]], logLik(fit(right))[[1]])
}

#' @param edited An expression that gives data.
#' @param text String: a pattern in the error.
expect_unfit <- function(edited, text) {
  expect_refusal(fit_growth(edited, "go"), "data", text)
}

test_that("base R subsets failure times", {
  early <- fault_times(time[1:8])
  expect_same_fit(times[1:8, ], early)
  expect_same_fit(head(times, 8), early)
  expect_same_fit(subset(times, time < 30), early)
  expect_same_fit(times[4:10, ], fault_times(time[4:10] - 4, 96))
  expect_same_fit(times[-3, ], fault_times(time[-3], 100))
  expect_same_fit(times[10:1, ], times)
  expect_same_fit(times["time"], times)
  expect_identical(times[, "time"], time)
  expect_identical(times[2:3, 1], c(3, 4))
  expect_unfit(times[c(1, 2, 5), ], "here and there")
  expect_unfit(times[c(1, 1, 2), ], "changed")
})

test_that("base R edits failure times", {
  hours <- fault_times(time * 24, 2400)
  expect_same_fit(transform(times, time = time * 24), hours)
  expect_same_fit(within(times, time <- time * 24), hours)
  edited <- times
  edited$time <- edited$time * 24
  expect_same_fit(edited, hours)
  edited[, "time"] <- time + 2
  expect_unfit(edited, "new scale")
  edited <- times
  edited[["time"]] <- time - 0.5
  expect_same_fit(edited, fault_times(time - 0.5, 99.5))
  edited <- times
  edited[2, "time"] <- 2
  edited[11, ] <- 70
  expect_same_fit(edited, fault_times(c(1, 2, time[3:10], 70), 100))
  expect_unfit(transform(times, time = sqrt(time)), "new scale")
  expect_same_fit(
    transform(fault_times(time), time = sqrt(time)), fault_times(sqrt(time))
  )
})

test_that("base R joins and converts failure times", {
  expect_same_fit(rbind(times[1:4, ], times[5:10, ]), times)
  expect_unfit(rbind(times[1:4, ], times[7:10, ]), "from 7 to 14")
  expect_unfit(rbind(times, data.frame(time = 120)), "before the last")
  expect_same_fit(cbind(times, cost = 10:1), times)
  expect_same_fit(merge(times, data.frame(time, team = c("a", "b"))), times)
  expect_same_fit(as.data.frame(times), times)
  expect_same_fit(
    as.data.frame(times)[1:8, , drop = FALSE], fault_times(time[1:8])
  )
})

test_that("edits keep the rounding of times", {
  dated <- fault_times(as.Date("2024-01-01") + c(0, 0, 30, 75, 75, 200))
  expect_equal(
    failure_widths(as_fault_data(transform(dated, time = time / 7))),
    rep(1 / 7, 6)
  )
  expect_equal(failure_widths(as_fault_data(dated[-3, ])), rep(1, 5))
  expect_warning(as_fault_data(head(dated, 4)), class = "srgm_warning_split")
  width <- rep(c(1, 0), each = 5)
  mixed <- fault_times(time, 100, resolution = width)
  expect_equal(failure_widths(mixed[-2, ]), width[-2])
  expect_equal(failure_widths(rbind(mixed[1:5, ], mixed[6:10, ])), width)
  expect_unfit(rbind(mixed, data.frame(time = 60)), "no resolution")
})

test_that("base R subsets, edits and joins counts", {
  later <- fault_counts(count[4:10], 2 * 1:7)
  expect_same_fit(counts[4:10, ], later)
  expect_same_fit(subset(counts, time > 6), later)
  expect_same_fit(as.data.frame(counts[4:10, ]), later)
  expect_same_fit(transform(counts[4:10, ], time = time - 6), later)
  expect_same_fit(transform(counts[4:10, ], time = time / 2), count[4:10])
  expect_same_fit(within(counts, count[1] <- 2), fault_counts(
    c(2, count[-1]), 2 * 1:10
  ))
  expect_same_fit(rbind(head(counts, 3), counts[4:10, ]), counts)
  expect_same_fit(merge(counts, data.frame(time = 2 * 4:10, x = 1:7)), later)
  expect_same_fit(fault_counts(count)["count"], count)
  expect_identical(
    as.data.frame(counts), data.frame(time = 2 * 1:10, count = count)
  )
  expect_unfit(counts[-2, ], "Intervals are left out")
  expect_refusal(fit_covariates(count ~ 1, counts[-2, ]), "data", "left out")
  expect_unfit(merge(counts, data.frame(time = c(2, 6, 8))), "left out")
  expect_unfit(counts["time"], "count is missing")
  expect_unfit(counts["count"], "time is missing")
  expect_unfit(rbind(counts, counts), "must increase")
  expect_unfit(rbind(counts[1:3, ], counts[6:10, ]), "from 6 to 10")
  expect_unfit(rbind(
    fault_counts(1:2, unit = "day"), fault_counts(1:2, 3:4, unit = "week")
  ), "unit")
})

test_that("a new scale drops the dates, and a shift keeps them", {
  days <- as.Date("2024-01-05") + 7 * 0:9
  weekly <- fault_counts(count, days)
  expect_equal(time_unit(transform(weekly, time = 7 * time)), "time unit")
  weekly$time <- days + 7
  expect_equal(time_to_date(as_fault_data(weekly), 1:10), days + 7)
  weekly <- fault_counts(count, days)
  shifted <- transform(weekly, time = time + 1)
  expect_equal(time_to_date(shifted, shifted$time), days)
})

test_that("dplyr and tibble edit failure times", {
  skip_if_not_installed("dplyr")
  early <- fault_times(time[1:8])
  expect_same_fit(dplyr::filter(times, time < 30), early)
  expect_same_fit(dplyr::slice(times, 1:8), early)
  expect_same_fit(
    dplyr::mutate(times, time = time / 24), fault_times(time / 24, 100 / 24)
  )
  expect_same_fit(dplyr::arrange(times, -time), times)
  expect_same_fit(dplyr::select(dplyr::mutate(times, x = 1), time), times)
  expect_unfit(dplyr::rename(times, hours = time), "lost the column time")
  expect_unfit(dplyr::bind_rows(times[1:4, ], times[5:10, ]), "rbind")
  expect_same_fit(
    dplyr::bind_rows(times, data.frame(time = 70)),
    fault_times(c(time, 70), 100)
  )
  table <- tibble::as_tibble(times)
  expect_same_fit(table, times)
  expect_same_fit(dplyr::filter(table, time < 30), early)
  expect_unfit(dplyr::mutate(table[1:8, ], time = time / 24), "changed")
  expect_warning(dplyr::group_by(times, time > 9), "forgets")
  tied <- fault_times(rep(2 * 1:10, count))
  expect_same_fit(dplyr::count(tied, time, name = "count"), counts)
})

test_that("dplyr and tibble edit counts", {
  skip_if_not_installed("dplyr")
  later <- fault_counts(count[4:10], 2 * 1:7)
  expect_same_fit(dplyr::filter(counts, time > 6), later)
  expect_same_fit(dplyr::slice(counts, 4:10), later)
  expect_same_fit(dplyr::filter(tibble::as_tibble(counts), time > 6), later)
  expect_same_fit(dplyr::mutate(counts, time = time / 2), count)
  expect_same_fit(dplyr::arrange(counts, count), counts)
  expect_same_fit(dplyr::select(counts, count, time), counts)
  expect_same_fit(dplyr::bind_rows(counts[1:3, ], counts[4:10, ]), counts)
  expect_unfit(dplyr::bind_rows(counts[1:3, ], counts[6:10, ]), "rbind")
  expect_unfit(dplyr::filter(counts, count != 9), "Intervals are left out")
  expect_unfit(dplyr::select(counts, time), "count is missing")
  expect_unfit(dplyr::rename(counts, n = count), "lost the column count")
})

test_that("release counts are edited rightly, or refused", {
  skip_if_not_installed("dplyr")
  all <- tomcat_releases()
  score <- function(data) logLik(quietly(fit_releases(data, "go")))[[1]]
  for (same in list(
    transform(all, time = time * 30), within(all, time <- time * 30),
    dplyr::mutate(all, time = time * 30), dplyr::arrange(all, count),
    all[rev(seq_len(nrow(all))), ], dplyr::select(all, count, candidates, time),
    merge(all, data.frame(time = unique(all$time), x = 1)),
    release_counts(as.data.frame(all)), release_counts(tibble::as_tibble(all))
  )) {
    expect_equal(score(same), score(all))
  }
  early <- all[all$time <= 60, ]
  expect_identical(dplyr::filter(all, time <= 60), early)
  expect_identical(dplyr::slice(all, seq_len(nrow(early))), early)
  expect_identical(head(all, nrow(early)), early)
  expect_equal(sum(dplyr::bind_rows(all, all)$count), 2 * 1414)
  expect_same_fit(tibble::as_tibble(all), all)
  for (cut in list(
    dplyr::filter(all, time > 60), subset(all, candidates == "r6"),
    head(all, -1), dplyr::rename(all, n = count),
    transform(all, time = sqrt(time))
  )) {
    expect_error(fit_releases(cut, "go"), class = "srgm_error_data")
    expect_error(fit_growth(cut, "go"), class = "srgm_error_data")
  }
})

test_that("an edited bug log leaves out the same reports", {
  skip_if_not_installed("dplyr")
  bugs <- quietly(read_bugs(
    system.file("extdata", "simulated_jira.csv", package = "srgm")
  ))
  found <- function(log) quietly(count_faults(log))$count
  typed <- function(log) {
    table(quietly(fit_types(log, column = "severity"))$data$type)
  }
  half <- seq_len(nrow(bugs) %/% 2)
  for (same in list(
    transform(bugs, x = 1), within(bugs, x <- 1), dplyr::mutate(bugs, x = 1),
    as.data.frame(bugs), tibble::as_tibble(bugs), dplyr::arrange(bugs, type),
    merge(bugs, data.frame(id = unique(bugs$id), x = 1)), rbind(bugs, bugs),
    dplyr::bind_rows(bugs[half, ], bugs[-half, ])
  )) {
    expect_identical(found(same), found(bugs))
    expect_equal(typed(same), typed(bugs))
  }
  expect_same_fit(tibble::as_tibble(bugs), bugs)
  early <- found(bugs[half, ])
  expect_identical(found(dplyr::slice(bugs, half)), early)
  expect_identical(found(head(bugs, length(half))), early)
  expect_identical(found(dplyr::filter(bugs, id %in% id[half])), early)
  expect_identical(found(subset(bugs, id %in% id[half])), early)
  expect_identical(found(dplyr::select(bugs, -severity)), found(bugs))
  expect_refusal(found(dplyr::select(bugs, -resolution)), "data", "resolution")
  expect_refusal(found(dplyr::rename(bugs, kind = type)), "data", "type")
  expect_identical(found(simulated_python["date"]), found(simulated_python))
  bugs$date[[2]] <- NA
  expect_refusal(found(bugs), "data", "row 2")
})

test_that("tables of types and of phases mean what their columns say", {
  skip_if_not_installed("dplyr")
  log <- data.frame(type = simulated_python$type == "crash", time = 1:2273)
  expect_message(
    sorted <- fit_types(dplyr::arrange(tibble::as_tibble(log), type)), "Sorted"
  )
  expect_equal(coef(sorted), coef(fit_types(log)))
  expect_refusal(fit_types(dplyr::rename(log, kind = type)), "data", "column")
  phases <- data.frame(phase = c("req", "design", "code"), count = c(4, 9, 6))
  for (same in list(
    tibble::as_tibble(phases), dplyr::mutate(phases, cost = 3:1),
    dplyr::select(phases, count, phase), dplyr::rename(phases, n = count),
    rbind(head(phases, 1), dplyr::slice(phases, 2:3))
  )) {
    expect_identical(as_phase_data(same), phases)
  }
  expect_refusal(as_phase_data(rbind(phases, phases)), "data", "repeats")
  expect_refusal(as_phase_data(phases["phase"]), "data", "numeric column")
})

test_that("a plain data frame that has lost its end or intervals says so", {
  teams <- data.frame(time, team = "a")
  for (lost in list(
    subset(as.data.frame(times), time > 0), merge(teams, times),
    data.frame(times)
  )) {
    expect_note(as_fault_data(lost), "no end of observation")
  }
  expect_silent(as_fault_data(as.data.frame(times)))
  expect_silent(as_fault_data(data.frame(time, end = 100)))
  for (table in list(as.data.frame(counts), data.frame(time = 1:10, count))) {
    expect_silent(as_fault_data(table))
    expect_note(as_fault_data(subset(table, count != 12)), "first interval")
    expect_note(as_fault_data(subset(table, count != 9)), "skip a period")
  }
  effort <- data.frame(time = counts$time[-4], effort = 1)
  expect_note(as_fault_data(merge(effort, counts)), "skip a period")
})
