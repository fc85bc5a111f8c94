# What trackers call types, resolutions and statuses, as keys (see plain_key()).
# Each list has English, then French, Spanish, German and Portuguese.

# The names of a tracker's type for bugs, besides those with "bug" or "defect".
bug_names <- c(
  "error", "bogue", "anomalie", "defaut", "defecto", "fallo", "falla", "fehler",
  "erro", "defeito", "falha"
)

bug_type_words <- c(
  "bug", "bugs", "defect", "defects", "regression", "crash", "fault", "failure",
  bug_names
)

# Planned work, which no one would take for a kind of bug.
work_words <- c(
  "task", "subtask", "story", "userstory", "epic", "productbacklogitem",
  "technicaltask", "initiative",
  "tache", "soustache", "recit", "recitutilisateur", "epopee", "epique",
  "tarea", "subtarea", "historia", "historiadeusuario", "epica",
  "aufgabe", "unteraufgabe", "teilaufgabe", "epos",
  "tarefa", "subtarefa", "epico"
)

# Wishes, which Bugzilla, Mantis and Launchpad file as a severity.
wish_words <- c(
  "enhancement", "feature", "newfeature", "featurerequest", "improvement",
  "wish", "wishlist", "suggestion",
  "amelioration", "fonctionnalite", "nouvellefonctionnalite", "evolution",
  "mejora", "funcionalidad", "nuevafuncion", "nuevafuncionalidad",
  "verbesserung", "neuefunktion", "neuesfeature", "featurewunsch",
  "melhoria", "funcionalidade", "novafuncionalidade", "novafuncao",
  "novorecurso"
)

non_bug_words <- c(
  work_words, wish_words, "test", "testcase", "question", "documentation",
  "docs", "support", "chore", "spike", "changerequest", "servicerequest",
  "dependencyupgrade", "pullrequest", "mergerequest", "enhancements",
  "features", "pregunta", "frage", "duvida"
)

rejection_words <- list(
  duplicate = c(
    "duplicate", "duplicated", "dup", "dupe", "doublon", "duplique",
    "dupliquer", "duplicado", "duplicada", "duplicar", "duplikat", "doppelt"
  ),
  invalid = c(
    "invalid", "notabug", "notbug", "notadefect", "notaproblem", "notanissue",
    "rejected", "cannotreproduce", "cantreproduce", "notreproducible",
    "unreproducible", "unabletoreproduce", "worksforme", "worksasdesigned",
    "worksasintended", "asdesigned", "bydesign", "incomplete",
    "nochangerequired",
    "invalide", "rejete", "incomplet", "impossibleareproduire",
    "nonreproductible", "pasuneanomalie", "pasunbug",
    "invalido", "invalida", "rechazado", "rechazada", "incompleto",
    "incompleta", "noreproducible", "nosepuedereproducir", "noesunaincidencia",
    "noesunerror",
    "ungultig", "abgelehnt", "unvollstandig", "nichtreproduzierbar",
    "kannnichtreproduziertwerden", "keineanderungnotwendig", "keinfehler",
    "rejeitado", "incapazdereproduzir", "impossiveldereproduzir",
    "naoreproduzivel", "naoepossivelreproduzir", "semalteracoesnecessarias",
    "naosaonecessariasalteracoes", "naoeumbug"
  )
)

closed_words <- c(
  "closed", "resolved", "done", "fixed", "verified", "completed", "released",
  "merged", "removed", "cancelled", "canceled", "wontfix", "fixreleased",
  "fixcommitted", "expired", "opinion",
  "ferme", "fermee", "resolu", "resolue", "termine", "terminee", "fini",
  "traite", "clos", "cloture", "corrige", "annule",
  "cerrado", "cerrada", "resuelto", "resuelta", "finalizado", "finalizada",
  "listo", "hecho", "terminado", "cancelado", "cancelada",
  "geschlossen", "erledigt", "fertig", "gelost", "behoben", "abgeschlossen",
  "fechado", "fechada", "resolvido", "resolvida", "concluido", "concluida",
  "encerrado", "feito"
)

open_words <- c(
  "open", "opened", "new", "reopened", "unresolved", "unconfirmed", "confirmed",
  "assigned", "active", "todo", "backlog", "inprogress", "triaged", "inreview",
  "acknowledged", "feedback",
  "ouvert", "ouverte", "nouveau", "rouvert", "rouverte", "nonresolu",
  "nonresolue", "afaire", "encours", "affecte", "confirme",
  "abierto", "abierta", "nuevo", "nueva", "reabierto", "reabierta",
  "sinresolver", "porhacer", "tareasporhacer", "encurso", "enprogreso",
  "asignada", "confirmada",
  "offen", "neu", "wiedereroffnet", "erneutgeoffnet", "nichterledigt",
  "ungelost", "zuerledigen", "inarbeit", "zugewiesen", "bestatigt",
  "aberto", "aberta", "novo", "reaberto", "naoresolvido", "afazer",
  "tarefaspendentes", "emandamento", "atribuido", "confirmado"
)

# The English for the severities and priorities that mark a serious bug.
severity_words <- list(
  blocker = c(
    "bloquant", "bloquante", "bloqueur", "bloqueo", "bloqueante", "bloqueador",
    "bloqueadora", "bloqueio", "block"
  ),
  critical = c("critique", "critico", "critica", "kritisch"),
  crash = c("fallo", "absturz", "travamento"),
  urgent = c("urgente", "dringend"),
  immediate = c("inmediata", "sofort", "imediato", "imediata"),
  highest = c(
    "laplushaute", "lapluselevee", "maxima", "masalta", "lamasalta", "muyalta",
    "hochste", "sehrhoch", "maisalta", "altissima"
  ),
  high = c("haute", "elevee", "alta", "alto", "hoch"),
  major = c(
    "majeur", "majeure", "mayor", "grave", "schwererfehler", "schwerwiegend",
    "maior", "grande"
  )
)

#' Severities and priorities, with those of serious bugs in English
#' @param labels Character vector.
#' @noRd
english_severity <- function(labels) {
  english <- rep(names(severity_words), lengths(severity_words))
  at <- match(plain_key(labels), unlist(severity_words))
  ifelse(is.na(at), labels, english[at])
}

# What teams put before the word that matters in a label or a status.
label_prefix <- paste0(
  "^.*[:/]\\s*(?=.*\\pL)|^\\W*(?:(?:[a-z](?=-)|type|kind|issue|category|res|",
  "resolution|resolved|status|state|closed?|as(?=.dup)|reason|triage)[\\W_]+)+",
  "(?=\\pL)"
)

#' The key of a label or status, without a prefix such as "kind/" or "S-"
#' @param label Vector.
#' @noRd
label_key <- function(label) {
  by_distinct(as.character(label), function(labels) {
    text <- lower_case(substr(labels, 1, 200))
    text <- sub("\\b(duplicate|dupe?) of\\b.*", "\\1", text, perl = TRUE)
    plain_key(sub(label_prefix, "", text, perl = TRUE))
  })
}

#' Which types or labels have the word bug or defect, and do not deny it?
#' @param text Character vector.
#' @param words String: a pattern of the words to look for.
#' @noRd
says_bug <- function(text, words = "bug|defect") {
  text <- lower_case(text)
  grepl(paste0("(^|[^a-z])(", words, ")s?($|[^a-z])"), text) &
    !grepl("(^|[^a-z])(not|no|non)[^a-z]", text)
}
