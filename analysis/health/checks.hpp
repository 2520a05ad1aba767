#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/schedule.hpp"

namespace ifcplan {

/// A task, or else a building element, that counts against a check.
struct Finding {
  Index task = none;
  std::string text;
  Index element = none;
};

struct Check {
  enum class Unit : std::uint8_t { share, count, index };

  int number = 0;
  std::string_view name;
  Unit unit = Unit::count;
  double limit = 0;
  bool is_least = false;        // the value passes from the limit up, and not up to it
  std::optional<double> value;  // none where the check does not apply
  std::string note;             // why it does not, or what was measured
  std::vector<Finding> findings;

  [[nodiscard]] bool fails() const { return value && (is_least ? *value < limit : *value > limit); }
  void leave_out(std::string why) {
    value.reset();
    findings.clear();
    note = std::move(why);
  }
};

inline constexpr int health_check_count = 19;

struct HealthOptions {
  const Baseline* baseline = nullptr;  // in place of the project's first
  std::vector<int> skipped;
};

/// The DCMA 14 points, and then faults in the data.
std::vector<Check> health_checks(const Project& project, const Schedule& schedule, const HealthOptions& options = {});

}  // namespace ifcplan
