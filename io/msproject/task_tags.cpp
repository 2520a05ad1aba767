#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/constraint_rule.hpp"
#include "io/msproject/tags.hpp"

namespace ifcplan::msproject {
namespace {

using enum ConstraintKind;

/// Only a finished task is at 100, and only an unstarted one lacks an actual start.
std::string percent_text(const Task& task) {
  if (task.progress.status() != Status::in_progress) return task.progress.actual_finish ? "100" : "0";
  const double by_duration = task.duration.is_zero() ? 0 : 1 - task.remaining().hours() / task.duration.hours();
  return fmt::to_string(std::clamp(std::lround(task.progress.completion.value_or(by_duration) * 100), 0L, 99L));
}

bool is_breached(const Schedule& schedule, Index task, const Constraint& constraint) {
  const auto [first, last] = std::ranges::equal_range(schedule.breaches, task, {}, &Breach::task);
  return std::ranges::find(first, last, constraint, &Breach::constraint) != last;
}

/// Where the task would start without its levelling delay, which MS Project adds to a constraint's date too.
Instant undelayed_start(const Outcome& outcome, Index task) {
  const Task& facts = outcome.project.tasks[task];
  const TaskDates& dates = outcome.schedule.tasks[task];
  const bool is_delayed = facts.is_activity() && dates.status == Status::not_started;
  return outcome.schedule.calendars->of_task(task).add(dates.start, is_delayed ? -facts.levelling_delay : WorkTime{});
}

/// What a task needs of MS Project, before it is cut down to what that has room for.
struct Needs {
  std::optional<Instant> earliest_start, deadline;
  std::vector<Constraint> others;

  void start_from(Instant time) { earliest_start = std::max(earliest_start, std::optional(time)); }
  void finish_by(Instant time) { deadline = std::min(deadline.value_or(far_future), time); }
};

/// MS Project's latest dates override links. Where ours yield to them, a deadline is the true match.
void add_need(const Outcome& outcome, Index task, Constraint constraint, Needs& needs) {
  const Rules& rules = outcome.project.rules;
  const TaskDates& dates = outcome.schedule.tasks[task];
  const bool is_met = !is_breached(outcome.schedule, task, constraint);
  const auto kind = constraint.kind;
  if (kind == start_no_earlier) return needs.start_from(constraint.date);
  if (kind == deadline || (kind == finish_no_later && !rules.constraints_beat_links))
    return needs.finish_by(constraint.date);
  if (kind == as_late_as_possible && !rules.late_by_total_float)
    return needs.start_from(undelayed_start(outcome, task));
  if (kind == expected_finish) return;
  if (is_met && (kind == start_on || kind == finish_on)) {
    constraint.kind = kind == start_on ? mandatory_start : mandatory_finish;
    // There a milestone would stay at the date, even outside its working time.
    if (dates.status == Status::not_started && dates.start == dates.finish) constraint.date = dates.start;
  }
  if (is_met || !binds_late(kind) || overrides_links(kind, rules)) return needs.others.push_back(constraint);
  const auto& calendar = outcome.schedule.calendars->of_task(task);
  needs.finish_by(on_start(kind) ? calendar.add(constraint.date, calendar.work_between(dates.start, dates.finish))
                                 : constraint.date);
}

}  // namespace

Tags plan_tags(const Task& task) {
  Tags tags{
      {"Name", task.name},
      {"Priority", fmt::to_string(std::clamp(task.priority, -normal_priority, normal_priority) + normal_priority)},
      flag_tag("Milestone", task.kind == TaskKind::milestone),
      flag_tag("Summary", task.is_summary())};
  const auto& progress = task.progress;
  const WorkTime left = progress.actual_finish ? WorkTime{} : task.remaining();
  // In MS Project the duration is always the actual plus the remaining one.
  const WorkTime whole = progress.actual_start ? std::max(task.duration, left) : left;
  const auto length_tag = [&](std::string_view name, WorkTime length) {
    return Tag(name, task.is_activity() ? duration_text(length) : "");
  };
  add(tags, {length_tag("Duration", whole),
             {"DurationFormat", fmt::to_string(int{task.elapsed ? in_elapsed_days : in_days})},
             {"PercentComplete", percent_text(task)},
             time_tag("ActualStart", progress.actual_start),
             time_tag("ActualFinish", progress.actual_finish),
             length_tag("ActualDuration", whole - left),
             length_tag("RemainingDuration", left)});
  return tags;
}

Tags constraint_tags(const Outcome& outcome, Index task, bool pinned, Diagnostics& warnings) {
  const Task& facts = outcome.project.tasks[task];
  const TaskDates& dates = outcome.schedule.tasks[task];
  Needs needs;
  if (facts.anchor > outcome.project.start) needs.start_from(*facts.anchor);
  if (pinned) needs.start_from(undelayed_start(outcome, task));
  for (const auto& constraint : facts.constraints) {
    if (constraint.advisory) {
      warnings.warn("constraint_left_out", "MS Project has no advisory constraints, so one is left out", facts.label());
      continue;
    }
    add_need(outcome, task, constraint, needs);
    if (constraint.kind == as_late_as_possible && !outcome.project.rules.late_by_total_float) {
      warnings.warn("late_as_constraint",
                    "as late as possible would move successors in MS Project, so it becomes start-no-earlier-than",
                    facts.label());
    }
  }
  auto& chosen = needs.others;
  if (needs.earliest_start) chosen.push_back({start_no_earlier, *needs.earliest_start});
  // The one that sets the task's dates goes first.
  const auto& calendar = outcome.schedule.calendars->of_task(task);
  const WorkTime delay = calendar.work_between(undelayed_start(outcome, task), dates.start);
  std::ranges::stable_partition(chosen, [&](const Constraint& each) {
    if (each.kind == as_late_as_possible) return !pinned;
    return calendar.work_between(each.date, on_start(each.kind) ? dates.start : dates.finish) == delay;
  });
  if (chosen.size() > 1)
    warnings.warn("constraint_left_out", "MS Project has one constraint for a task, so a second is left out",
                  facts.label());
  const bool is_dated = !chosen.empty() && chosen.front().kind != as_late_as_possible;
  return {
      {"ConstraintType", chosen.empty() ? "0" : std::string(planning::word_for(chosen.front().kind, constraint_kinds))},
      time_tag("ConstraintDate", is_dated ? std::optional(chosen.front().date) : std::nullopt),
      time_tag("Deadline", needs.deadline)};
}

Tags result_tags(const Outcome& outcome, Index task) {
  const Task& facts = outcome.project.tasks[task];
  const TaskDates& dates = outcome.schedule.tasks[task];
  if (!dates.dated) return {};
  const bool started = dates.status != Status::not_started;
  // MS Project's early dates include its own delays. Ours do not include ours, and the reader tells them apart by that.
  const bool has_its_delay = dates.delay_driver.cause == Cause::levelling_delay;
  Tags tags{time_tag("Start", dates.start),
            time_tag("Finish", dates.finish),
            flag_tag("Critical", dates.critical),
            time_tag("EarlyStart", started || has_its_delay ? dates.start : dates.early_start),
            time_tag("EarlyFinish", has_its_delay ? dates.finish : dates.early_finish),
            time_tag("LateStart", started ? dates.start : dates.late_start),
            time_tag("LateFinish", dates.late_finish),
            {"FreeSlack", tenths_text(dates.free_float.value_or(WorkTime{}).seconds)},
            {"TotalSlack", tenths_text(dates.total_float.value_or(WorkTime{}).seconds)}};
  const auto& calendar = outcome.schedule.calendars->of_task(task);
  if (!facts.is_activity()) tags.emplace_back("Duration", duration_text(dates.duration));
  if (dates.status != Status::in_progress || !facts.is_activity()) return tags;
  const auto& resume = facts.progress.resume;
  if (outcome.project.rules.work_before_data_date && resume && calendar.work_between(*resume, dates.resume).is_zero())
    return tags;
  const Instant stop = calendar.add(dates.start, std::max(facts.duration - facts.remaining(), WorkTime{}));
  add(tags, {time_tag("Stop", std::min(stop, dates.resume)), time_tag("Resume", dates.resume)});
  return tags;
}

Tags levelling_tags(const Outcome& outcome, Index task) {
  return {{"LevelingDelay", tenths_text((outcome.schedule.tasks[task].start - undelayed_start(outcome, task)).seconds)},
          {"LevelingDelayFormat", fmt::to_string(int{in_elapsed_days})}};
}

std::vector<Tags> link_tags(const Project& project, const Uids& uids) {
  std::vector<Tags> tags(project.tasks.size());
  for (const auto& link : project.links) {
    if (uids[link.predecessor].empty()) continue;
    const bool elapsed = link.elapsed || project.rules.lag_calendar == LagCalendar::elapsed;
    const double percentage = link.ratio.value_or(0) * 100;
    const bool is_share = link.ratio && std::abs(percentage - std::round(percentage)) < 1e-9;
    const Unit unit = is_share ? (elapsed ? in_elapsed_percent : in_percent) : (elapsed ? in_elapsed_days : in_days);
    tags[link.successor].emplace_back("PredecessorLink",
                                      Tags{{"PredecessorUID", uids[link.predecessor]},
                                           {"Type", std::string(planning::word_for(link.type, link_types))},
                                           flag_tag("CrossProject", project.tasks[link.predecessor].external),
                                           {"LinkLag", is_share ? planning::number_text(percentage)
                                                                : tenths_text(planning::lag_of(project, link).seconds)},
                                           {"LagFormat", fmt::to_string(int{unit})}});
  }
  return tags;
}

std::vector<Tags> fixed_cost_tags(const Project& project, const std::vector<Decimal>& extra) {
  auto amounts = extra;
  amounts.resize(project.tasks.size());
  std::vector<std::optional<Accrual>> timing(project.tasks.size());
  for (const auto& expense : project.expenses) {
    amounts[expense.task] += expense.amount;
    timing[expense.task] =
        timing[expense.task].value_or(expense.accrual) == expense.accrual ? expense.accrual : Accrual::spread;
  }
  std::vector<Tags> tags;
  for (std::size_t task = 0; task < amounts.size(); ++task) {
    tags.push_back(
        {{"FixedCost", cost_text(amounts[task])},
         {"FixedCostAccrual", std::string(planning::word_for(timing[task].value_or(Accrual::spread), accruals))}});
  }
  return tags;
}

}  // namespace ifcplan::msproject
