#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/planning/week.hpp"

namespace ifcplan::primavera {

/// A calendar as P6 holds it: a week, and single days that differ.
struct CalendarDays {
  std::optional<planning::Week> week;
  std::vector<DayRule> exceptions;
};

/// Reads an XER `clndr_data`, a tree of `(0||name(key|value|...)(children))`. Throws InputError with the cause alone.
CalendarDays parse_calendar_blob(std::string_view blob);

std::string calendar_blob(const CalendarDays& days);

}  // namespace ifcplan::primavera
