// The likelihood can have several maxima. A few starts are tried first, and
// many more when those give any reason for doubt.
#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "covariate_fit.h"

namespace srgm {
namespace {

constexpr double kScoutTolerance = 1e-5;

// Point `number` of an additive sequence that fills the unit cube evenly.
Vector spread_point(const int number, const Index size) {
  double root = 2;
  for (int i = 0; i < 10; ++i) {
    root = std::pow(1 + root, 1 / static_cast<double>(size + 1));
  }
  Vector unit(size);
  double stride = 1;
  for (Index j = 0; j < size; ++j) {
    stride /= root;
    unit[j] = std::fmod(
        0.5 + (number + 1) * stride * static_cast<double>(1 + 6 * j), 1);
  }
  return unit;
}

class Scouts {
 public:
  Scouts(const CovariateModel& model, const CovariateSearch& search)
      : model_(model),
        search_(search),
        likelihood_(model),
        objective_(std::ref(likelihood_)),
        bounds_(model.bounds()) {}

  void send(const Vector& start) {
    Optimum found = climb(start, kScoutTolerance, search_.ecm ? 500 : 100);
    if (found.at.value > best_.at.value + 1e-3) {
      agreeing_ = 0;
    }
    if (found.at.value > best_.at.value - 1e-3) ++agreeing_;
    ++sent_;
    if (found.at.value > best_.at.value) best_ = std::move(found);
  }

  void send_first() {
    for (const HazardPoint& unit : model_.hazard->first_starts) {
      send(start_at(unit));
    }
    leave_idle_edge();
  }

  void send_many() {
    const Index covariates = model_.x.rows();
    const int many = 12;
    for (int number = 0; number < many; ++number) {
      const Vector unit = spread_point(number, model_.size());
      Vector start = start_at({unit[0], unit[1]});
      for (Index j = 0; j < covariates; ++j) {
        // Alternate starts keep the predictor small for a covariate whose
        // values are far from zero.
        const double lever =
            number % 2 == 0 ? 1 : std::max(1.0, std::abs(model_.centre[j]));
        start[kHazardSlots + j] = (6 * unit[kHazardSlots + j] - 3) / lever;
      }
      send(start);
    }
    leave_idle_edge();
  }

  bool doubtful() const { return !best_.converged() || agreeing_ < sent_; }

  Optimum finish() {
    if (best_.stop == Stop::kInfeasibleStart) return best_;
    Optimum last =
        climb(best_.point, Control().tolerance, search_.ecm ? 50000 : 1000);
    last.iterations += best_.iterations;
    if (!best_.trace.empty()) {
      last.trace.insert(last.trace.begin(), best_.trace.begin(),
                        best_.trace.end() - 1);
    }
    return last;
  }

 private:
  Optimum climb(const Vector& start, const double tolerance,
                const int iterations) const {
    Control control;
    control.tolerance = tolerance;
    control.max_iterations = iterations;
    control.keep_trace = search_.ecm;
    control.interrupt = search_.interrupt;
    return (search_.ecm ? maximise_ecm : maximise)(objective_, start, bounds_,
                                                   control);
  }

  Vector start_at(const HazardPoint& unit) const {
    const HazardPoint hazard =
        model_.hazard->start(unit, static_cast<double>(model_.observed()));
    Vector start = Vector::Zero(model_.size());
    start[0] = hazard[0];
    start[1] = hazard[1];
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
      send(start);
    }
  }

  const CovariateModel& model_;
  const CovariateSearch& search_;
  CovariateLikelihood likelihood_;
  Objective objective_;
  Bounds bounds_;
  Optimum best_;
  int sent_ = 0;
  int agreeing_ = 0;  // the starts that reached the best value
};

}  // namespace

HazardEdge hazard_edge(const CovariateModel& model, const Vector& point) {
  return model.hazard->edge({point[0], point[1]});
}

Optimum search_covariates(const CovariateModel& model,
                          const CovariateSearch& search) {
  Scouts scouts(model, search);
  if (search.start.size() > 0) {
    scouts.send(search.start.head(model.size()));
  } else {
    scouts.send_first();
    if (scouts.doubtful()) scouts.send_many();
  }
  return scouts.finish();
}

}  // namespace srgm
