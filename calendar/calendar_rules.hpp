#pragma once

#include <string>
#include <vector>

#include "calendar/day_rule.hpp"

namespace ifcplan {

/// A calendar as files state it.
///
/// A day takes the hours of the narrowest exception that selects it; among equals the later in the list. Otherwise it
/// takes those of the narrowest working rules that select it, united. Narrow means a short range of dates; a yearly
/// rule is as narrow as the number of days it selects in a year.
struct CalendarRules {
  std::string name;
  std::vector<DayRule> working;
  std::vector<DayRule> exceptions;

  static CalendarRules round_the_clock();
  /// Monday to Friday, 08-12 and 13-17.
  static CalendarRules office_week();
  bool operator==(const CalendarRules&) const = default;
};

/// The working time within the days `from` to `to` (both included): in order, with touching spans joined.
std::vector<Span> working_spans(const CalendarRules& rules, Date from, Date to);

/// The shifts that start on a day, and the exception that decides them, if any.
struct DayHours {
  std::vector<Shift> shifts;
  const DayRule* exception = nullptr;
};
DayHours hours_on(const CalendarRules& rules, Date day);

/// The most common working day and week. All are empty for a calendar that never works.
struct UsualHours {
  std::vector<Shift> shifts;
  WorkTime day;
  WorkTime week;
};
UsualHours usual_hours(const CalendarRules& rules);

}  // namespace ifcplan
