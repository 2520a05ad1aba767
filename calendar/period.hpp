#pragma once

#include <cstdint>

#include "calendar/time.hpp"

namespace ifcplan {

/// How usage and cash flow are grouped. Weeks start on Monday.
enum class Period : std::uint8_t { day, week, month };

/// The first day of the period that holds `day`.
Date period_start(Date day, Period period);
/// The first day of the period after the one that holds `day`.
Date next_period(Date day, Period period);

}  // namespace ifcplan
