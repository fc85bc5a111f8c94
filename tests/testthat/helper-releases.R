tomcat_releases <- function() {
  release_counts(tomcat, c(r6 = 0, r7 = 44, r8 = 82))
}

# Expected faults of Weibull releases: intervals by releases.
weibull_means <- function(a, b, c, start, ends) {
  age <- pmax(outer(c(0, ends), start, "-"), 0)
  diff(t(-a * exp(-b * t(age)^c)))
}

# Simulated data in which a fault is masked, among all the releases that are
# out, with probability `masked`.
masked_sample <- function(means, start, masked) {
  names(start) <- colnames(means) <- paste0("v", seq_along(start))
  draw <- function(mean) stats::rpois(length(mean), mean)
  wide <- as.data.frame(apply(means * (1 - masked), 2, draw))
  wide$masked <- draw(rowSums(means) * masked)
  wide$candidates <- paste(names(start), collapse = "|")
  release_counts(wide, start)
}

# A seeded problem of random size, with old, young and sparse releases.
random_releases <- function(seed) {
  with_seed(seed, {
    k <- sample(2:4, 1)
    n <- sample(c(12, 30, 60), 1)
    start <- sort(c(sample(c(0, 0, -n / 3), 1), stats::runif(k - 1, 0, n - 1)))
    shape <- stats::runif(k, 0.7, 2)
    means <- weibull_means(
      c(300, exp(stats::runif(k - 1, 1, 6))),
      (n * stats::runif(k, 0.15, 0.8))^-shape, shape, start, seq_len(n)
    )
    masked_sample(means, start, sample(c(0.1, 0.4, 0.8), 1))
  })
}

# Every way to put n faults into k releases, a row each.
allocations <- function(n, k) {
  grid <- as.matrix(expand.grid(rep(list(0:n), k)))
  unname(grid[rowSums(grid) == n, , drop = FALSE])
}
