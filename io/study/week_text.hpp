#pragma once

#include <vector>

#include "calendar/day_rule.hpp"
#include "io/study/toml_value.hpp"

namespace ifcplan {

/// `"Mon-Sat"`, `"Sun-Thu"`, `"Mon, Wed-Fri"` or a list of those. 1 is Monday.
std::vector<int> read_weekdays(const TomlValue& value);
/// `"07:00-12:00, 13:00-18:00"`, `"07-17"` or a list of those.
std::vector<Shift> read_shifts(const TomlValue& value);

}  // namespace ifcplan
