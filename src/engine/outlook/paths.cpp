#include "engine/outlook/paths.h"

#include <algorithm>
#include <cmath>

#include "engine/outlook/shocks.h"

namespace srgm {
namespace {

using Size = std::size_t;

// No history can say what happens long after it. From kFadeFrom times the
// length of the data, every path falls at least by a factor of e in each
// kFadeOver of that time, and all end at kEnd times it. A path that follows a
// curve is left alone for kCurveReach times as long.
constexpr double kFadeFrom = 1.5;
constexpr double kFadeOver = 0.25;
constexpr double kEnd = 12;
constexpr double kLeastLength = 24;
constexpr double kCurveReach = 3;

constexpr Size kMostKnots = 60;
constexpr double kLeastLog = -600;
constexpr double kMostLog = 200;

// The columns of shocks. Releases have a second set.
enum Column : Size { kLevel, kDecay, kTails, kFirstKnot };
constexpr Size kReleaseColumns = kShockColumns / 2;
static_assert(kFirstKnot + 2 * kMostKnots <= kReleaseColumns);

// The mean of exp() along a straight line, from its two ends.
double mean_rate(const double log_from, const double log_to, const double from,
                 const double to) {
  const double rise = log_to - log_from;
  return std::abs(rise) < 1e-5 ? (from + to) / 2 : (to - from) / rise;
}

}  // namespace

double fade_start(const double length, const bool follows_curve) {
  return kFadeFrom * std::max(length, kLeastLength) *
         (follows_curve ? kCurveReach : 1);
}

Paths::Paths(const Outlook& outlook, const double reach, const Size count)
    : outlook_(outlook),
      count_(std::min(count, kPaths)),
      fade_from_(fade_start(outlook.length, false)),
      knots_{0, 1} {
  while (knots_.back() <= std::min(reach, kEnd * fade_from_) &&
         knots_.size() < kMostKnots) {
    knots_.push_back(knots_.back() + std::max(1.0, knots_.back() / 4));
  }
  project_ = wandering(outlook.project, 0);
  follow_curves();
}

Grid Paths::wandering(const Motion& motion, const Size part) const {
  // Releases read the same columns, each from a row of its own.
  const Size first = part == 0 ? 0 : kReleaseColumns;
  const Size turn = part == 0 ? 0 : 74 * (part - 1);
  const auto shocks = [&](const Size column) {
    return [values = shock_column(first + column), turn](const Size i) {
      return values[(i + turn) % kPaths];
    };
  };
  std::vector<double> scale(count_);
  std::vector<double> decay(count_);
  std::vector<double> walk(count_);
  const double doubt = std::exp(motion.doubt);
  const double tails = std::exp(motion.tails);
  const double spread = std::exp(motion.decay_spread);
  const auto level_shock = shocks(kLevel);
  const auto decay_shock = shocks(kDecay);
  const auto tail_shock = shocks(kTails);
  for (Size i = 0; i < count_; ++i) {
    // A mirrored pair shares its scale, which keeps the paths symmetric.
    scale[i] = std::exp(tails * (tail_shock(i - i % 2) - tails / 2));
    decay[i] = std::exp(motion.decay + spread * decay_shock(i));
    walk[i] = doubt * level_shock(i);
  }
  const double fade = part == 0 ? 1 / (kFadeOver * fade_from_) : 0;
  const double skew = std::exp(motion.skew);
  const double noise = std::exp(motion.noise);
  Grid out(knots_.size(), std::vector<double>(count_));
  double clock = 0;
  for (Size k = 0; k < knots_.size(); ++k) {
    const double time = knots_[k];
    const double later = std::log1p(time * std::exp(-motion.memory));
    const double step = std::exp(motion.wander) * std::sqrt(later - clock);
    clock = later;
    // A knot that stands for several steps has the noise of their mean.
    const double steps = std::max(1.0, time / 4);
    const double own = noise / std::sqrt(steps);
    const double centre =
        motion.level + noise * noise * (1 - 1 / steps) / 2 -
        motion.drift * std::expm1(-time * std::exp(-motion.settle));
    const double far = std::max(0.0, time - fade_from_);
    const auto walk_shock = shocks(kFirstKnot + 2 * k);
    const auto own_shock = shocks(kFirstKnot + 2 * k + 1);
    for (Size i = 0; i < count_; ++i) {
      walk[i] += step * walk_shock(i);
      const double fall =
          decay[i] * time + std::max(0.0, fade - decay[i]) * far;
      const double away = scale[i] * (walk[i] + own * own_shock(i));
      out[k][i] = std::clamp(centre - fall + (away < 0 ? skew * away : away),
                             kLeastLog, kMostLog);
    }
  }
  return out;
}

void Paths::follow_curves() {
  const double fade_from = fade_start(outlook_.length, true);
  double share = 0;
  Size i = 0;
  for (const SmoothCurve& curve : outlook_.curves) {
    share += curve.weight;
    const auto last = static_cast<Size>(
        std::lround(std::min(share, 1.0) * static_cast<double>(count_)));
    for (; i < last; ++i) {
      const std::vector<double> path = curve.log_rates(
          {shock_column(0)[i], shock_column(1)[i], shock_column(3)[i]}, knots_,
          outlook_.length);
      for (Size k = 0; k < knots_.size(); ++k) {
        double value = path[k];
        if (knots_[k] > fade_from) {
          const double span = knots_[k] - std::max(knots_[k - 1], fade_from);
          value = project_[k - 1][i] +
                  std::min(value - path[k - 1], -span / kFadeOver / fade_from);
        }
        project_[k][i] = value > kLeastLog ? value : kLeastLog;
      }
    }
  }
}

// Shares that add up to more than 1 are scaled back. What they leave belongs to
// releases yet to come.
void Paths::share_out() {
  unit_.assign(knots_.size(), std::vector<double>(count_));
  for (Size part = 1; part <= outlook_.releases.size(); ++part) {
    const Grid share = wandering(outlook_.releases[part - 1], part);
    for (Size k = 0; k < knots_.size(); ++k) {
      for (Size i = 0; i < count_; ++i) {
        if (share[k][i] > -30)
          unit_[k][i] += std::exp(std::min(share[k][i], 0.0));
      }
    }
  }
  for (Size k = 0; k < knots_.size(); ++k) {
    for (Size i = 0; i < count_; ++i) {
      const double sum = unit_[k][i];
      unit_[k][i] = project_[k][i] - (sum > 1 ? std::log(sum) : 0);
    }
  }
}

void Paths::select(const Size part) {
  if (part > 0 && unit_.empty()) share_out();
  log_rate_ =
      part == 0 ? project_ : wandering(outlook_.releases.at(part - 1), part);
  rate_.assign(knots_.size(), std::vector<double>(count_));
  faults_ = rate_;
  for (Size k = 0; k < knots_.size(); ++k) {
    for (Size i = 0; i < count_; ++i) {
      double& log_rate = log_rate_[k][i];
      if (part > 0) log_rate = std::min(log_rate, 0.0) + unit_[k][i];
      rate_[k][i] = std::exp(log_rate);
      if (k == 0) continue;
      faults_[k][i] =
          faults_[k - 1][i] +
          (knots_[k] - knots_[k - 1]) * mean_rate(log_rate_[k - 1][i], log_rate,
                                                  rate_[k - 1][i], rate_[k][i]);
    }
  }
}

Size Paths::knot_before(const double time) const {
  const auto after = std::upper_bound(knots_.begin() + 1, knots_.end(), time);
  return static_cast<Size>(after - knots_.begin()) - 1;
}

std::vector<double> Paths::rate_at(const double time) const {
  std::vector<double> out(count_);
  if (time >= knots_.back()) return out;
  const Size k = knot_before(time);
  const double along = (time - knots_[k]) / (knots_[k + 1] - knots_[k]);
  for (Size i = 0; i < count_; ++i) {
    out[i] =
        rate_[k][i] * std::exp(along * (log_rate_[k + 1][i] - log_rate_[k][i]));
  }
  return out;
}

std::vector<double> Paths::faults_by(const double time) const {
  if (time >= knots_.back()) return faults_.back();
  const Size k = knot_before(time);
  const double span = time - knots_[k];
  if (span == 0) return faults_[k];
  const double along = span / (knots_[k + 1] - knots_[k]);
  std::vector<double> out = rate_at(time);
  for (Size i = 0; i < count_; ++i) {
    const double rise = along * (log_rate_[k + 1][i] - log_rate_[k][i]);
    out[i] = std::min(
        faults_[k + 1][i],
        faults_[k][i] + span * mean_rate(0, rise, rate_[k][i], out[i]));
  }
  return out;
}

}  // namespace srgm
