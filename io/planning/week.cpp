#include "io/planning/week.hpp"

#include <algorithm>

namespace ifcplan::planning {

std::vector<DayRule> weekly_rules(const Week& week) {
  std::vector<DayRule> rules;
  for (int weekday = 1; weekday <= 7; ++weekday) {
    const auto& shifts = week[place_in_week(weekday)];
    if (shifts.empty()) continue;
    const auto same = std::ranges::find(rules, shifts, &DayRule::shifts);
    if (same == rules.end()) {
      rules.push_back(DayRule::weekly({weekday}, shifts));
    } else {
      same->recurrence.weekdays.push_back(weekday);
    }
  }
  if (rules.empty()) rules.push_back(DayRule::weekly({1, 2, 3, 4, 5, 6, 7}, {}));
  return rules;
}

}  // namespace ifcplan::planning
