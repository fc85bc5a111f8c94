# Headers are matched by their keys: see header_key(). Within a role, an earlier
# key is preferred to a later one.

unit_words <- list(
  day = c("day", "days", "d"), week = c("week", "weeks", "wk"),
  month = c("month", "months"), quarter = c("quarter", "quarters"),
  year = c("year", "years"), sprint = c("sprint", "sprints"),
  hour = c("hour", "hours", "h", "hr", "hrs", "cpuhours"),
  minute = c("minute", "minutes", "min"),
  second = c("second", "seconds", "s", "sec", "secs", "cpuseconds")
)

fault_nouns <- c(
  "count", "counts", "defect", "defects", "error", "errors", "fault", "faults",
  "failure", "failures", "bug", "bugs"
)

#' Every key made of a start and an end
#' @param starts,ends Character vectors.
#' @noRd
joined_keys <- function(starts, ends) as.vector(outer(starts, ends, paste0))

# Headers that number the periods, where the others measure time.
period_headers <- c("interval", "period", joined_keys(
  c("day", "week", "month", "quarter", "year", "sprint", "interval", "period"),
  c("", "no", "number")
))

# Headers that give the time only in a table that has no dates.
unit_headers <- c(
  period_headers, "days", "weeks", "months", "years", "hour", "hours",
  "cpuhours", "minutes", "seconds"
)

week_start_headers <- joined_keys(
  "week", c("starting", "start", "beginning", "commencing", "of")
)

# Other tallies of the faults, which would explain the counts by themselves.
tally_headers <- c(
  "total", "runningtotal", "fixed", "closed", "resolved", "open", "backlog",
  "blocker", "critical", "major", "minor", "trivial", "high", "medium", "low",
  "severity", joined_keys("total", fault_nouns)
)

# What R and pandas call a column of row names.
row_name_headers <- c("", "X", "...1", "Unnamed: 0")

# Figures worked out from the faults, which would do the same.
rate_headers <- joined_keys(
  c("", "cum", "cumulative"),
  c("mtbf", "mttf", "failurerate", "failureintensity", "defectdensity")
)

# Headers that all but say that the counts are not running totals.
plain_count_headers <- c("count", "counts", joined_keys("new", fault_nouns))

# Some mean by these the time since the last failure, and some since the start.
failure_wait_headers <- c("timetofailure", "timestofailure", "ttf")

fault_headers <- list(
  time = c(
    "time", "t", "ft", "failuretime", "failuretimes", "times", "cumulativetime",
    "testtime", "testingtime", "elapsedtime", "timeinterval", "cumtime",
    "cumulativetesttime", "cumulativefailuretime", unit_headers
  ),
  date = c(
    "date", "dates", "enddate", "periodend", "weekending", "monthending",
    "failuredate", "datetime", "timestamp", "datum", "fecha", week_start_headers
  ),
  count = unique(c(
    "count", "fc", fault_nouns, "issues", "incidents",
    joined_keys(
      c("numberof", "noof", "num", "n", "new", "freqof", "frequencyof"),
      fault_nouns
    ),
    joined_keys(fault_nouns, c("count", "counts", "found", "detected"))
  )),
  cumulative = c(
    "cfc", "cumulative",
    joined_keys(
      joined_keys(
        c("cumulative", "cum", "cumulated", "accumulated"),
        c("", "numberof", "noof")
      ),
      c(fault_nouns, "fc", "failurecount", "faultcount", "defectcount")
    ),
    joined_keys(fault_nouns, c("cumulative", "cum", "todate"))
  ),
  gap = c(
    "if", "gap", "gaps", "tbf", "interfailure", "interfailuretime",
    "interfailuretimes", "timebetweenfailures", "timebetweenfailure",
    "timesbetweenfailures", "timesincelastfailure", "timesincepreviousfailure",
    "failureinterval", "failureintervallength", "interarrivaltime",
    failure_wait_headers
  ),
  number = c("fn", "failurenumber", "failureno", "faultnumber", "errornumber"),
  end = "end",
  length = c("intervallength", "lengthofinterval", "testintervallength"),
  exposure = character(), covariate = character()
)

phase_headers <- list(
  phase = c("phasename", "phase", "stage"),
  count = c("datapoints", setdiff(fault_headers$count, "defectsdetected")),
  density = c("density", "defectsdetected", "defectdensity", "densities")
)

# What is done to a report when it is made.
made_words <- c(
  "created", "opened", "reported", "submitted", "raised", "logged", "filed",
  "entered", "found", "detected", "discovered", "identified"
)

#' The keys of headers that date an event, such as "Date raised" or "raised_on"
#' @param events Character vector.
#' @noRd
dated_keys <- function(events) {
  c(joined_keys(events, c("at", "date", "on")), paste0("date", events))
}

# After the English come Jira's and Mantis's French, Spanish, German and
# Portuguese headers.
bug_headers <- list(
  id = c(
    "issuekey", "workitemkey", "key", "cledeticket", "cle", "clavedeincidencia",
    "clave", "vorgangsschlussel", "schlussel", "chavedaitem", "chavedoitem",
    "chave", "bugid", "id", "number", "iid", "issueid", "issuenumber",
    "defectid", "bug", "defect", "ticketid", "buglink", "identifiant", "num"
  ),
  date = unique(c(
    "created", "createdat", "creationdate", "createddate", "datecreated",
    "createdon", "opened", "opendate", "openeddate", "dateopened", "openedat",
    "creationts", "creationtime", "reported", "reporteddate", "datereported",
    "reportedon", "submitted", "datesubmitted",
    "creation", "cree", "creee", "datedecreation", "datedesoumission",
    "creada", "creado", "fechadecreacion", "fechadeenvio",
    "erstellt", "erstelltam", "erstelldatum", "meldungsdatum",
    "criado", "criada", "criadoem", "datadecriacao", "datadeenvio",
    "datadoenvio", "date", dated_keys(made_words), "createdtime", "reportdate",
    "datum", "fecha"
  )),
  type = c(
    "issuetype", "worktype", "type", "bugtype", "workitemtype", "tracker",
    "typedeticket", "typededemande", "tipodeincidencia", "vorgangstyp",
    "tipodeitem", "tipodoitem", "tipo", "typ"
  ),
  severity = c(
    "severity", "bugseverity", "severite", "gravite", "gravedad", "severidad",
    "schweregrad", "auswirkung", "gravidade", "severidade", "priority",
    "importance", "priorite", "prioridad", "prioritat", "prioridade"
  ),
  versions = c(
    "affectsversions", "affectsversion", "affectedversions", "affectedversion",
    "versions", "version", "foundin",
    joined_keys(
      c("foundin", "detectedin", "reportedin"), c("release", "version", "build")
    ),
    "versionfound", "affectedrelease", "productversion",
    "affectelaversions", "affectelesversions", "versionsaffectees",
    "versionsconcernees", "versionduproduit", "versionesafectadas",
    "versiondelproducto", "betrifftversionen", "betroffeneversionen",
    "produktversion", "versoesafetadas", "afetaversoes", "versaodoproduto",
    "versao", "release"
  ),
  resolution = c(
    "resolution", "statereason", "resolucion", "losung", "resolucao", "solucao"
  ),
  status = c(
    "status", "bugstatus", "state", "etat", "statut", "estado", "reason",
    "resolvedreason"
  ),
  closed = c(
    dated_keys("closed"), "closedate", "closed", "resolved", "resolutiondate",
    dated_keys(c("resolved", "fixed")), "cflastresolved", "lastresolved",
    "resolu", "resolue", "datederesolution", "resuelta", "resuelto",
    "fechaderesolucion", "erledigt", "gelost", "resolvido", "datadaresolucao"
  ),
  component = c(
    "component", "components", "composants", "composant", "componentes",
    "componente", "komponenten", "komponente", "areapath", "module",
    "subsystem", "category", "categorie", "categoria", "kategorie"
  ),
  labels = c(
    "labels", "label", "labelnames", "tags", "tag", "etiquettes", "balises",
    "etiquetas", "stichworter", "marcadores", "rotulos"
  )
)

# Headers that count only once a table is known to list bugs.
weak_bug_headers <- c("num", "datum", "fecha")

# Columns that bear on a report's type, resolution or status.
bug_sign_headers <- list(
  link = c("htmlurl", "weburl", "url", "link"),
  pull = c(
    "pullrequest", "pullrequesturl", "pullrequesthtmlurl", "ispullrequest",
    "ispr", "ispull"
  ),
  bug_flag = c("isbug", "isdefect"),
  original = c(
    "dupeof", "dupid", "duplicateof", "duplicateoflink", "closedasduplicateof",
    "isduplicate"
  ),
  stage = c("statuscategory", "statuscategorykey"),
  open_flag = "isopen",
  closed_flag = c("isclosed", "iscomplete", "closed")
)

# Dates that trackers export which do not say when a bug was found.
later_date_headers <- c(
  "updated", "changed", "changeddate", "updatedat", "resolved", "closedat",
  "resolutiondate", "lastchangetime", "miseajour", "misajour", "actualizada",
  "aktualisiert", "atualizado"
)

# The keys of cells that say that a tracker's field is empty.
no_value_words <- c("", "na", "none", "null", "unspecified", "unknown")

resolution_headers <- c("timeresolution", "resolution")

release_headers <- c("candidates", "masked", "released")
