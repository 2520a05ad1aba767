#include "model/project.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/error.hpp"
#include "model/limits.hpp"

namespace ifcplan {
namespace {

template <class List>
bool refers_to(const List& list, Index index) {
  return index == none || index < list.size();
}

/// An item on a loop of parents, or none.
template <class Item>
Index on_a_loop(const std::vector<Item>& items, Index Item::* parent) {
  std::vector<Index> reached_from(items.size(), none);
  for (Index start = 0; start < items.size(); ++start) {
    Index at = start;
    for (; at != none && reached_from[at] == none; at = items[at].*parent) reached_from[at] = start;
    if (at != none && reached_from[at] == start) return at;
  }
  return none;
}

void validate_calendars(const Project& project) {
  if (project.calendar >= project.calendars.size()) throw InputError("the project has no calendar");
  for (const Calendar& calendar : project.calendars) {
    std::size_t depth = 0;
    for (Index base = calendar.base; base != none; base = project.calendars[base].base) {
      if (base >= project.calendars.size()) {
        throw InputError(fmt::format("calendar \"{}\" has a base that is missing", calendar.rules.name));
      }
      if (++depth > limits::nesting) {
        throw InputError(fmt::format("the bases of calendar \"{}\" form a loop, or are more than {} deep",
                                     calendar.rules.name, limits::nesting));
      }
    }
  }
}

void validate_task(Project& project, Task& task) {
  const auto refuse = [&](std::string_view cause) { throw InputError(fmt::format("task {} {}", task.label(), cause)); };
  if (!refers_to(project.tasks, task.parent)) refuse("has a parent that is missing");
  if (!refers_to(project.calendars, task.calendar)) refuse("has a calendar that is missing");
  if (task.parent != none) project.tasks[task.parent].kind = TaskKind::summary;
  if (task.kind == TaskKind::milestone) task.duration = {};
  if (task.duration < WorkTime{}) refuse("has a negative duration");

  Progress& progress = task.progress;
  if (progress.remaining && *progress.remaining < WorkTime{}) refuse("has a negative remaining duration");
  if (task.kind == TaskKind::milestone && progress.remaining) progress.remaining = WorkTime{};
  if (progress.actual_finish && !progress.actual_start) progress.actual_start = progress.actual_finish;
  if (progress.actual_finish && *progress.actual_finish < *progress.actual_start) {
    refuse("has an actual finish before its actual start");
  }
}

void validate_resources(const Project& project) {
  for (const Resource& resource : project.resources) {
    if (!refers_to(project.resources, resource.parent) || !refers_to(project.calendars, resource.calendar)) {
      throw InputError(fmt::format("resource \"{}\" has a parent or a calendar that is missing", resource.name));
    }
  }
  if (const Index looped = on_a_loop(project.resources, &Resource::parent); looped != none) {
    throw InputError(fmt::format("resource \"{}\" is nested within itself", project.resources[looped].name));
  }
  for (const Assignment& assignment : project.assignments) {
    if (assignment.task >= project.tasks.size() || assignment.resource >= project.resources.size() ||
        !refers_to(project.calendars, assignment.calendar)) {
      throw InputError(fmt::format("assignment {} has a task, resource or calendar that is missing", assignment.key));
    }
    if (!std::isfinite(assignment.units)) {
      throw InputError(fmt::format("task {} takes units of \"{}\" that are no number",
                                   project.tasks[assignment.task].label(),
                                   project.resources[assignment.resource].name));
    }
  }
  for (const ResourceLink& link : project.resource_links) {
    if (std::max(link.predecessor, link.successor) >= project.tasks.size() ||
        link.resource >= project.resources.size()) {
      throw InputError("a resource link has a task or a resource that is missing");
    }
  }
  for (const Expense& expense : project.expenses) {
    if (expense.task >= project.tasks.size()) {
      throw InputError(fmt::format("expense \"{}\" has a task that is missing", expense.name));
    }
  }
}

}  // namespace

Index limiting_pool(const Project& project, Index resource) {
  const ResourceKind kind = project.resources[resource].kind;
  for (Index above = project.resources[resource].parent; above != none; above = project.resources[above].parent) {
    const Resource& pool = project.resources[above];
    if (pool.limits_pools_below && pool.kind == kind && !pool.capacity.empty()) return above;
  }
  return none;
}

CalendarRules resolved_rules(const Project& project, Index calendar) {
  CalendarRules rules = project.calendars[calendar].rules;
  for (Index base = project.calendars[calendar].base; base != none; base = project.calendars[base].base) {
    const CalendarRules& inherited = project.calendars[base].rules;
    if (rules.working.empty()) rules.working = inherited.working;
    // In front, so that the derived calendar wins among equally narrow exceptions.
    rules.exceptions.insert(rules.exceptions.begin(), inherited.exceptions.begin(), inherited.exceptions.end());
  }
  return rules;
}

void validate(Project& project) {
  if (project.tasks.size() > limits::tasks) {
    throw InputError(fmt::format("the project has more than the limit of {} tasks", limits::tasks));
  }
  validate_calendars(project);
  for (Task& task : project.tasks) validate_task(project, task);
  if (const Index looped = on_a_loop(project.tasks, &Task::parent); looped != none) {
    throw InputError(fmt::format("task {} is nested within itself", project.tasks[looped].label()));
  }
  for (const Link& link : project.links) {
    if (link.predecessor >= project.tasks.size() || link.successor >= project.tasks.size()) {
      throw InputError("a link has a task that is missing");
    }
  }
  validate_resources(project);
}

}  // namespace ifcplan
