#include "analysis/explain/days_off.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan {
namespace {

std::map<Date, std::string> holidays_of(const WorkCalendar& calendar, Date from, Date to) {
  std::map<Date, std::string> names;
  for (const CalendarRules& rules : calendar.rules()) {
    for (const DayRule& rule : rules.exceptions) {
      if (rule.shifts.empty()) for_each_day(rule, from, to, [&](Date day) { names[day] = rule.name; });
    }
  }
  std::erase_if(names, [&](const auto& entry) {
    const auto is_idle_anyway = [&](const CalendarRules& rules) {
      return hours_on({{}, rules.working}, entry.first).shifts.empty();
    };
    const auto is_open = [&](const CalendarRules& rules) { return !hours_on(rules, entry.first).shifts.empty(); };
    // Only a night shift, or a narrower exception, leaves work on a holiday.
    return std::ranges::any_of(calendar.rules(), is_idle_anyway) ||
           (!calendar.work_on(entry.first).is_zero() && std::ranges::all_of(calendar.rules(), is_open));
  });
  return names;
}

}  // namespace

DaysOff::DaysOff(const Schedule& schedule) {
  constexpr int lead_in_days = 366;  // a holiday can lie between the project's start and its first work
  const Date from = std::max(first_date + 1, schedule.start.date() - lead_in_days);
  for (Index task = 0; task < schedule.tasks.size(); ++task) {
    const WorkCalendar& calendar = schedule.calendars->of_task(task);
    if (!names_.contains(&calendar)) names_[&calendar] = holidays_of(calendar, from, schedule.finish.date());
  }
}

std::string DaysOff::text(const WorkCalendar& calendar, Span span) const {
  constexpr std::size_t most_named = 3;
  const auto& days = names_.at(&calendar);
  std::vector<std::string> names;
  std::size_t count = 0;
  bool has_more = false;
  for (auto day = days.lower_bound(span.start.date()); day != days.end() && day->first < span.finish.date();
       ++day, ++count) {
    const std::string name = day->second.empty() ? to_iso(day->first) : day->second;
    if (std::ranges::find(names, name) != names.end()) continue;
    has_more = names.size() == most_named;
    if (!has_more) names.push_back(name);
  }
  if (has_more) names.emplace_back("others");
  return count == 0 ? "" : fmt::format("{} off ({})", counted(count, "day"), listed(names));
}

}  // namespace ifcplan
