// Rcpp adapter for growth curves.
#include "adapter.h"
#include "engine/jet.h"

// [[Rcpp::export(rng = false)]]
double cpp_log_mean_decay(const double x) {
  return srgm::log_mean_decay(x).value;
}
