#include "engine/schedule.hpp"

#include <algorithm>

#include "base/parallel.hpp"
#include "engine/backward_pass.hpp"
#include "engine/breaches.hpp"
#include "engine/criticality.hpp"
#include "engine/levelled_float.hpp"
#include "engine/link_rule.hpp"
#include "engine/longest_path.hpp"
#include "engine/roll_up.hpp"

namespace ifcplan {
namespace {

/// A milestone's other dates take the form, morning or evening, of its early one.
Instant in_form_of(const WorkCalendar& calendar, Instant point, Instant early) {
  if (calendar.work_between(early, point).is_zero()) return early;
  return calendar.works_at(early) ? point : calendar.previous_finish(point);
}

/// Measures free float, and lets tasks that go as late as possible use theirs up, successors first.
std::vector<WorkTime> free_floats(const Network& network, ForwardPass& forward, BackwardPass& backward) {
  std::vector<std::pair<Index, WorkTime>> used;
  std::vector<WorkTime> floats = backward.free_floats(forward.finish(), [&](Index task, WorkTime slip) {
    const Span early = forward.dates(task);
    if (!network.goes_as_late_as_possible(task) || network.project().rules.late_by_total_float) return early;
    const WorkCalendar& calendar = *network.activity(task).calendar;
    slip = std::min(slip, calendar.work_between(early.start, backward.dates(task).start));
    if (slip <= WorkTime{}) return early;
    const WorkTime work = forward.work(task);
    const WorkTime position = calendar.position(early.start) + slip;
    const MilestoneKind kind = network.project().tasks[task].milestone;
    const bool opens = kind == MilestoneKind::start ||
                       (kind == MilestoneKind::either && calendar.works_at(early.start) &&
                        calendar.latest_equal(calendar.finish_at(position)) <= backward.dates(task).start);
    const Instant point = work.is_zero() && opens ? calendar.start_at(position) : calendar.finish_at(position);
    forward.shift(task, work.is_zero() ? Span{point, point} : dates_at(calendar, position, work),
                  {Cause::as_late_as_possible});
    used.emplace_back(task, slip);
    return forward.dates(task);
  });
  for (const auto& [task, slip] : used) floats[task] -= slip;
  return floats;
}

/// The late starts of the tasks that go as late as possible, as releases; empty if there are none.
std::vector<Instant> late_releases(const Network& network, const BackwardPass& backward) {
  std::vector<Instant> releases;
  const Index count = count_of(network.project().tasks);
  for (Index task = 0; task < count; ++task) {
    if (!network.goes_as_late_as_possible(task)) continue;
    releases.resize(count, long_ago);
    releases[task] = backward.dates(task).start;
  }
  return releases;
}

void take_placing(const ForwardPass& forward, Index task, TaskDates& dates) {
  dates.start = forward.offered(task).start;
  dates.resume = forward.dates(task).start;
  dates.finish = forward.dates(task).finish;
  dates.driver = forward.driver(task);
}

/// With the late dates the same as the early ones.
TaskDates early_dates(const Network& network, const ForwardPass& forward, Index task) {
  TaskDates dates{.status = network.activity(task).status};
  take_placing(forward, task, dates);
  dates.early_start = dates.late_start = dates.resume;
  dates.early_finish = dates.late_finish = dates.finish;
  return dates;
}

/// The activities' dates by logic alone.
std::vector<TaskDates> critical_path(const Network& network, ForwardPass& forward) {
  const Project& project = network.project();
  forward.run();
  BackwardPass backward(network, forward);
  backward.run(project.finish_by.value_or(forward.finish()));
  std::vector<bool> on_path = longest_path(network, forward);
  const auto releases = project.rules.late_by_total_float ? late_releases(network, backward) : std::vector<Instant>{};
  if (!releases.empty()) forward.run({.releases = releases});
  const std::vector<WorkTime> floats = free_floats(network, forward, backward);
  if (project.rules.wide_longest_path) on_path = longest_path(network, forward);

  std::vector<TaskDates> all(project.tasks.size());
  sweep_in_parallel(count_of(all), [&](Index task) {
    if (network.kind(task) != NodeKind::activity) return;
    TaskDates& dates = all[task] = early_dates(network, forward, task);
    dates.late_start = backward.dates(task).start;
    dates.late_finish = backward.dates(task).finish;
    dates.late_driver = backward.driver(task);
    dates.on_longest_path = on_path[task];
    if (dates.status == Status::complete) return;
    dates.free_float = floats[task];
    if (forward.work(task).is_zero() && !project.rules.driven_ends_keep_clock) {
      dates.late_start = dates.late_finish =
          in_form_of(*network.activity(task).calendar, dates.late_start, dates.early_start);
    }
  });
  return all;
}

void warn_of_new_summaries(const Network& network, const LevelledOrder& order, Diagnostics& warnings) {
  std::vector<Index> tasks;
  for (const ResourceLink& link : order.links) {
    for (const Index task : {link.predecessor, link.successor}) {
      if (network.kind(task) != NodeKind::activity) tasks.push_back(task);
    }
  }
  std::ranges::sort(tasks);
  tasks.erase(std::ranges::unique(tasks).begin(), tasks.end());
  for (const Index task : tasks) {
    warnings.warn("levelled_task_is_summary",
                  "a levelled task has become a summary, which holds no resource; assign its tasks and level again",
                  network.project().tasks[task].label());
  }
}

void apply_levelling(const Network& network, const LevelledOrder& order, Schedule& result) {
  std::vector<TaskDates>& all = result.tasks;
  LevelledPass levelled(network, order, all);
  result.is_levelled = true;
  warn_of_new_summaries(network, order, result.warnings);
  result.finish = levelled.run();
  sweep_in_parallel(count_of(all), [&](Index task) {
    if (network.kind(task) != NodeKind::activity) return;
    take_placing(levelled.pass(), task, all[task]);
    all[task].levelling_delay = levelled.delay(task);
    all[task].delay_driver = levelled.delay_driver(task);
  });
  const std::span<const Handover> handovers = levelled.resources().all();
  result.resource_links.resize(handovers.size());
  sweep_in_parallel(count_of(handovers),
                    [&](Index at) { result.resource_links[at] = levelled.wait_of(handovers[at]); });
  measure_levelled_float(network, levelled, result.finish, all);
  for (const Index task : levelled.driving_tasks(result.finish)) all[task].drives_finish = true;
}

WorkTime total_float(const WorkCalendar& calendar, const TaskDates& dates, FloatType type) {
  const WorkTime of_finish = calendar.work_between(dates.early_finish, dates.late_finish);
  if (type == FloatType::finish) return of_finish;
  const WorkTime of_start = calendar.work_between(dates.early_start, dates.late_start);
  return type == FloatType::start ? of_start : std::min(of_start, of_finish);
}

void measure_task(const Network& network, Index task, TaskDates& dates) {
  const Rules& rules = network.project().rules;
  const WorkCalendar& calendar = *network.activity(task).calendar;
  const bool is_activity = network.kind(task) == NodeKind::activity;
  dates.duration =
      is_activity ? network.project().tasks[task].duration : calendar.work_between(dates.start, dates.finish);
  if (dates.status == Status::complete) return;
  dates.total_float = total_float(calendar, dates, rules.float_type);
  if (!is_activity || rules.free_float_within_total) {
    dates.free_float = std::min(dates.free_float.value_or(WorkTime{}), std::max(*dates.total_float, WorkTime{}));
  }
  dates.critical =
      rules.critical == CriticalRule::longest_path ? dates.on_longest_path : *dates.total_float <= rules.critical_float;
}

void measure(const Network& network, Schedule& result) {
  sweep_in_parallel(count_of(result.tasks), [&](Index task) {
    if (result.tasks[task].dated) measure_task(network, task, result.tasks[task]);
  });
  result.start = far_future;
  for (Index task = 0; task < result.tasks.size(); ++task) {
    const TaskDates& dates = result.tasks[task];
    if (dates.start < result.start && dates.dated && !network.activity(task).external) result.start = dates.start;
  }
  if (result.start == far_future) result.start = result.finish;
}

}  // namespace

Schedule schedule(const Network& network, const LevelledOrder& order) {
  Schedule result{.calendars = network.shared_calendars(), .warnings = network.warnings()};
  ForwardPass forward(network);
  result.tasks = critical_path(network, forward);
  result.finish = result.early_finish = forward.finish();
  if (!order.is_empty()) apply_levelling(network, order, result);
  roll_up(network, result.tasks);
  if (network.project().rules.wide_longest_path) extend_longest_path(network, result.tasks);
  measure(network, result);
  mark_critical(network, result);
  find_breaches(network, result);
  return result;
}

Schedule schedule(const Network& network) { return schedule(network, levelled_order_of(network.project())); }

Schedule early_schedule(const Network& network) {
  ForwardPass forward(network);
  forward.run();
  Schedule result{
      .finish = forward.finish(), .early_finish = forward.finish(), .calendars = network.shared_calendars()};
  result.tasks.resize(network.project().tasks.size());
  for (Index task = 0; task < result.tasks.size(); ++task) {
    if (network.kind(task) == NodeKind::activity) result.tasks[task] = early_dates(network, forward, task);
  }
  roll_up(network, result.tasks);
  measure(network, result);
  return result;
}

Schedule schedule(const Project& project) { return schedule(Network(project)); }

}  // namespace ifcplan
