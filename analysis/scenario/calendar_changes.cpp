#include <fmt/core.h>

#include <set>
#include <utility>

#include "analysis/scenario/draft.hpp"
#include "model/error.hpp"

namespace ifcplan::scenario {
namespace {

constexpr int most_days_in_range = 3660;

bool has_day(const std::vector<int>& days, int day) { return std::ranges::find(days, day) != days.end(); }

/// The weekdays of a rule that repeats every week. None for any other.
std::optional<std::vector<int>> weekdays_of(const DayRule& rule) {
  const Recurrence& recurrence = rule.recurrence;
  if (recurrence.interval != 1 || recurrence.occurrences) return {};
  if (recurrence.type == RecurrenceType::daily) return std::vector{1, 2, 3, 4, 5, 6, 7};
  if (recurrence.type != RecurrenceType::weekly || (recurrence.weekdays.empty() && !rule.first)) return {};
  return recurrence.weekdays.empty() ? std::vector{rule.first->weekday()} : recurrence.weekdays;
}

std::vector<int> worked_weekdays(const std::vector<DayRule>& working) {
  std::set<int> days;
  for (const DayRule& rule : working) {
    const auto own = weekdays_of(rule);
    if (own && !rule.shifts.empty()) days.insert(own->begin(), own->end());
  }
  return {days.begin(), days.end()};
}

/// Takes weekdays out of the rules that `chosen` picks, and drops those that have none left.
template <class Chosen, class Goes>
void take_out(std::vector<DayRule>& rules, const Chosen& chosen, const Goes& goes) {
  std::vector<DayRule> kept;
  for (DayRule rule : rules) {
    auto days = rule.recurrence.weekdays.empty() ? weekdays_of(rule) : rule.recurrence.weekdays;
    if (days && chosen(rule) && std::erase_if(*days, goes) > 0) {
      if (days->empty()) continue;
      if (rule.recurrence.type == RecurrenceType::daily) rule.recurrence.type = RecurrenceType::weekly;
      rule.recurrence.weekdays = *days;
    }
    kept.push_back(std::move(rule));
  }
  rules = std::move(kept);
}

void set_workdays(CalendarRules& rules, const std::vector<int>& wanted, const std::vector<Shift>& usual) {
  const auto is_working_rule = [](const DayRule& rule) { return !rule.shifts.empty(); };
  const auto is_irregular = [](const DayRule& rule) { return !weekdays_of(rule) && rule.recurrence.weekdays.empty(); };
  if (rules.working.empty() || std::ranges::any_of(rules.working, is_irregular)) {
    throw InputError(
        fmt::format("calendar \"{}\" has no working week whose days could change; use open and closed", rules.name));
  }
  DayRule added = DayRule::weekly(wanted, usual);
  const std::vector<int> worked = worked_weekdays(rules.working);
  std::erase_if(added.recurrence.weekdays, [&](int day) { return has_day(worked, day); });
  added.first = std::ranges::min(rules.working, {}, &DayRule::first).first;
  added.last =
      std::ranges::max(rules.working, {}, [](const DayRule& rule) { return rule.last.value_or(last_date); }).last;

  take_out(rules.working, is_working_rule, [&](int day) { return !has_day(wanted, day); });
  // Some files state the weekend as days off that recur, which would hide an added day.
  const auto is_weekend = [](const DayRule& rule) {
    return rule.shifts.empty() && rule.recurrence.type == RecurrenceType::weekly;
  };
  const auto is_added = [&](int day) { return has_day(added.recurrence.weekdays, day); };
  take_out(rules.working, is_weekend, is_added);
  take_out(rules.exceptions, [&](const DayRule& rule) { return is_weekend(rule) && !rule.last; }, is_added);
  if (!added.recurrence.weekdays.empty()) rules.working.push_back(std::move(added));
}

/// `own`, and the parts of `now` that `before` lacks.
std::vector<Shift> with_added_hours(const std::vector<Shift>& own, const std::vector<Shift>& before,
                                    const std::vector<Shift>& now) {
  const auto covers = [](const std::vector<Shift>& shifts, std::int32_t time) {
    return std::ranges::any_of(shifts,
                               [&](Shift shift) { return shift.start <= time && time < shift.start + shift.length(); });
  };
  std::set<std::int32_t> edges;
  for (const auto* shifts : {&own, &before, &now}) {
    for (const Shift shift : *shifts) edges.insert({shift.start, shift.start + shift.length()});
  }
  constexpr auto day = static_cast<std::int32_t>(seconds_per_day);
  std::vector<Shift> shifts;
  std::int32_t opened = -1;
  for (const std::int32_t edge : edges) {
    const bool works = covers(own, edge) || (covers(now, edge) && !covers(before, edge));
    if (works && opened < 0) opened = edge;
    if (!works && opened >= 0) shifts.push_back({std::exchange(opened, -1) % day, edge > day ? edge - day : edge});
  }
  return shifts;
}

void change_days(Project& project, Index calendar, const CalendarChange& change) {
  std::vector<DayRule>& exceptions = project.calendars[calendar].rules.exceptions;
  const auto add = [&](DayRule rule, const char* name) {
    rule.name = name;
    exceptions.push_back(std::move(rule));
  };
  for (const auto& [first, last] : change.closed) {
    add(DayRule::dated(first, last), "Closed");
    // A narrower exception with hours would win over the range.
    const CalendarRules rules = resolved_rules(project, calendar);
    if (working_spans(rules, first, last).empty()) continue;
    for (Date day = first; day <= last; day = day + 1) {
      if (!hours_on(rules, day).shifts.empty()) add(DayRule::dated(day, day), "Closed");
    }
  }
  if (change.open.empty()) return;
  const CalendarRules rules = resolved_rules(project, calendar);
  const std::vector<Shift> hours = change.hours.empty() ? usual_hours(rules).shifts : change.hours;
  for (const auto& [first, last] : change.open) {
    for (Date day = first; day <= last; day = day + 1) {
      if (!change.hours.empty() || hours_on(rules, day).shifts.empty()) add(DayRule::dated(day, day, hours), "Open");
    }
  }
}

bool sets_weekly_hours(const CalendarChange& change) {
  return !change.hours.empty() && (change.open.empty() || !change.workdays.empty());
}

void change_calendar(Project& project, Index calendar, const CalendarChange& change) {
  CalendarRules& rules = project.calendars[calendar].rules;
  if (!change.workdays.empty() || sets_weekly_hours(change)) rules.working = resolved_rules(project, calendar).working;
  if (!change.workdays.empty()) set_workdays(rules, change.workdays, usual_hours(rules).shifts);
  for (DayRule& rule : rules.working) {
    if (sets_weekly_hours(change) && !rule.shifts.empty()) rule.shifts = change.hours;
  }
  change_days(project, calendar, change);
}

/// The hours that `change` adds to the calendar `site`, as a change of a resource's calendar.
CalendarChange additions(const CalendarChange& change, const CalendarRules& site, const CalendarRules& own) {
  CalendarChange added{.hours = change.hours, .open = change.open};
  const std::vector<int> before = worked_weekdays(site.working);
  std::vector<int> days = worked_weekdays(own.working);
  const std::size_t count = days.size();
  std::ranges::copy_if(change.workdays, std::back_inserter(days),
                       [&, own_days = days](int day) { return !has_day(before, day) && !has_day(own_days, day); });
  if (days.size() > count) added.workdays = days;
  if (sets_weekly_hours(change))
    added.hours = with_added_hours(usual_hours(own).shifts, usual_hours(site).shifts, change.hours);
  return added;
}

/// The resources of the calendar's tasks work the added hours too. One that shares its calendar with tasks gets a copy.
void extend_to_resources(Project& project, Index calendar, const std::vector<Index>& changed,
                         const CalendarChange& change, const CalendarRules& before) {
  std::set<Index> of_tasks;
  for (const Task& task : project.tasks) of_tasks.insert(project.calendar_of(task));
  std::map<Index, Index> extended;
  for (const Index index : changed) extended[index] = index;
  for (Assignment& assignment : project.assignments) {
    const Task& task = project.tasks[assignment.task];
    Resource& resource = project.resources[assignment.resource];
    Index& own = assignment.calendar != none ? assignment.calendar : resource.calendar;
    if (own == none || resource.is_consumed() || task.calendar_use == CalendarUse::own ||
        project.calendar_of(task) != calendar)
      continue;
    const Calendar& facts = project.calendars[own];
    if (facts.base == calendar && facts.rules.working.empty()) continue;
    if (!extended.contains(own)) {
      const Index target = of_tasks.contains(own) ? count_of(project.calendars) : own;
      if (target != own) {
        Calendar copy = facts;
        copy.key = unused_key(project.calendars, "added:" + copy.key);
        copy.rules.name += " (extended)";
        project.calendars.push_back(std::move(copy));
      }
      extended[own] = extended[target] = target;
      // A task that goes by its resources' calendars alone would not feel a closure of its own.
      const bool follows = task.calendar_use != CalendarUse::own_and_resources;
      change_calendar(project, target, follows ? change : additions(change, before, resolved_rules(project, target)));
    }
    own = extended[own];
  }
}

}  // namespace

void apply(const CalendarChange& change, Draft& draft) {
  for (const auto* ranges : {&change.closed, &change.open}) {
    if (std::ranges::any_of(*ranges, [](DayRange range) { return range.last - range.first >= most_days_in_range; })) {
      throw InputError(fmt::format("a range of days is longer than the limit of {}", most_days_in_range));
    }
  }
  const std::vector<Index> calendars = select_calendars(draft.project, change.calendar);
  for (const Index calendar : calendars) {
    const CalendarRules before = resolved_rules(draft.project, calendar);
    change_calendar(draft.project, calendar, change);
    extend_to_resources(draft.project, calendar, calendars, change, before);
  }
}

}  // namespace ifcplan::scenario
