#' @param id String: the module's identifier.
#' @noRd
forecast_tab_ui <- function(id) {
  ns <- shiny::NS(id)
  analysis_ui(
    ns, "How many faults will be found next, and which model should you trust?",
    "faults counted over time, or failure times.",
    shiny::tagList(
      app_row(
        optional_number(ns("horizon"), "Time ahead"),
        level_select(ns("level"), "90")
      ),
      app_select(
        ns("criterion"), "Rank curves by", c("AIC", "BIC", "SSE", "PSSE")
      ),
      editor_ui(ns("editor"))
    ),
    "Forecast" = shiny::tagList(plot_ui(ns("fan")), shiny::helpText(
      "This forecast blends many curves with the recent rate, so it may exceed",
      "what the single curve of Mode A says is left. Plan with this one."
    )),
    "Forecast table" = shiny::tagList(
      table_ui(ns("table")), shiny::h3("The forecasters behind it"),
      table_ui(ns("members"))
    ),
    "Curves compared" = table_ui(ns("comparison")),
    "Best curve" = plot_ui(ns("best")),
    "Trend" = plot_ui(ns("trend")),
    "Backtest" = shiny::tagList(shiny::helpText(
      "Each forecaster was refitted at earlier times and compared with what",
      "followed. Lower error and score are better; coverage is the share of",
      "intervals that held the outcome. \"combined\" is this tab's forecast."
    ), table_ui(ns("scores"))),
    "Past forecasts" = plot_ui(ns("past"))
  )
}

#' Forecasts, and the comparison of models
#' @inheritParams time_tab_server
#' @noRd
forecast_tab_server <- function(id, store) {
  shiny::moduleServer(id, function(input, output, session) {
    data <- analysis_server(store, "faults", "j5")
    editor_server("editor", store, function() "faults")
    horizons <- shiny::reactive({
      given <- if (shiny::isTruthy(input$horizon)) as.numeric(input$horizon)
      choose_horizons(quietly(as_fault_data(data$value())), given)
    })
    horizon <- shiny::reactive(max(horizons()))
    level <- shiny::reactive(from_percent(input$level))
    forecast <- app_step(data, "forecast", forecast_faults(
      data, horizon = !!horizons(), level = !!level()
    ), "Forecasting")
    plot_server("fan", forecast, plot(forecast))
    members <- app_step(forecast, NULL, summary(forecast))
    comparison <- app_step(data, "comparison", compare_models(
      !!without_covariates(data$value()), criterion = !!input$criterion
    ), "Comparing curves")
    plot_server(
      "best", comparison, plot(best_fit(comparison), horizon = !!horizon())
    )
    trend <- app_step(data, "trend", trend_test(data))
    plot_server("trend", trend, plot(trend))
    tested <- app_step(data, "tested", backtest(
      data, horizon = !!horizon(), level = !!level()
    ), "Backtesting")
    plot_server("past", tested, plot(tested))
    table_server("table", forecast, forecast_rows, 1)
    table_server("members", members, with_headings, 2)
    table_server("comparison", comparison, curve_rows, 2, notices = TRUE)
    table_server(
      "scores", tested, function(x) with_headings(x$scores), 2, notices = TRUE
    )
    output$notices <- render_notices(data, forecast, trend)
    output$cards <- shiny::renderUI(shiny::tagList(
      if_ready(new_faults_card(forecast$value(), data$value())),
      if_ready(trend_card(trend$value())),
      if_ready(comparison_card(comparison$value()))
    ))
  })
}

#' The code for the data's times and counts alone
#' @param data A `fault_counts` or `fault_times`.
#' @noRd
without_covariates <- function(data) {
  if (has_covariates(data)) quote(data[c("time", "count")]) else quote(data)
}

#' @param comparison The result of [compare_models()].
#' @noRd
curve_rows <- function(comparison) {
  comparison$model <- capitalise(model_field(comparison$model, "title"))
  with_headings(comparison)
}

#' @param forecast The result of [forecast_faults()].
#' @noRd
forecast_rows <- function(forecast) {
  data <- attr(forecast, "data")
  table <- plain_frame(forecast)
  names(table) <- c(
    paste0("Next ", time_unit(data), "s"), "New faults", "Lower", "Upper"
  )
  with_dates(data, data_end(data) + forecast$horizon, table)
}

#' @inheritParams forecast_rows
#' @inheritParams without_covariates
#' @noRd
new_faults_card <- function(forecast, data) {
  last <- plain_frame(forecast)[nrow(forecast), ]
  last$estimate <- round_faults(last$estimate)
  answer_card(
    paste("New faults in the next", describe_span(data, last$horizon)), last
  )
}

#' @param trend The result of [trend_test()].
#' @noRd
trend_card <- function(trend) {
  u <- unname(trend$statistic)
  app_card(
    "Discovery over the whole period",
    if (trend$p.value >= 0.05) "No clear trend" else
      if (u < 0) "Slowing" else "Rising",
    paste("Laplace statistic", format_number(u))
  )
}

#' @param comparison The result of [compare_models()].
#' @noRd
comparison_card <- function(comparison) {
  if (is.na(comparison$rank[[1]])) return(NULL)
  app_card(
    paste("Best curve by", attr(comparison, "criterion")),
    curve_rows(comparison)$Model[[1]],
    paste("Status:", comparison$status[[1]])
  )
}
