#include "analysis/diff/steps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"
#include "model/outline.hpp"

namespace ifcplan::diff {
namespace {

std::vector<std::string> changed_rules(const Rules& old, const Rules& now) {
  std::vector<std::string> names;
  if (old.lag_calendar != now.lag_calendar) names.emplace_back("the calendar of lags");
  if (old.out_of_sequence != now.out_of_sequence) names.emplace_back("progress out of sequence");
  if (old.float_type != now.float_type) names.emplace_back("how float is measured");
  if (old.critical != now.critical || old.critical_float != now.critical_float) names.emplace_back("what is critical");
  for (const RuleSwitch& rule : rule_switches) {
    if (old.*rule.value != now.*rule.value) names.emplace_back(rule.name);
  }
  return names;
}

/// The days that gain work, and those that lose it.
std::string changed_days(const WorkCalendar& old, const WorkCalendar& now, Span window) {
  constexpr std::size_t most_named = 3;
  std::map<std::string_view, std::vector<std::string>> days;
  for (Date day = window.start.date(); day <= window.finish.date(); day = day + 1) {
    const WorkTime before = old.work_on(day);
    const WorkTime after = now.work_on(day);
    if (before != after)
      days[after.is_zero() ? "closed" : before.is_zero() ? "open" : "other hours"].push_back(to_iso(day));
  }
  std::string text;
  for (auto& [what, dates] : days) {
    const std::size_t count = dates.size();
    dates.resize(std::min(count, most_named));
    text += fmt::format("{}{} on {}", text.empty() ? "" : "; ", what, listed(dates, count));
  }
  return text.empty() ? "other times of day" : text;
}

std::vector<std::vector<Span>> hours_within(const Calendars& calendars, std::size_t count, Span window) {
  std::vector<std::vector<Span>> hours;
  for (Index calendar = 0; calendar < count; ++calendar) hours.push_back(calendars.at(calendar).working_spans(window));
  return hours;
}

}  // namespace

std::string from_to(std::string_view what, const std::string& old, const std::string& now) {
  return fmt::format("{} from {} to {}", what, old, now);
}

std::string date_or_none(const std::optional<Instant>& time) { return time ? to_readable(*time) : "none"; }

StepFinder::StepFinder(const Project& old_version, const Project& new_version, Span window)
    : old_version_(old_version),
      new_version_(new_version),
      window_(window),
      aligned_(old_version, new_version),
      old_(aligned_.old),
      now_(aligned_.now),
      old_calendars_(old_),
      new_calendars_(now_),
      assignments_of_(now_.tasks.size()),
      old_hours_(hours_within(old_calendars_, old_.calendars.size(), window)),
      new_hours_(hours_within(new_calendars_, now_.calendars.size(), window)) {
  const Outline outline(now_.tasks);
  std::ranges::copy_if(outline.order(), std::back_inserter(common_),
                       [&](Index task) { return is_present(old_.tasks[task]) && is_present(now_.tasks[task]); });
  for (Index at = 0; at < now_.assignments.size(); ++at) {
    assignments_of_[std::min(old_.assignments[at].task, now_.assignments[at].task)].push_back(at);
  }
  find_settings();
  find_progress();
  find_calendars();
  find_structure();
  find_durations();
  find_task_calendars();
  find_constraints();
  find_resources();
  find_assignments();
  find_expenses();
  find_levelling();
  find_names();
}

void StepFinder::add(Revision revision, std::function<void(Project&)> apply) {
  steps_.push_back({{std::move(revision)}, std::move(apply)});
}

Revision StepFinder::row(std::string_view kind, Index task, const std::string& text) const {
  const Task& facts = is_present(now_.tasks[task]) ? now_.tasks[task] : old_.tasks[task];
  return {kind, facts.key, facts.id, facts.label() + ": " + text};
}

std::string StepFinder::old_length(Index task, WorkTime length) const {
  return length_text(old_, old_calendars_, task, length);
}
std::string StepFinder::new_length(Index task, WorkTime length) const {
  return length_text(now_, new_calendars_, task, length);
}

bool StepFinder::same_hours(Index old_calendar, Index new_calendar) const {
  return old_calendar == new_calendar ||
         (old_calendar != none && new_calendar != none && new_hours_[old_calendar] == new_hours_[new_calendar]);
}

void StepFinder::find_settings() {
  if (old_.start != now_.start && !new_calendars_.at(now_.calendar).work_between(old_.start, now_.start).is_zero()) {
    add({"project_start",
         {},
         {},
         from_to("The project's start moves", to_readable(old_.start), to_readable(now_.start))},
        [this](Project& state) {
          state.start = now_.start;
          for (const Index task : common_) {
            if (old_.tasks[task].anchor && now_.tasks[task].anchor) state.tasks[task].anchor = now_.tasks[task].anchor;
          }
        });
    start_moves_ = true;
  }
  if (old_.finish_by != now_.finish_by) {
    add({"finish_by",
         {},
         {},
         from_to("The date to finish by moves", date_or_none(old_.finish_by), date_or_none(now_.finish_by))},
        [this](Project& state) { state.finish_by = now_.finish_by; });
  }
  if (old_.rules != now_.rules) {
    add({"rules", {}, {}, "Scheduling options differ: " + listed(changed_rules(old_.rules, now_.rules))},
        [this](Project& state) { state.rules = now_.rules; });
  }
}

void StepFinder::find_calendars() {
  const auto is_edited = [&](Index calendar) {
    const Index before = aligned_.old_calendars[calendar];
    return before != none && old_hours_[calendar] != new_hours_[calendar];
  };
  const auto only_inherits = [&](Index calendar) {
    const Calendar& facts = new_version_.calendars[calendar];
    return facts.base != none && is_edited(facts.base) &&
           facts.rules == old_version_.calendars[aligned_.old_calendars[calendar]].rules;
  };
  // What a calendar inherits changes in one step with its base.
  std::map<Index, std::vector<Index>> families;
  for (Index calendar = 0; calendar < aligned_.new_calendar_count; ++calendar) {
    if (!is_edited(calendar)) continue;
    Index root = calendar;
    while (only_inherits(root)) root = new_version_.calendars[root].base;
    families[root].push_back(calendar);
  }
  for (const auto& [root, family] : families) {
    const WorkCalendar& before = old_calendars_.at(root);
    const WorkCalendar& after = new_calendars_.at(root);
    const auto week = [](const WorkCalendar& calendar) { return fmt::format("{:g}h", calendar.usual().week.hours()); };
    const std::string text = week(before) == week(after) ? changed_days(before, after, window_)
                                                         : from_to("working week", week(before), week(after));
    add({"calendar", now_.calendars[root].key, after.name(), "Calendar " + after.name() + ": " + text},
        [this, members = family](Project& state) {
          for (const Index calendar : members) state.calendars[calendar] = now_.calendars[calendar];
        });
  }
}

}  // namespace ifcplan::diff
