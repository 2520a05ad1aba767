#pragma once

#include <cstdint>

#include "model/project.hpp"

namespace ifcplan::test {

struct SiteMix {
  Index tasks = 30;
  int longest_hours = 30;
  bool calendars = true;  // several, with nights and weekends, and elapsed tasks and lags
  bool summaries = true;
  bool progress = true;
  bool odd_times = true;  // durations to the second
  bool pieces = false;    // assignments to parts of tasks, and a pool that limits two others
  /// What can leave overloads or breaches: deadlines, mandatory dates, work begun out of turn under P6's rules, and any
  /// link on a summary. Also a pool of thousands of portions.
  bool awkward = false;
};

/// A project with all link types, leads, earliest dates, fractional units and capacities that change.
/// Every link leads to a later task, and every need can be met.
Project random_site(std::uint32_t seed, const SiteMix& mix);

}  // namespace ifcplan::test
