#' @param id String: the module's identifier.
#' @noRd
tracker_ui <- function(id) {
  ns <- shiny::NS(id)
  controls <- list(
    url = app_control("Address", "text", "https://github.com/owner/project"),
    token = app_control("Token, if it needs one", "password", "Never saved"),
    tracker = app_control("Tracker", "select", choices = c(
      Automatic = "", GitHub = "github", GitLab = "gitlab", Jira = "jira",
      Bugzilla = "bugzilla", "Azure DevOps" = "azure"
    )),
    user = app_control("E-mail, for Jira Cloud", "text", "")
  )
  fields <- unname(Map(form_field, names(controls), controls, list(NULL)))
  shown_when(
    ns("allowed"), shiny::h2("From a tracker"),
    app_form(ns("sent"), "Download", fields)
  )
}

#' Open a tracker's bugs as the project. The token is used once and not kept
#' @inheritParams time_tab_server
#' @noRd
tracker_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    allowed <- may_download(session$request)
    output$allowed <- render_flag(function() allowed)
    shiny::observeEvent(input$sent, if (allowed) {
      sent <- lapply(input$sent, function(x) trimws(toString(unlist(x))))
      if (open_project(store, tracker_project(sent))) show_tab("summary")
    })
  })
}

#' @param sent Named list of strings, perhaps empty: the form's values.
#' @noRd
tracker_project <- function(sent) {
  given <- Filter(shiny::isTruthy, sent[c("tracker", "token", "user")])
  # The app can do nothing else while it waits for a tracker's rate limit.
  bugs <- download_bugs(
    sent$url, given$tracker, given$token, given$user, max_wait = 60
  )
  url <- public_url(sent$url)
  own <- as_datasets(bugs, function(kind) {
    rlang::call2("download_bugs", url, !!!given[names(given) == "tracker"])
  })
  new_project(own, sub("^https?://", "", url))
}

#' May this visitor have the server fetch an address?
#'
#' A download reaches whatever the server can, with the tokens in its
#' environment, so it is only for someone at the same computer.
#' @param request The session's request, or a list like it.
#' @noRd
may_download <- function(request) {
  chosen <- getOption("srgm.app_download")
  if (!is.null(chosen)) return(isTRUE(chosen))
  local <- "^(127\\.0\\.0\\.1|localhost)(:\\d+)?$"
  relayed <- c(
    request$HTTP_X_FORWARDED_FOR, request$HTTP_FORWARDED, request$HTTP_X_REAL_IP
  )
  isTRUE(grepl(local, request$HTTP_HOST)) &&
    identical(request$HTTP_ORIGIN, paste0("http://", request$HTTP_HOST)) &&
    identical(request$REMOTE_ADDR, "127.0.0.1") && is.null(relayed) &&
    !nzchar(Sys.getenv("SHINY_PORT"))
}
