// Models of the gaps between failures: the failure rate depends on how many
// there have been.
#ifndef SRGM_ENGINE_GROWTH_PROCESS_GAPS_H_
#define SRGM_ENGINE_GROWTH_PROCESS_GAPS_H_

#include "engine/growth/process.h"

namespace srgm {

enum class GapLaw { kLinear, kGeometric, kPareto };

struct GapSpec {
  std::string name;
  std::string title;
  GapLaw law;
  std::vector<Parameter> parameters;
};

const std::vector<GapSpec>& gap_registry();

// What every law of the gaps shares. Times are on the scale of the process.
class GapProcess : public Process {
 public:
  GapProcess(const GapSpec& spec, const Observations& data)
      : Process(data), spec_(spec), n_(static_cast<double>(data.time.size())) {}

  double faults() const final { return n_; }
  double constant() const final;

 protected:
  // When the gap that follows i failures begins; 1 once they are all past.
  double edge(const std::size_t i) const {
    if (i == 0) return 0;
    return i > data_.time.size() ? 1 : data_.time[i - 1] / data_.end;
  }
  // The failures up to a time.
  std::size_t seen(double time) const;
  // Records that a fit has become the constant rate.
  void set_constant_limit(ProcessFit& fit) const;

  const GapSpec& spec_;
  const double n_;
};

std::unique_ptr<Process> make_gap_process(const GapSpec& spec,
                                          const Observations& data);

}  // namespace srgm

#endif  // SRGM_ENGINE_GROWTH_PROCESS_GAPS_H_
