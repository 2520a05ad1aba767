#include <algorithm>
#include <numeric>
#include <utility>

#include "analysis/scenario/draft.hpp"
#include "model/error.hpp"
#include "model/levelling.hpp"

namespace ifcplan::scenario {
namespace {

std::vector<Index> new_places(const std::vector<bool>& goes) {
  std::vector<Index> places;
  Index next = 0;
  for (const bool gone : goes) places.push_back(gone ? none : next++);
  return places;
}

template <class Item>
void move_to_places(std::vector<Item>& items, const std::vector<Index>& places) {
  std::vector<Item> moved(items.size() - static_cast<std::size_t>(std::ranges::count(places, none)));
  for (Index at = 0; at < items.size(); ++at) {
    if (places[at] != none) moved[places[at]] = std::move(items[at]);
  }
  items = std::move(moved);
}

void remove_tasks(Project& project, const std::vector<bool>& goes) {
  const std::vector<Index> places = new_places(goes);
  std::vector<bool> assignment_goes;
  for (const Assignment& assignment : project.assignments) assignment_goes.push_back(goes[assignment.task]);
  const std::vector<Index> assignment_places = new_places(assignment_goes);
  std::erase_if(project.links, [&](const Link& link) { return goes[link.predecessor] || goes[link.successor]; });
  std::erase_if(project.expenses, [&](const Expense& expense) { return goes[expense.task]; });
  pass_on_resource_links(project.resource_links, goes);
  move_to_places(project.tasks, places);
  move_to_places(project.assignments, assignment_places);
  for (Task& task : project.tasks) task.parent = task.parent == none ? none : places[task.parent];
  for (Assignment& assignment : project.assignments) assignment.task = places[assignment.task];
  for (Expense& expense : project.expenses) expense.task = places[expense.task];
  for (Link& link : project.links) {
    link.predecessor = places[link.predecessor];
    link.successor = places[link.successor];
  }
  for (ResourceLink& link : project.resource_links) {
    link.predecessor = places[link.predecessor];
    link.successor = places[link.successor];
  }
  renumber_cost_links(project, places, assignment_places);
}

}  // namespace

void remove_assignments(Project& project, const std::vector<bool>& goes) {
  std::vector<Index> same_tasks(project.tasks.size());
  std::iota(same_tasks.begin(), same_tasks.end(), 0);
  const std::vector<Index> places = new_places(goes);
  move_to_places(project.assignments, places);
  renumber_cost_links(project, same_tasks, places);
}

void apply(const TaskRemoval& change, Draft& draft) {
  Project& project = draft.project;
  const Outline outline(project.tasks);
  std::vector<bool> goes(project.tasks.size());
  for (const Index task : select_tasks(project, change.task)) {
    goes[task] = true;
    for (const Index below : outline.descendants(task)) goes[below] = true;
  }
  if (std::ranges::find(goes, false) == goes.end()) throw InputError("this would remove every task");
  if (change.keeps_logic) link_around(draft, outline, goes);
  remove_tasks(project, goes);
}

}  // namespace ifcplan::scenario
