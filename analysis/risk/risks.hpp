#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/scenario/selection.hpp"
#include "calendar/time_text.hpp"
#include "cost/options.hpp"

namespace ifcplan {

enum class Shape : std::uint8_t { triangular, pert, uniform };

/// Least, likeliest and most. One value is all three.
template <class Value>
using Range = std::array<Value, 3>;

/// One `[[risk]]` of a study.
struct Risk {
  std::string name;
  Selector task;  // an empty pattern is the whole project
  /// With one it is an event: all its effects happen together or not at all, on top of the ranges.
  std::optional<double> probability;
  Shape shape = Shape::triangular;
  std::optional<Range<TypedDuration>> duration;   // each task draws its own
  std::optional<Range<TypedDuration>> delay;      // one draw
  std::optional<Range<double>> cost_change;       // of each task's remaining cost; 0.1 adds a tenth
  std::optional<Range<double>> cost;              // one more amount
  double together = 0;                            // the correlation between its draws
  std::string factor;                             // risks that name one factor go together with each other too
  std::optional<std::array<double, 12>> weather;  // working days lost in each month, on average
};

struct RiskOptions {
  std::vector<Risk> risks;  // of two ranges for one task, the later holds
  std::int64_t iterations = 10'000;
  std::uint64_t seed = 1;
  unsigned threads = 0;  // 0: one for each core
  bool level = false;    // keep within capacities, in the order of the plan
  CostOptions costs;
  std::optional<Decimal> budget;
  std::optional<Instant> deadline;  // whose chance is asked for; by default the project's own
};

inline constexpr std::int64_t most_iterations = 10'000'000;

}  // namespace ifcplan
