// The law of the future: a fixed set of equally likely paths of the rate at
// which faults are reported. Given a path, they arrive as a Poisson process.
//
// Time counts steps from the end of the data. A path is its log rate at knots
// that spread out with the horizon, and is straight between them.
#ifndef SRGM_ENGINE_OUTLOOK_PATHS_H_
#define SRGM_ENGINE_OUTLOOK_PATHS_H_

#include <cstddef>
#include <vector>

#include "engine/outlook/smooth.h"

namespace srgm {

// How a logarithm moves: that of a project's rate, or of a release's share of
// it. All but the first two are given as logarithms.
struct Motion {
  static constexpr std::size_t kTerms = 11;

  double level;         // where it starts
  double drift;         // how far it goes from there, at first
  double settle;        // the steps that this takes
  double decay;         // its lasting fall in each step
  double decay_spread;  // the standard deviation of the log of that fall
  double doubt;         // the standard deviation of the level
  double wander;        // that of a random walk in the log of time
  double memory;        // the steps after which that walk slows down
  double noise;         // the standard deviation of one step alone
  double tails;         // that of the log of a factor on all of these
  double skew;          // how much further they go down than up
};

struct Outlook {
  double length = 1;  // of the data, in steps
  Motion project{};
  std::vector<Motion> releases;
  std::vector<SmoothCurve> curves;  // these take their share of the paths
};

// The step from which a path is made to fade, after data of this length.
double fade_start(double length, bool follows_curve);

// A value for each path, at each of some times.
using Grid = std::vector<std::vector<double>>;

// The paths of one outlook, as far as a time.
class Paths {
 public:
  Paths(const Outlook& outlook, double reach, std::size_t count);

  // Turns to the whole project (0), or to a release (from 1).
  void select(std::size_t part);
  // Each path's expected faults up to a time, which may be infinite.
  std::vector<double> faults_by(double time) const;
  std::vector<double> rate_at(double time) const;

 private:
  Grid wandering(const Motion& motion, std::size_t part) const;
  void follow_curves();
  void share_out();
  // The knot before a time that is not past the last.
  std::size_t knot_before(double time) const;

  const Outlook& outlook_;
  std::size_t count_;
  double fade_from_;
  std::vector<double> knots_;
  Grid project_;  // log rates
  Grid unit_;     // the log rate of a release whose own share is 1
  Grid log_rate_;
  Grid rate_;
  Grid faults_;
};

}  // namespace srgm

#endif  // SRGM_ENGINE_OUTLOOK_PATHS_H_
