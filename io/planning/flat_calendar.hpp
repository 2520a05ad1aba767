#pragma once

#include "engine/schedule.hpp"
#include "io/planning/week.hpp"

namespace ifcplan::planning {

/// A calendar as both tools can hold it: a week, and ranges of days that differ. No shift runs past midnight.
struct FlatCalendar {
  Week week;
  std::vector<DayRule> exceptions;
};

/// With what it inherits. Recurrences are spelled out from a year before the schedule to ten years after it.
FlatCalendar flatten(const Project& project, const Schedule& schedule, Index calendar);

}  // namespace ifcplan::planning
