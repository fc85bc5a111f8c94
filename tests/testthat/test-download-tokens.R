server <- local_tracker()
other <- local_tracker()
scene <- function(...) tracker_scene(server, ...)
token <- "SECRET+9/z="

# Everything that an expression says, returns or raises.
told <- function(expr) {
  said <- list()
  keep <- function(condition) {
    said[[length(said) + 1]] <<- conditionMessage(condition)
    tryInvokeRestart("muffleMessage")
    tryInvokeRestart("muffleWarning")
  }
  value <- tryCatch(
    withCallingHandlers(expr, message = keep, warning = keep), error = identity
  )
  list(value = value, said = said, shown = utils::capture.output(print(value)))
}

expect_no_token <- function(x) {
  expect_false(grepl("SECRET|OlNFQ1JFVC", all_text(x)))
}

test_that("each tracker gets the token in its own way, and nothing keeps it", {
  bearer <- paste("Bearer", token)
  expected <- c(
    github = bearer, gitlab = bearer, center = bearer, bugzilla = token,
    cloud = "Basic bWVAYS50ZXN0OlNFQ1JFVCs5L3o9",
    azure = "Basic OlNFQ1JFVCs5L3o9"
  )
  for (edition in names(expected)) {
    cache <- withr::local_tempdir()
    result <- told(download_bugs(
      scene(edition), token = token, cache = cache,
      user = if (edition == "cloud") "me@a.test"
    ))
    expect_equal(nrow(result$value), 23)
    sent <- vapply(tracker_requests(server), function(request) {
      request$headers$Authorization %||% request$query$api_key
    }, "")
    expect_identical(unique(sent), expected[[edition]])
    files <- list.files(cache, recursive = TRUE, full.names = TRUE)
    expect_no_token(list(result, files, lapply(files, readRDS)))
  }
})

test_that("an error hides a token that the server or the address repeats", {
  echo <- "Bad SECRET+9/z= SECRET%2B9%2Fz%3D OlNFQ1JFVCs5L3o9"
  reply <- list(status = 401, json = list(message = echo))
  for (edition in names(tracker_pages)) {
    url <- scene(edition, at = 1, reply = reply)
    result <- told(download_bugs(url, token = "SECRET+9/z="))
    expect_match(conditionMessage(result$value), "Bad <token> <token> <token>")
    expect_no_token(result)
  }
  url <- sub("//", "//me:SECRET@", scene("github", at = 1, reply = reply))
  reply$json$message <- "Bad SECRET"
  scene("github", at = 1, reply = reply)
  expect_no_token(told(download_bugs(url)))
  expect_identical(
    tracker_requests(server)[[1]]$headers$Authorization, "Bearer SECRET"
  )
  expect_no_token(told(download_bugs(url, token = c("SECRET", "SECRET"))))
  expect_no_token(told(download_bugs(sub("http://", "", url))))
  expect_error(download(url, token = "SECRET\nHost: x"), "one line")
})

test_that("a token follows no redirect or paging link to another server", {
  elsewhere <- sub("/$", "", other$url())
  moved <- list(status = 302, text = "", headers = list(
    Location = paste0(elsewhere, "/rest/bug?limit=9&api_key=SECRET")
  ))
  tracker_scene(other, "github")
  results <- list(
    told(download_bugs(scene("github", links = elsewhere), token = token)),
    told(download_bugs(scene("bugzilla", at = 2, reply = moved), token = token))
  )
  for (result in results) expect_s3_class(result$value, "srgm_error_download")
  expect_no_token(results)
  expect_length(tracker_requests(other), 0)
  expect_equal(nrow(download(scene("github", links = elsewhere))), 23)
  expect_length(tracker_requests(other), 2)
})

test_that("a project that moved on its server is followed", {
  moved <- list(status = 301, text = "", headers = list(
    Location = "/api/v3/repos/acme/app/issues?state=all&per_page=100"
  ))
  url <- sub("/app/", "/old/", scene("github", at = 1, reply = moved))
  expect_equal(nrow(download(url, token = token)), 23)
  expect_match(tracker_requests(server)[[2]]$headers$Authorization, "SECRET")
  expect_error(download(scene("github", at = 1:99, reply = moved)), "circle")
})

test_that("Jira's answer to a stranger is not taken for the whole log", {
  ignored <- list(
    list("X-Seraph-LoginReason" = "AUTHENTICATED_FAILED"),
    list("X-AUSERNAME" = "anonymous")
  )
  for (headers in ignored) {
    url <- scene("center", at = 1, reply = list(headers = headers))
    expect_error(download(url, token = token), "refused access")
  }
  expect_message(download_bugs(scene("center")), "only the public reports")
})

test_that("a token of the environment goes only to the server it is for", {
  withr::local_envvar(GITHUB_TOKEN = "SECRET", GH_ENTERPRISE_TOKEN = "SECRET2")
  download(scene("github"))
  expect_no_token(tracker_requests(server))
  withr::local_envvar(GH_HOST = sub("http://", "", server$url()))
  download(scene("github"))
  expect_identical(
    tracker_requests(server)[[1]]$headers$Authorization, "Bearer SECRET2"
  )
})

test_that("assess() takes an address, and no token is in what it gives", {
  url <- sub("//", "//me:SECRET@", scene("center", ids = 1:60, size = 50))
  result <- told(assess(url))
  expect_s3_class(result$value, "srgm_assessment")
  expect_equal(sum(result$value$data$count), 48)
  expect_match(tracker_requests(server)[[1]]$headers$Authorization, "^Basic")
  report <- withr::local_tempfile(fileext = ".html")
  written <- told(write_report(result$value, report))
  expect_no_token(list(result, written, readLines(report)))
})

test_that("a server that has gone is named without the key", {
  url <- tracker_scene(other, "bugzilla")
  other$stop()
  connections <- getAllConnections()
  result <- told(download_bugs(url, token = token, retries = 1))
  expect_length(setdiff(getAllConnections(), connections), 0)
  expect_match(conditionMessage(result$value), "connection failed")
  expect_no_token(result)
})

test_that("a token in the place of the tracker is not shown", {
  error <- expect_error(
    find_project("https://example.invalid/o/r/issues", "s3cret-token"),
    class = "srgm_error_argument"
  )
  expect_no_match(conditionMessage(error), "s3cret")
})
