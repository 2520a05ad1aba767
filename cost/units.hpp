#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "calendar/calendar_rules.hpp"
#include "model/bill.hpp"

namespace ifcplan::cost {

/// `number` of `from`, in `to`. None if they do not convert.
std::optional<Decimal> convert(const Decimal& number, const Unit& from, const Unit& to);

/// The unit that a name such as `m2`, `hour` or `pcs` stands for, for files that give no more than the name.
std::optional<Unit> unit_called(std::string_view name);

/// The work in one unit of time: a day is a working day, and anything longer so many working weeks.
Decimal working_seconds(const Unit& unit, const UsualHours& usual);

/// For messages: the unit's name, or `piece`.
std::string unit_label(const Unit& unit);

/// The form in which names and categories are compared: in lower case, trimmed, and with one spelling of labour.
std::string folded(std::string_view name);

}  // namespace ifcplan::cost
