#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cost/options.hpp"

namespace ifcplan {

struct Change;

/// One run of a study. A sweep has one for each of its values.
struct Scenario {
  std::string name;    // such as `Recovery (capacity = 2)`
  std::string family;  // as the study names it: `Recovery`
  bool level = false;
  std::vector<std::shared_ptr<const Change>> changes;  // those that it extends come first
  /// The scenarios that differ little from it: the one it extends, and the next smaller value of each sweep.
  std::vector<Index> relatives;
};

/// Questions about one project.
struct Study {
  std::string path;
  std::string name;
  std::string project;   // the path of its file
  std::string schedule;  // which one of that file, or empty
  std::optional<std::uint64_t> seed;
  std::optional<std::int64_t> effort;
  CostOptions costs;
  std::vector<Scenario> scenarios;  // the base comes first, and has no changes

  /// An empty name is the base. Throws UsageError with the nearest name, or with the values of a sweep.
  [[nodiscard]] Index find(std::string_view scenario) const;
};

}  // namespace ifcplan
