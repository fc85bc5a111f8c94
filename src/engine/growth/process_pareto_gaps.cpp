// After i of the n observed failures and a further wait s, the rate is the
// first rate over 1 + growth i / n + doubt n s. The working parameters are
// log(1 + growth) and log(1 + doubt). Without doubt, alpha is infinite and the
// gaps are exponential.
#include "engine/growth/process_pareto_gaps.h"

#include <algorithm>
#include <cmath>

#include "engine/curves/clock.h"
#include "engine/curves/search.h"

namespace srgm {
namespace {

// Tied failures give a likelihood that rises without end as the scale shrinks.
// A search that reaches this bound has run off that way.
constexpr double kRunaway = 30;

struct Law {
  Jet growth;
  Jet doubt;
  Jet log_first = 0;
};

// log(log(1 + x) / x)
Jet log_shrink(const Jet& x) { return LogClock::log_shrink(x); }

// The failures expected in a time t after the data. The first gap is exact, and
// so are the renewals when gaps are exponential or t is long. Their growth
// enters through the mean scale of those gaps.
class Future {
 public:
  // `scale` is that of the gap under way, and `aged` includes its wait so far.
  Future(const Law& law, const Jet& scale, const Jet& aged, const double n)
      : rate_(exp(law.log_first) / scale),
        fade_(law.doubt * n / scale),
        first_rate_(exp(law.log_first) / aged),
        first_fade_(law.doubt * n / aged),
        stretch_(law.growth / scale / n) {}

  Jet mean(const double t) const {
    if (t <= 0) return 0;
    const Jet r = renewals(t);
    return 2.0 * r / (1.0 + sqrt(1.0 + 2.0 * stretch_ * r));
  }

  Jet intensity(const double t) const {
    if (t < 1e-12) return first_rate_;
    const Jet first = hazard(first_rate_, first_fade_, t);
    const Jet log_slope =
        first_rate_ / (1.0 + first_fade_ * t) * exp(-first - log1mexp(first)) -
        expm1(-hazard(rate_, fade_, t) - log_mean_survival(t)) / t;
    const Jet r = renewals(t);
    return r * log_slope / sqrt(1.0 + 2.0 * stretch_ * r);
  }

  static Jet hazard(const Jet& rate, const Jet& fade, const double t) {
    return rate * t * exp(log_shrink(fade * t));
  }

 private:
  // The log of the mean of min(gap, t), over t.
  Jet log_mean_survival(const double t) const {
    return log_shrink(fade_ * t) +
           log_mean_decay(hazard(rate_, fade_, t) - log1p(fade_ * t));
  }
  Jet renewals(const double t) const {
    return exp(log1mexp(hazard(first_rate_, first_fade_, t)) -
               log_mean_survival(t));
  }

  Jet rate_;
  Jet fade_;
  Jet first_rate_;
  Jet first_fade_;
  Jet stretch_;
};

class ParetoGapProcess final : public GapProcess {
 public:
  using GapProcess::GapProcess;

  ProcessFit fit(const Method method,
                 const Interrupt& interrupt) const override {
    Search search;
    search.exact = [this](const Theta& theta) { return reduced(theta); };
    search.upper = {kRunaway, kRunaway};
    search.solver = method == Method::kEcm ? Solver::kEcm : Solver::kNewton;
    search.interrupt = interrupt;
    ProcessFit out;
    for (const Theta& start : starts()) {
      CurveFit found = search_from(search, {start});
      if (found.converged && found.theta[1] < kRunaway &&
          found.objective.value > out.search.objective.value + 1e-9) {
        out.search = std::move(found);
      }
    }
    out.parameters = process_parameters(n_, out.search.theta);
    return out;
  }

  void classify(ProcessFit& out) const override {
    const Theta& theta = out.search.theta;
    if (!out.search.converged) {
      out.trouble = Trouble::kNoConvergence;
      return;
    }
    const bool inside = theta[0] > 0 && theta[1] > 0;
    out.status = inside ? Status::kConverged : Status::kBoundary;
    if (theta[0] == 0 && theta[1] == 0) set_constant_limit(out);
  }

  Bounds bounds() const override {
    return process_bounds({}, {kRunaway, kRunaway});
  }
  std::vector<Theta> starts() const override {
    return {{1, 0.1}, {4, 1}, {0.5, 2}};
  }

  Jet reduced(const Theta& theta) const override {
    const Law law = shape(theta);
    Jet sum = -n_ * log(past(law, 0, 1));
    for (std::size_t i = 0; i < data_.time.size(); ++i) {
      sum -= log(scale(law, i, edge(i + 1)));
    }
    return sum;
  }

  std::vector<Coefficient> coefficients(const Vector& at) const override {
    const auto log_psi = [&](const Law& law) {
      return std::log(data_.end / n_) - log(law.doubt);
    };
    const auto alpha = [&](const Law& law) {
      return law.log_first - log(law.doubt * n_);
    };
    const auto beta0 = [&](const Law& law) {
      return exp(log_psi(law)) * (1.0 - law.growth / n_);
    };
    const auto beta1 = [&](const Law& law) {
      return at[1] == 0 ? Jet(-kInf) : log_psi(law) + log(law.growth / n_);
    };
    return {{spec_.parameters[0], differentiate(at, alpha)},
            {spec_.parameters[1], differentiate(at, beta0)},
            {spec_.parameters[2], differentiate(at, beta1)}};
  }

  Derivatives log_quantity(const Question& question,
                           const Vector& at) const override {
    return differentiate(at, [&](const Law& law) -> Jet {
      switch (question.quantity) {
        case Quantity::kTail:
          return kInf;
        case Quantity::kShareLeft:
          return 0;
        case Quantity::kDensity:
          return log(intensity(law, question.to));
        case Quantity::kRisk: {
          const Jet rate = intensity(law, question.from);
          const Jet fade = rate * law.doubt * n_ * exp(-law.log_first);
          return log(Future::hazard(rate, fade, question.to - question.from));
        }
        default: {
          const Future later = future(law);
          return log(
              exp(law.log_first) * past(law, question.from, question.to) +
              (later.mean(question.to - 1) - later.mean(question.from - 1)));
        }
      }
    });
  }

  Vector fitted(const Vector& at) const override {
    const Law law = shape(theta_of(at));
    const double first = std::exp(at[0]) / past(law, 0, 1).value;
    Vector out(static_cast<Index>(data_.time.size()));
    double sum = 0;
    for (std::size_t i = 0; i < data_.time.size(); ++i) {
      sum += first * within(law, i, edge(i), edge(i + 1)).value;
      out[static_cast<Index>(i)] = sum;
    }
    return out;
  }

  std::vector<double> simulate(const Vector& at, const Uniform& uniform,
                               const Interrupt& interrupt) const override {
    const Law law = shape(theta_of(at));
    const double first = std::exp(at[0]) / past(law, 0, 1).value;
    std::vector<double> times;
    for (double time = 0;;) {
      if (times.size() % 4096 == 0) interrupt();
      const double wait = -std::log(uniform()) / first;
      const auto seen = static_cast<double>(times.size());
      time += wait * (1 + law.growth.value * seen / n_) *
              std::exp(log_mean_decay(-wait * law.doubt.value * n_).value);
      if (!(time <= 1)) return times;
      times.push_back(time);
    }
  }

 private:
  static Law shape(const Theta& theta) {
    return {expm1(Jet::variable(theta[0], 0)),
            expm1(Jet::variable(theta[1], 1))};
  }

  // A jet has two variables, so each pair of the three has its own pass.
  template <typename Function>
  Derivatives differentiate(const Vector& at, const Function& function) const {
    if (theta_of(at) != kept_theta_) {
      kept_theta_ = theta_of(at);
      kept_log_past_ = log(past(shape(kept_theta_), 0, 1));
    }
    const Jet& kept = kept_log_past_;
    Derivatives out(3);
    for (Index i = 0; i < 3; ++i) {
      const Index j = (i + 1) % 3;
      std::array<Jet, 3> move;
      move[i] = Jet::variable(0, 0);
      move[j] = Jet::variable(0, 1);
      const Jet log_past = kept.value +
                           move[1] * (kept.d[0] + kept.dd[0] / 2 * move[1] +
                                      kept.dd[1] * move[2]) +
                           move[2] * (kept.d[1] + kept.dd[2] / 2 * move[2]);
      const Jet found =
          function(Law{expm1(at[1] + move[1]), expm1(at[2] + move[2]),
                       at[0] + move[0] - log_past});
      out.value = found.value;
      out.gradient[i] = found.d[0];
      out.hessian(i, i) = found.dd[0];
      out.hessian(i, j) = out.hessian(j, i) = found.dd[1];
    }
    return out;
  }

  // The first rate over the rate at a time in the gap after i failures.
  Jet scale(const Law& law, const std::size_t i, const double time) const {
    return 1.0 + law.growth * (static_cast<double>(i) / n_) +
           law.doubt * (n_ * (time - edge(i)));
  }

  // The integral of the relative rate over part of that gap.
  Jet within(const Law& law, const std::size_t i, const double from,
             const double to) const {
    const Jet rate = inverse(scale(law, i, from));
    return Future::hazard(rate, law.doubt * n_ * rate, to - from);
  }

  // The same over the observed part of any interval.
  Jet past(const Law& law, const double from, const double to) const {
    Jet sum;
    for (std::size_t i = seen(from); i <= data_.time.size() && edge(i) < to;
         ++i) {
      const double lo = std::max(edge(i), from);
      const double hi = std::min(edge(i + 1), to);
      if (hi > lo) sum += within(law, i, lo, hi);
    }
    return sum;
  }

  Future future(const Law& law) const {
    return {law, 1.0 + law.growth, scale(law, data_.time.size(), 1), n_};
  }

  // Before the end, the rate given the failures seen; after it, the rate
  // expected given all of them.
  Jet intensity(const Law& law, const double time) const {
    if (time >= 1) return future(law).intensity(time - 1);
    return exp(law.log_first) / scale(law, seen(time), time);
  }

  mutable Theta kept_theta_{kNaN, kNaN};
  mutable Jet kept_log_past_;
};

}  // namespace

std::unique_ptr<Process> make_pareto_gap_process(const GapSpec& spec,
                                                 const Observations& data) {
  return std::make_unique<ParetoGapProcess>(spec, data);
}

}  // namespace srgm
