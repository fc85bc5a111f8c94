// The likelihood can have several maxima. One or two starts are tried first,
// and many more when those give any reason for doubt.
#include "engine/covariates/search.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "engine/covariates/climb.h"
#include "engine/covariates/levels.h"

namespace srgm {
namespace {

constexpr double kRoughTolerance = 1e-5;
constexpr double kSameHeight = 1e-3;
constexpr double kTie = 1e-8;
constexpr int kFurtherStarts = 32;

// Point `number` of a sequence that fills the unit cube evenly.
Vector spread_point(const int number, const Index size) {
  Vector unit(size);
  for (Index j = 0; j < size; ++j) {
    const double stride = std::exp(1 / (1.5 + static_cast<double>(j))) *
                          std::sqrt(2 + 3 * static_cast<double>(j));
    unit[j] = std::fmod(0.5 + (number + 1) * stride, 1);
  }
  return unit;
}

class MultiStart {
 public:
  MultiStart(const CovariateModel& model, const CovariateSearch& search)
      : model_(model),
        search_(search),
        likelihood_(model),
        objective_(std::ref(likelihood_)),
        bounds_(model.bounds()) {}

  void try_start(const Vector& start) {
    Optimum found = climb(start, kRoughTolerance, search_.ecm ? 500 : 100);
    const double lead = found.at.value - best_.at.value;
    split_ = split_ || (tried_++ > 0 && !(std::abs(lead) < kSameHeight));
    if (lead > 0) best_ = std::move(found);
  }

  void try_first() {
    for (const HazardPoint& unit : model_.hazard->first_starts) {
      try_start(start_at(unit));
    }
  }

  // The first answer is trusted only if it is an ordinary maximum, on which the
  // starts agree, with several intervals to each parameter. C-SFRAT's form with
  // a two-parameter hazard has rival maxima even then.
  bool doubtful() const {
    if (!best_.converged() || split_) return true;
    const Index own = model_.hazard_size();
    const auto hazard = best_.point.head(own).array();
    return (hazard <= bounds_.lower.head(own).array()).any() ||
           (hazard >= bounds_.upper.head(own).array()).any() ||
           2 * model_.observed() < 5 * (1 + own + model_.x.rows()) ||
           (model_.survival == Survival::kCsfrat && own == 2);
  }

  void try_further() {
    // A long series has few maxima, and each start costs more.
    const int starts = kFurtherStarts / (model_.observed() > 500 ? 8 : 1);
    for (int number = 0; number < starts; ++number) try_start(further(number));
    leave_idle_edge();
  }

  bool below(const Optimum& other) const {
    return best_.at.value < other.at.value - kRoughTolerance;
  }

  // `guide` is the geometric fit.
  void try_levels(const Optimum& guide) {
    if (guide.stop == Stop::kInfeasibleStart) return;
    for (const Vector& start : level_starts(model_, guide.point))
      try_level(start);
    if (model_.hazard->cornered) cross_corners();
  }

  Optimum finish() {
    if (best_.stop == Stop::kInfeasibleStart) return best_;
    if (level_won_ || only_product_counts()) return settle();
    Optimum last =
        climb(best_.point, Control().tolerance, search_.ecm ? 50000 : 500);
    if (!last.converged() && !search_.ecm) return settle();
    last.iterations += best_.iterations;
    if (!best_.trace.empty()) {
      last.trace.insert(last.trace.begin(), best_.trace.begin(),
                        best_.trace.end() - 1);
    }
    return last;
  }

 private:
  Control limits(const double tolerance, const int iterations) const {
    Control control;
    control.tolerance = tolerance;
    control.max_iterations = iterations;
    control.interrupt = search_.interrupt;
    return control;
  }

  // A large predictor makes a hazard without an order so small that the data
  // fix only the product of its two parameters.
  bool only_product_counts() const {
    const double product = best_.point[0] * best_.point[1];
    return model_.hazard->order == 0 && product > 0 && product < 1e-6 &&
           model_.mean_predictor(best_.point) > 3;
  }

  // Newton's method, whichever was asked for: ECM cannot follow these ridges.
  bool try_level(const Vector& start) {
    const Control control = limits(kRoughTolerance / 100, 60);
    Optimum found = climb_in_logs(objective_, start, bounds_, control);
    if (!found.converged() && model_.hazard->cornered) {
      Optimum corner = climb_held(found.point, 1, std::round(found.point[1]));
      if (corner.at.value > found.at.value) found = std::move(corner);
    }
    if (!(found.at.value > best_.at.value + 10 * kRoughTolerance)) return false;
    best_ = std::move(found);
    level_won_ = true;
    return true;
  }

  // A corner can hide a higher maximum just beyond it.
  void cross_corners() {
    if (best_.stop == Stop::kInfeasibleStart) return;
    for (const double step : {-1.0, -0.5, 0.5, 1.0}) {
      // Against overflow, climbs can creep upwards without end.
      for (Index moves = 0; moves < model_.observed(); ++moves) {
        Vector start = best_.point;
        start[1] += step;
        if (!try_level(start)) break;
      }
    }
  }

  Optimum climb_held(Vector start, const Index held, const double value) const {
    start[held] = std::clamp(value, bounds_.lower[held], bounds_.upper[held]);
    return climb_far(objective_, start, holding(bounds_, held, start[held]),
                     limits(Control().tolerance, 200));
  }

  // Finishes at an extreme level, where a hazard parameter may have no
  // effect or sit on a corner. Of equal heights, the flattest shape is taken.
  Optimum settle() const {
    Optimum last = climb_far(objective_, best_.point, bounds_,
                             limits(Control().tolerance, 500));
    const HazardSpec& hazard = *model_.hazard;
    if (hazard.scalable) return last;
    const auto take = [&](Optimum held) {
      if (held.converged() && held.at.value > last.at.value - kTie) {
        last = std::move(held);
      }
    };
    if (last.point[0] < 1e-6) take(climb_held(last.point, 0, 0));
    if (model_.hazard_size() < 2) return last;
    if (hazard.cornered)
      take(climb_held(last.point, 1, std::round(last.point[1])));
    // Without an order, a small scale is the product of the two parameters.
    const auto merged = [&](const Index into) {
      Vector point = last.point;
      if (hazard.order == 0) point[into] = point[0] * point[1];
      return point;
    };
    if (std::isfinite(bounds_.upper[0])) {
      take(climb_held(merged(1), 0, bounds_.upper[0]));
    }
    take(climb_held(merged(0), 1, hazard.at_level(1, 2).front()[1]));
    return last;
  }

  Optimum climb(const Vector& start, const double tolerance,
                const int iterations) const {
    Control control = limits(tolerance, iterations);
    control.keep_trace = search_.ecm;
    return (search_.ecm ? maximise_ecm : climb_newton)(objective_, start,
                                                       bounds_, control);
  }

  Vector start_at(const HazardPoint& unit) const {
    const HazardPoint hazard =
        model_.hazard->start(unit, static_cast<double>(model_.observed()));
    Vector start = Vector::Zero(model_.size());
    start[0] = hazard[0];
    start[1] = hazard[1];
    return start;
  }

  // Some starts lie on the hazard's edges. Half have no covariate effects, and
  // a quarter keep the predictor small for covariates far from zero.
  Vector further(const int number) const {
    const Vector unit = spread_point(number, model_.size());
    Vector start = start_at({std::min(1.1 * unit[0], 1.0),
                             std::clamp(1.3 * unit[1] - 0.1, 0.0, 1.0)});
    if (number % 2 == 0) return start;
    for (Index j = 0; j < model_.x.rows(); ++j) {
      const double lever =
          number % 4 == 1 ? 1 : std::max(1.0, std::abs(model_.centre[j]));
      start[kHazardSlots + j] = (6 * unit[kHazardSlots + j] - 3) / lever;
    }
    return start;
  }

  // On an edge where a parameter has no effect, whether the likelihood rises
  // away from the edge still depends on that parameter.
  void leave_idle_edge() {
    if (best_.stop == Stop::kInfeasibleStart) return;
    const Index idle = hazard_edge(model_, best_.point).idle;
    if (idle < 0) return;
    Vector start = best_.point;
    for (const double end : {bounds_.lower[idle], bounds_.upper[idle]}) {
      start[idle] = end;
      try_start(start);
    }
  }

  const CovariateModel& model_;
  const CovariateSearch& search_;
  CovariateLikelihood likelihood_;
  Objective objective_;
  Bounds bounds_;
  Optimum best_;
  int tried_ = 0;
  bool level_won_ = false;  // did the best come from try_level()?
  bool split_ = false;      // have the starts reached different heights?
};

}  // namespace

HazardEdge hazard_edge(const CovariateModel& model, const Vector& point) {
  return model.hazard->edge({point[0], point[1]});
}

Optimum search_covariates(const CovariateModel& model,
                          const CovariateSearch& search) {
  MultiStart starts(model, search);
  if (search.start.size() > 0) {
    starts.try_start(search.start.head(model.size()));
  } else if (model.hazard->first_starts.empty()) {
    starts.try_levels(centred_geometric(model, true, search.interrupt));
  } else {
    starts.try_first();
    const bool doubtful = starts.doubtful();
    if (doubtful) starts.try_further();
    const bool wary = doubtful || far_from_zero(model);
    const bool holds_geometric = !model.hazard->contains.empty();
    if (!model.hazard->scalable && (wary || holds_geometric)) {
      const Optimum guide = centred_geometric(model, wary, search.interrupt);
      if (wary || starts.below(guide)) starts.try_levels(guide);
    }
  }
  return starts.finish();
}

}  // namespace srgm
