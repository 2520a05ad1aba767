#include "analysis/diff/alignment.hpp"

#include <map>

#include "analysis/diff/matching.hpp"
#include "cost/changes.hpp"

namespace ifcplan::diff {
namespace {

/// Gives the items with no match the places after the `count` of the new version, and gives how many there are then.
Index place_the_rest(std::vector<Index>& places, Index count) {
  for (Index& place : places) place = place == none ? count++ : place;
  return count;
}

/// Moves the old items to their places; `filler` has one for each of the others.
template <class Item>
void spread(std::vector<Item>& items, const std::vector<Index>& places, std::vector<Item> filler) {
  for (Index at = 0; at < items.size(); ++at) filler[places[at]] = std::move(items[at]);
  items = std::move(filler);
}

/// Gives both versions all items, and gives for each place where the old version had it.
template <class Item>
std::vector<Index> share(std::vector<Item>& old, std::vector<Item>& now, const std::vector<Index>& places,
                         Index count) {
  const Index new_count = count_of(now);
  now.resize(count);
  spread(old, places, now);
  std::copy(old.begin() + new_count, old.end(), now.begin() + new_count);
  std::vector<Index> origins(count, none);
  for (Index at = 0; at < places.size(); ++at) origins[places[at]] = at;
  return origins;
}

Project flattened(const Project& project) {
  Project flat = project;
  for (Index calendar = 0; calendar < flat.calendars.size(); ++calendar) {
    flat.calendars[calendar].rules = resolved_rules(project, calendar);
    flat.calendars[calendar].base = none;
  }
  for (Task& task : flat.tasks) {
    task.calendar = project.calendar_of(task);
    if (task.key.empty()) task.key = "?";
  }
  flat.baselines.clear();
  return flat;
}

void repoint(Project& project, const std::vector<Index>& tasks, const std::vector<Index>& calendars,
             const std::vector<Index>& resources) {
  const auto move = [](Index& place, const std::vector<Index>& places) {
    place = place == none ? none : places[place];
  };
  move(project.calendar, calendars);
  for (Task& task : project.tasks) move(task.parent, tasks), move(task.calendar, calendars);
  for (Link& link : project.links) move(link.predecessor, tasks), move(link.successor, tasks);
  for (ResourceLink& link : project.resource_links) {
    move(link.predecessor, tasks), move(link.successor, tasks), move(link.resource, resources);
  }
  for (Resource& resource : project.resources) move(resource.parent, resources), move(resource.calendar, calendars);
  for (Expense& expense : project.expenses) move(expense.task, tasks);
  for (Assignment& assignment : project.assignments) {
    move(assignment.task, tasks), move(assignment.resource, resources), move(assignment.calendar, calendars);
  }
}

/// By task and resource, and in their order where a task has a resource twice.
std::vector<Index> match_assignments(const Project& old, const Project& now) {
  std::multimap<std::pair<Index, Index>, Index> open;
  for (Index at = 0; at < now.assignments.size(); ++at)
    open.emplace(std::pair(now.assignments[at].task, now.assignments[at].resource), at);
  std::vector<Index> places;
  for (const Assignment& assignment : old.assignments) {
    const auto [first, end] = open.equal_range({assignment.task, assignment.resource});
    places.push_back(first == end ? none : first->second);
    if (first != end) open.erase(first);
  }
  return places;
}

}  // namespace

Alignment::Alignment(const Project& old_version, const Project& new_version)
    : old(flattened(old_version)),
      now(flattened(new_version)),
      new_calendar_count(count_of(now.calendars)),
      new_resource_count(count_of(now.resources)) {
  std::vector<Index> tasks = match_tasks(old, now);
  std::vector<Index> calendars = match_calendars(old, now);
  std::vector<Index> resources = match_resources(old, now);
  nowhere = place_the_rest(tasks, count_of(now.tasks));
  const Index calendar_count = place_the_rest(calendars, new_calendar_count);
  const Index nobody = place_the_rest(resources, new_resource_count);
  repoint(old, tasks, calendars, resources);
  std::vector<Index> assignments = match_assignments(old, now);
  const Index assignment_count = place_the_rest(assignments, count_of(now.assignments));
  renumber_cost_links(old, tasks, assignments);

  const Task no_task{.kind = TaskKind::summary, .external = true};
  const Assignment no_assignment{.task = nowhere, .resource = nobody, .units = 0};
  now.tasks.resize(nowhere + 1, no_task);
  spread(old.tasks, tasks, std::vector(nowhere + 1, no_task));
  now.assignments.resize(assignment_count, no_assignment);
  spread(old.assignments, assignments, std::vector(assignment_count, no_assignment));
  old_calendars = share(old.calendars, now.calendars, calendars, calendar_count);
  old_resources = share(old.resources, now.resources, resources, nobody + 1);
}

}  // namespace ifcplan::diff
