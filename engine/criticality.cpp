#include "engine/criticality.hpp"

#include <algorithm>

#include "base/parallel.hpp"

namespace ifcplan {
namespace {

/// A summary has the least float of its tasks. A span drives nothing, so only the project's finish limits it.
void roll_up_levelled_float(const Network& network, Schedule& schedule) {
  const auto order = network.outline().order();
  std::vector<TaskDates>& all = schedule.tasks;
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    TaskDates& dates = all[*task];
    if (!dates.shown_float && dates.total_float) {
      const WorkTime to_finish = network.activity(*task).calendar->work_between(dates.finish, schedule.finish);
      dates.shown_float = std::max(std::min(*dates.total_float, to_finish), WorkTime{});
      dates.float_driver = dates.late_driver;
      continue;
    }
    const Index parent = network.outline().parent(*task);
    if (parent == none || !dates.shown_float || network.activity(*task).external) continue;
    if (all[parent].shown_float && *all[parent].shown_float < *dates.shown_float) continue;
    all[parent].shown_float = dates.shown_float;
    all[parent].float_driver = {Cause::roll_up, 0, *task};
  }
}

bool is_red(const Network& network, const Schedule& schedule, Index task) {
  const Project& project = network.project();
  const TaskDates& dates = schedule.tasks[task];
  const ShownCritical& choice = project.shown_critical;
  if (!dates.shown_float) return false;
  switch (choice.rule) {
    case ShownCritical::Rule::driving:
      return dates.drives_finish;
    case ShownCritical::Rule::float_up_to:
      return *dates.shown_float <= day_length(project, network.calendars(), task).times(choice.days) + choice.length;
    case ShownCritical::Rule::as_its_tool:
      if (!schedule.is_levelled) return dates.critical;
      break;
    case ShownCritical::Rule::driving_or_no_float:
      break;
  }
  const bool by_float = project.rules.critical == CriticalRule::total_float;
  return dates.drives_finish || *dates.shown_float <= (by_float ? project.rules.critical_float : WorkTime{});
}

}  // namespace

void mark_critical(const Network& network, Schedule& schedule) {
  std::vector<TaskDates>& all = schedule.tasks;
  if (schedule.is_levelled) roll_up_levelled_float(network, schedule);
  sweep_in_parallel(count_of(all), [&](Index task) {
    TaskDates& dates = all[task];
    if (!schedule.is_levelled) {
      dates.shown_float = dates.total_float;
      dates.float_driver = dates.late_driver;
      dates.drives_finish = dates.on_longest_path;
    }
    dates.shown_critical = is_red(network, schedule, task);
  });

  const ShownCritical::Rule rule = network.project().shown_critical.rule;
  if (rule == ShownCritical::Rule::as_its_tool && !schedule.is_levelled) return;
  const bool is_chosen = rule == ShownCritical::Rule::driving || rule == ShownCritical::Rule::float_up_to;
  const auto order = network.outline().order();
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    TaskDates& dates = all[*task];
    if (is_chosen) dates.critical = dates.shown_critical;
    // A folded summary must not hide the red path.
    const Index parent = network.outline().parent(*task);
    const bool leads =
        dates.shown_critical && network.kind(*task) != NodeKind::span && !network.activity(*task).external;
    if (parent != none && leads) all[parent].shown_critical = true;
  }
}

}  // namespace ifcplan
