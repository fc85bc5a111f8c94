#include "release_em.h"

#include <algorithm>
#include <cmath>

namespace srgm {
namespace {

using Size = std::size_t;

// A release that is expected to cause fewer faults than this has none.
constexpr double kVanished = 1e-6;

// The last interval of the one or two neighbours that hold all of a release's
// observed and expected faults, as a cell. Null when there are none such.
const ReleaseCell* burst(const ReleaseModel& model, const Release& release,
                         const Vector& point, const int width) {
  const std::vector<double>& faults = model.attributed();
  double total = 0;
  for (const Size cell : release.cells) total += faults[cell];
  const double expected = std::exp(point[release.slots[0]]);
  const double slack = 1e-4 * std::min(1.0, total);
  for (Size n = 0; n < release.cells.size(); ++n) {
    const Size cell = release.cells[n];
    double found = faults[cell];
    if (found < total / 2 - slack && width == 1) continue;
    const Size earlier = release.cells[n > 0 ? n - 1 : 0];
    const bool pair = width > 1 && model.cells()[earlier].interval + 1 ==
                                       model.cells()[cell].interval;
    if (pair) found += faults[earlier];
    if (total - found > slack) continue;
    const double covered = std::exp(model.log_rate(cell)) +
                           (pair ? std::exp(model.log_rate(earlier)) : 0);
    if (expected - covered <= slack) return &model.cells()[cell];
  }
  return nullptr;
}

// A shared shape needs one release whose faults are spread out.
bool shape_is_pinned(const ReleaseModel& model, const Vector& point) {
  if (model.shared_slot() < 0) return false;
  return std::any_of(model.releases().begin(), model.releases().end(),
                     [&](const Release& release) {
                       return release.slots[2] >= 0 &&
                              std::exp(point[release.slots[0]]) > kVanished &&
                              burst(model, release, point, 2) == nullptr;
                     });
}

// The better of the present curve and the best one that the search finds.
Theta improve_curve(const CurveSpec& spec, const Sample& sample,
                    const Theta& theta, const Reach reach,
                    const Interrupt& interrupt) {
  if (reach == Reach::kLocal) {
    const CurveFit fit = refit_curve(spec, sample, theta, interrupt);
    return std::isfinite(fit.objective.value) ? fit.theta : theta;
  }
  const CurveFit fit = fit_curve(spec, sample, Solver::kNewton, interrupt);
  const Jet now = reduced_loglik(*spec.at(theta), sample);
  // A tie goes to the search, which settles on a bound that rounding missed.
  const bool worse = fit.objective.value < now.value - 1e-11;
  return worse || !std::isfinite(fit.objective.value) ? theta : fit.theta;
}

double start_weight(const ReleaseModel& model, const ReleaseCell& cell,
                    const int variant, const double typical) {
  const Release& release = model.releases()[cell.release];
  const double age = cell.span.hi.t * release.length;
  switch (variant) {
    case 0:
      return cell.known + typical;
    case 1:
      return 1;
    case 2:
      return std::pow(age / model.releases()[0].length, -3);
    case 3:
      return std::pow(age / model.releases()[0].length, 2);
    default:
      break;
  }
  // Waves with a phase for each release part those that start together.
  const double phase = 2.4 * static_cast<double>(cell.release) + variant;
  return std::exp(3 * std::cos(phase + (variant - 1) * cell.span.hi.t));
}

}  // namespace

Sample release_sample(const ReleaseModel& model, const Release& release,
                      const std::vector<double>& faults) {
  Sample sample;
  sample.window = release.window;
  sample.cells.reserve(release.cells.size());
  for (const Size cell : release.cells) {
    if (faults[cell] > 1e-14) {
      sample.cells.push_back({model.cells()[cell].span, faults[cell]});
    }
  }
  return sample;
}

ReleaseStates release_states(const ReleaseModel& model, const Vector& point) {
  const bool pinned = shape_is_pinned(model, point);
  ReleaseStates states;
  for (const Release& release : model.releases()) {
    const int width = pinned ? 1 : release.spec.size();
    if (std::exp(point[release.slots[0]]) <= kVanished) {
      states.push_back(ReleaseState::kEmpty);
    } else if (const ReleaseCell* last = burst(model, release, point, width)) {
      states.push_back(last->span.hi.t < 1 ? ReleaseState::kStep
                                           : ReleaseState::kOpenStep);
    } else {
      states.push_back(ReleaseState::kRegular);
    }
  }
  return states;
}

Bounds held_bounds(const ReleaseModel& model, const Vector& point,
                   const ReleaseStates& states) {
  Bounds bounds{point, point};
  for (Size i = 0; i < states.size(); ++i) {
    if (states[i] == ReleaseState::kEmpty) continue;
    const Size free = states[i] == ReleaseState::kRegular ? 3 : 1;
    for (Size p = 0; p < free; ++p) {
      const Index slot = model.releases()[i].slots[p];
      if (slot < 0) continue;
      bounds.lower[slot] = model.bounds().lower[slot];
      bounds.upper[slot] = model.bounds().upper[slot];
    }
  }
  return bounds;
}

Vector maximise_step(ReleaseModel& model, const std::vector<double>& faults,
                     const Vector& point, const ReleaseStates& states,
                     const Reach reach) {
  Vector next = point;
  for (Size i = 0; i < states.size(); ++i) {
    const Release& release = model.releases()[i];
    const Sample sample = release_sample(model, release, faults);
    const double total = sample.total();
    next[release.slots[0]] = total > kVanished ? std::log(total) : kNoFaults;
    const bool held =
        reach == Reach::kLocal && states[i] != ReleaseState::kRegular;
    if (total <= kVanished || held) continue;
    const Theta theta = release.theta(point);
    CurveSpec spec = release.spec;
    if (model.shared_slot() >= 0) spec.lower[1] = spec.upper[1] = theta[1];
    release.set_theta(
        improve_curve(spec, sample, theta, reach, model.interrupt()), next);
  }
  if (model.shared_slot() < 0) return next;
  Control control;
  control.max_iterations = 20;
  control.interrupt = model.interrupt();
  const Objective complete = [&](const Vector& at, Derivatives& out) {
    model.complete(at, faults, out);
  };
  return maximise(complete, next, held_bounds(model, next, states), control)
      .point;
}

std::vector<double> starting_faults(const ReleaseModel& model,
                                    const int variant) {
  const std::vector<ReleaseCell>& cells = model.cells();
  std::vector<double> faults(cells.size());
  std::vector<double> typical(model.releases().size(), 0.01);
  for (Size cell = 0; cell < cells.size(); ++cell) {
    const Size release = cells[cell].release;
    const auto size =
        static_cast<double>(model.releases()[release].cells.size());
    faults[cell] = cells[cell].known;
    typical[release] += 0.1 * cells[cell].known / size;
  }
  const auto weight = [&](const Size cell) {
    return start_weight(model, cells[cell], variant,
                        typical[cells[cell].release]);
  };
  for (const MaskedGroup& group : model.groups()) {
    double sum = 0;
    for (const Size cell : group.cells) sum += weight(cell);
    for (const Size cell : group.cells) {
      faults[cell] += group.count * weight(cell) / sum;
    }
  }
  return faults;
}

}  // namespace srgm
