page <- local_browser()

write_upload <- function(name, lines, env = parent.frame()) {
  path <- file.path(withr::local_tempdir(.local_envir = env), name)
  writeLines(lines, path)
  path
}

test_that("a workbook is uploaded, edited and analysed in all three modes", {
  page_open(page)
  page_upload(page, system.file("extdata/sweet_example.xlsx", package = "srgm"))
  expect_page(page, "#data-notices", "Loaded sweet_example.xlsx")

  page_tab(page, "time")
  expect_page(page, "#time-cards", "(?s)1,198.*1,211.*12.5")
  page_type(page, cell_css("time", 2, 2), "100")
  expect_page(page, "#time-cards", "1,298")
  page_click(page, "#time-editor-add")
  page_type(page, cell_css("time", 34, 2), "2")
  expect_page(page, "#time-cards", "1,300\\s+in 34 ")
  page_click(page, "#time-editor tr[data-row='34'] [data-action='delete']")
  expect_page(page, "#time-cards", "1,298\\s+in 33 ")
  edited <- read_faults(page_download(page, "time-editor-csv"))
  expect_equal(edited$count, replace(sweep_months$count, 2, 100))
  page_type(page, "#time-editor [data-end='to']", "30")
  expect_page(page, "#time-cards", "1,276\\s+in 30 ")
  page_click(page, "#time-editor-undo")
  expect_page(page, "#time-cards", "1,298\\s+in 33 ")

  page_tab(page, "phases")
  expect_page(page, "#phases-notices", "rayleigh")
  page_choose(page, "phases-model", "rayleigh")
  expect_page(page, "#phases-cards", "Latent defects\\s+27.8")

  page_tab(page, "leakage")
  page_choose(page, "leakage-source", "number")
  expect_page(page, "#leakage-cards", "(?s)37.77.*96.5%")
  page_panel(page, "leakage", "R code")
  expect_page(page, "#leakage-code-text", "densities, latent = 1.32")

  page_tab(page, "data")
  page_choose(page, "data-sheet", "Mode B")
  expect_page(page, "#data-editor-source", "sweet_example.xlsx, Mode B")
})

test_that("a bad file, edit or fit gives a message and keeps the data", {
  page_open(page)
  page_upload(page, write_upload("mine.csv", c("count", 9, 6, 4, 1)))
  expect_page(page, "#data-editor-source", "mine.csv: 4 rows")
  page_upload(page, write_upload("bad.csv", c("count", 9, "many", 4)))
  expect_page(page, "#data-notices .alert-danger", "unchanged.*many")
  page_upload(page, write_upload("fake.xlsx", "PK\003\004 and no more"))
  expect_page(page, "#data-notices .alert-danger", "fake.xlsx")
  expect_page(page, "#data-editor-source", "mine.csv: 4 rows")

  page_tab(page, "time")
  for (text in c("six", "-6")) {
    page_type(page, cell_css("time", 2, 2), text)
    expect_page(page, "#time-editor .alert-danger", paste0("unchanged.*", text))
    expect_page(page, cell_css("time", 2, 2), "^6$")
  }
  page_choose(page, "time-model", "jm")
  expect_page(page, "#time-notices .alert-danger", "needs failure times")
  page_choose(page, "time-model", "go")
  expect_page(page, "#time-cards", "to date\\s+20\\s")
  expect_identical(page_text(page, "#time-notices"), "")
})

test_that("plots zoom, take new labels, and download with the tables", {
  page_open(page)
  page_tab(page, "time")
  picture <- "#time-cumulative-plot img"
  expect_page(page, picture, "Cumulative")
  ends <- function() {
    unlist(page_script(page, "
      const plot = Shiny.shinyapp.$values['time-cumulative-plot'];
      const domain = plot.coordmap.panels[0].domain;
      return [domain.left, domain.right];"))
  }
  span <- function() diff(ends())
  whole <- span()
  page_drag(page, picture)
  expect_true(wait_for(function() span() < whole / 2, "the plot to zoom in"))
  zoomed <- ends()
  page_click(page, "#time-cumulative-right")
  expect_true(wait_for(function() all(ends() > zoomed), "the plot to move"))
  page_click(page, "#time-cumulative-back")
  expect_true(wait_for(function() all(ends() == zoomed), "the last view"))
  page_click(page, "#time-cumulative-reset")
  expect_true(wait_for(function() span() == whole, "the plot to zoom out"))
  page_click(page, "#time-cumulative-options summary")
  page_type(page, "#time-cumulative-title", "Release 7")
  expect_page(page, picture, "^Release 7$")
  page_type(page, "#time-cumulative-x_from", "20")
  expect_true(wait_for(function() span() < whole * 0.6, "the axis to change"))

  starts <- c(png = "PNG", pdf = "%PDF", eps = "%!PS")
  for (format in names(starts)) {
    file <- page_download(page, paste0("time-cumulative-", format))
    expect_length(grepRaw(starts[[format]], readBin(file, "raw", 8)), 1)
  }
  page_panel(page, "time", "Data sheet")
  sheet <- read.csv(page_download(page, "time-sheet-csv"))
  expect_equal(
    unname(sheet), unname(defect_projection(fit_growth(sweep_months))$sheet)
  )
})

test_that("names that look like markup or formulas stay text", {
  page_open(page)
  markup <- "<script>window.ran = true</script>"
  page_upload(page, write_upload("names.csv", c(
    "phase,density", paste0(markup, ",10"), "=1+1,8", "Test,4", "Field,1"
  )))
  expect_page(page, cell_css("data", 1, 1), markup)
  page_tab(page, "leakage")
  page_panel(page, "leakage", "Insertion matrix")
  expect_page(page, "#leakage-matrix-grid thead", markup)
  for (id in c("leakage-matrix-csv", "leakage-editor-csv")) {
    cells <- read.csv(page_download(page, id), header = FALSE)
    expect_true("'=1+1" %in% cells[[1]])
    expect_false(any(startsWith(unlist(cells), "=")))
  }
  page_type(page, cell_css("leakage", 1, 2), "100")
  expect_page(page, "#leakage-notices .alert-danger", markup)
  page_upload(page_tab(page, "data"), write_upload("versions.csv", c(
    "time,candidates,count", paste0(1:5, ",", markup, ",", c(9, 7, 4, 2, 1)),
    paste0(2:5, ",2.0,", c(8, 9, 4, 1))
  )))
  page_wait(page, "#data-notices", "Loaded versions.csv")
  page_tab(page, "releases")
  expect_page(page, "#releases-cards", markup)
  expect_null(page_script(page, "return window.ran || null;"))
})

test_that("every other tab gives results, and the report downloads", {
  page_open(page)
  page_tab(page, "forecast")
  expect_page(page, "#forecast-cards", "(?s)next 6 months.*Best curve")
  for (tab in c("releases", "types", "effort")) {
    page_tab(page, tab)
    page_click(page, sprintf("#%s-example", tab))
    expect_page(page, sprintf("#%s-cards", tab), "\\d to \\d")
    expect_page(page, ".shiny-plot-output img", "\\w")
    expect_identical(page_text(page, page_errors), "")
  }
  page_type(page, "#effort-offer-grid tr[data-row='1'] input", "80")
  page_panel(page, "effort", "R code")
  expect_page(page, "#effort-code-text", "cost = c\\(80,\\s+1,\\s+1\\)")

  page_tab(page, "report")
  page_type(page, "#report-name", "Apollo")
  page_panel(page, "report", "R code")
  expect_page(page, "#report-code-text", "Apollo")
  report <- readLines(page_download(page, "report-html"), warn = FALSE)
  expect_match(report, "<h1>Apollo</h1>", all = FALSE)
  fetched <- unlist(page_script(page, "
    return performance.getEntriesByType('resource').map(e => e.name);"))
  expect_true(all(startsWith(fetched, page$app)))
})
