# How many of a version's numbers each level keeps.
version_levels <- c(major = 1, minor = 2, patch = 3, exact = Inf)

branch_names <- c(
  "trunk", "master", "main", "head", "nightly", "latest", "dev", "develop",
  "all", "other", "otherbranch", "future", "backlog"
)

# More distinct names than this cannot be releases of one product.
most_versions <- 5000

#' @param level The user's argument.
#' @noRd
is_level_name <- function(level) {
  is.character(level) && is.null(names(level))
}

#' The releases that each counted bug names
#' @param bugs A `bug_log`.
#' @param rows Integer vector: the counted reports.
#' @inheritParams count_releases
#' @return List of the `releases` in version order, the `family` (prefix) and
#'   the `members` of each, the distinct pairs `bug` and `release` in that
#'   order, and `bugs`, how many there are.
#' @noRd
named_releases <- function(bugs, rows, level) {
  version <- unlist(bugs$versions[rows], use.names = FALSE)
  bug <- rep(seq_along(rows), lengths(bugs$versions[rows]))
  forms <- unique(as.character(version))
  groups <- group_versions(forms, level, function(unknown) {
    row <- rows[[bug[[match(unknown, version)]]]]
    abort_row(
      row, paste0(in_quotes(unknown), " (bug ", bugs$id[[row]], ")"), "versions",
      "`level` does not map that version. Add it, with NA for no release."
    )
  })
  releases <- unique(groups[!is.na(groups)])
  check_release_count(length(releases))
  releases <- releases[version_order(
    if (is_level_name(level)) releases else forms[match(releases, groups)]
  )]
  regroup(
    list(bug = bug, release = match(version, forms), bugs = length(rows)),
    match(groups, releases), releases, as.list(releases)
  )
}

#' Put each pair's release in a group
#' @param named List with the pairs `bug` and `release`.
#' @param group Integer vector: each old release's new one, or `NA` for none.
#' @param releases Character vector: the new names.
#' @param members List: the original names in each.
#' @noRd
regroup <- function(named, group, releases, members) {
  release <- group[named$release]
  key <- named$bug * as.double(length(releases)) + release
  kept <- which(!is.na(key) & !duplicated(key))
  kept <- kept[order(key[kept])]
  list(
    releases = releases, members = members,
    family = version_parts(vapply(members, `[[`, "", 1))$family,
    bug = named$bug[kept], release = release[kept], bugs = named$bugs
  )
}

#' @param n Whole number: the releases that the bugs name.
#' @noRd
check_release_count <- function(n) {
  if (n == 0) {
    abort_srgm(c(
      "No counted bug names a version, so there are no releases.",
      i = "Export {.field Affects Version/s} (Jira) or {.field Version}.",
      i = "Or count all bugs together with {.fn count_faults}."
    ), "no_versions")
  }
  if (n > most_versions) {
    abort_srgm(c(
      "The bugs name {format_number(n)} releases.",
      i = "Group them into at most {most_versions} with {.arg level}."
    ), "limit")
  }
}

#' Split versions into a prefix, dotted numbers and the rest
#' @param versions Character vector.
#' @return List of `prefix`, `numbers`, `rest` and `family`: the prefix in lower
#'   case, or the whole name if it has no number.
#' @noRd
version_parts <- function(versions) {
  parts <- capture(
    "^(?:[vV](?:er(?:sion)?)?\\.? ?(?=\\d))?(\\D*)(\\d+(?:\\.\\d+)*)?(.*)$",
    gsub("\\s+", " ", versions)
  )
  names(parts) <- c("prefix", "numbers", "rest")
  parts$family <- lower_case(parts$prefix)
  parts
}

#' The order of versions, number by number: 10.9 before 10.10
#' @inheritParams version_parts
#' @noRd
version_order <- function(versions) {
  parts <- version_parts(versions)
  padded <- vapply(strsplit(parts$numbers, ".", fixed = TRUE), function(x) {
    paste0(strrep("0", pmax(0, 20 - nchar(x))), x, collapse = "")
  }, "")
  order(parts$family, padded, !nzchar(parts$rest), parts$rest, method = "radix")
}

#' The release of each version; `NA` for none
#' @param refuse Function that raises the error for a version left unmapped.
#' @inheritParams version_parts
#' @inheritParams count_releases
#' @noRd
group_versions <- function(versions, level, refuse) {
  if (!is_level_name(level)) return(map_versions(versions, level, refuse))
  depth <- version_levels[[check_choice(level, names(version_levels))]]
  parts <- version_parts(versions)
  numbers <- strsplit(parts$numbers, ".", fixed = TRUE)
  kept <- vapply(numbers, function(x) {
    paste(x[seq_len(min(depth, length(x)))], collapse = ".")
  }, "")
  groups <- trimws(paste0(parts$prefix, kept, if (level == "exact") parts$rest))
  if (level != "exact") {
    # "9" is "9.0" when both occur.
    padded <- paste0(groups, ".0")
    groups <- ifelse(padded %in% groups, padded, groups)
  }
  groups <- groups[match(lower_case(groups), lower_case(groups))]
  branch <- header_key(versions) %in% branch_names
  if (any(branch)) {
    add_note("Took ", join_words(in_quotes(versions[branch])), " as no version.")
  }
  groups[branch | is.na(versions) | !nzchar(groups)] <- NA
  groups
}

#' Apply the user's own mapping
#' @inheritParams group_versions
#' @noRd
map_versions <- function(versions, level, refuse) {
  if (is.function(level)) level <- stats::setNames(level(versions), versions)
  if (is.list(level) && all(vapply(level, is.character, NA))) {
    level <- stats::setNames(rep(names(level), lengths(level)), unlist(level))
  }
  named <- all(nzchar(rlang::names2(level))) && !anyDuplicated(names(level))
  if (!is.character(level) || !named) {
    abort_srgm(c(
      "{.arg level} must name a level, or map each version to one release.",
      i = "For example {.code level = c(\"1.0\" = \"old\", \"2.0\" = \"new\")}."
    ), "argument")
  }
  at <- match(versions, names(level))
  for (i in order(-nchar(names(level)))) {
    covered <- startsWith(versions, paste0(names(level)[[i]], ".")) |
      startsWith(versions, paste0(names(level)[[i]], "-"))
    at[which(is.na(at) & covered)] <- i
  }
  if (anyNA(at)) refuse(versions[is.na(at)][[1]])
  unname(level[at])
}

#' Pool releases that are too small or too many with their neighbours
#' @param named List from `named_releases()`.
#' @param chosen Character vector: the releases that the user named.
#' @inheritParams count_releases
#' @noRd
pool_releases <- function(named, min_bugs, max_releases, chosen) {
  fixed <- is.null(min_bugs) & named$releases %in% chosen
  least <- min_bugs %||% min(10, named$bugs %/% 10)
  spans <- release_spans(named)
  group <- seq_along(named$releases)
  repeat {
    heads <- unique(group[!is.na(group)])
    alone <- own_bugs(spans, group)
    free <- heads[!fixed[heads]]
    due <- free[alone[free] < least | length(heads) > max_releases]
    if (length(heads) == 1 || length(due) == 0) break
    smallest <- due[[which.min(alone[due])]]
    group <- join_neighbour(group, smallest, free, alone, named)
  }
  if (length(heads) == length(group)) return(named)
  name_pools(named, group, least, max_releases)
}

#' Name each pool by its first and last versions, and say what was pooled
#' @inheritParams pool_releases
#' @inheritParams own_bugs
#' @inheritParams note_pooling
#' @noRd
name_pools <- function(named, group, least, most) {
  heads <- unique(group[!is.na(group)])
  members <- lapply(heads, function(head) named$releases[which(group == head)])
  releases <- vapply(members, function(x) {
    if (length(x) == 1) x else paste0(x[[1]], "-", sub("^\\D+", "", rev(x)[[1]]))
  }, "")
  releases <- make.unique(releases, " #")
  note_pooling(releases, members, named$releases[is.na(group)], least, most)
  regroup(named, match(group, heads), releases, members)
}

#' How many bugs have each pair of lowest and highest release
#'
#' Pools are runs of versions, so a bug names a pool alone when both lie in it.
#' @inheritParams pool_releases
#' @noRd
release_spans <- function(named) {
  n <- as.double(length(named$releases))
  key <- (named$release[!duplicated(named$bug)] - 1) * n +
    named$release[!duplicated(named$bug, fromLast = TRUE)] - 1
  keys <- unique(key)
  list(low = keys %/% n + 1, high = keys %% n + 1, bugs = tabulate(match(key, keys)))
}

#' The bugs that name each pool alone, at the position of its first release
#' @param spans List from `release_spans()`.
#' @param group Integer vector: the first release of each release's pool.
#' @noRd
own_bugs <- function(spans, group) {
  inside <- which(group[spans$low] == group[spans$high])
  pool <- group[spans$low[inside]]
  alone <- numeric(length(group))
  alone[unique(pool)] <- rowsum(spans$bugs[inside], pool, reorder = FALSE)
  alone
}

#' Join a pool to a neighbouring version, or dissolve it if it has none
#'
#' A neighbour in the same major version is preferred, and then the smaller.
#' @param head Whole number: the pool.
#' @param free Integer vector: the pools that may grow.
#' @param alone Numeric vector from `own_bugs()`.
#' @inheritParams own_bugs
#' @inheritParams pool_releases
#' @noRd
join_neighbour <- function(group, head, free, alone, named) {
  kin <- unique(group[named$family == named$family[[head]] & !is.na(group)])
  near <- intersect(kin[match(head, kin) + c(-1, 1)], free)
  major <- sub("\\..*", "", named$releases[c(head, near)])
  neighbour <- near[order(major[-1] != major[[1]], alone[near])][1]
  group[which(group == head | group == neighbour)] <- min(head, neighbour)
  group
}

#' @param releases Character vector: the names of the pools.
#' @param members List: the releases in each.
#' @param dissolved Character vector: releases now treated as no version.
#' @param least,most Whole numbers: `min_bugs` and `max_releases`.
#' @noRd
note_pooling <- function(releases, members, dissolved, least, most) {
  pooled <- lengths(members) > 1
  actions <- c(
    if (any(pooled)) {
      paste("pooled versions as", join_words(releases[pooled], 12))
    },
    if (length(dissolved) > 0) {
      paste("took", join_words(in_quotes(dissolved)), "as no version")
    }
  )
  add_note(
    "To have at most ", format_count(most, "release"), ", each named alone by ",
    format_count(least, "bug"), " or more, ", paste(actions, collapse = ", and "),
    ". Change this with `min_bugs` and `max_releases`."
  )
}
