#include "model/levelling.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace ifcplan {

bool is_levelled(const Project& project) {
  return !project.resource_links.empty() || std::ranges::any_of(project.tasks, [](const Task& task) {
    return task.levelled_start || !task.levelling_delay.is_zero();
  });
}

LevelledOrder levelled_order_of(const Project& project) {
  LevelledOrder order{project.resource_links};
  const std::vector<Task>& tasks = project.tasks;
  for (Index task = 0; task < tasks.size(); ++task) {
    if (tasks[task].levelled_start) {
      order.starts.resize(tasks.size(), long_ago);
      order.starts[task] = *tasks[task].levelled_start;
    }
    if (!tasks[task].levelling_delay.is_zero()) {
      order.delays.resize(tasks.size());
      order.delays[task] = tasks[task].levelling_delay;
    }
  }
  return order;
}

void keep_order(Project& project, LevelledOrder order) {
  project.resource_links = std::move(order.links);
  for (Index index = 0; index < project.tasks.size(); ++index) {
    Task& task = project.tasks[index];
    const bool has_start = !order.starts.empty() && order.starts[index] != long_ago;
    task.levelled_start = has_start ? std::optional(order.starts[index]) : std::nullopt;
    task.levelling_delay = order.delays.empty() ? WorkTime{} : order.delays[index];
  }
}

Index awaited_capacity(const Project& project, const Assignment& assignment, const WorkCalendar& calendar) {
  const std::optional<Instant> start = project.tasks[assignment.task].levelled_start;
  if (!start) return none;
  const auto is_taken_at = [&](const CapacityStep& step) {
    if (step.from == long_ago || step.units == 0) return false;
    const WorkTime offset = calendar.work_between(*start, step.from);
    return assignment.pieces.empty() ? offset.is_zero()
                                     : std::ranges::count(assignment.pieces, offset, &WorkPiece::offset) > 0;
  };
  for (Index pool = assignment.resource; pool != none; pool = limiting_pool(project, pool)) {
    if (std::ranges::any_of(project.resources[pool].capacity, is_taken_at)) return pool;
  }
  return none;
}

void pass_on_resource_links(std::vector<ResourceLink>& links, const std::vector<bool>& is_gone) {
  const auto has_left = [&](Index task) { return task >= is_gone.size() || is_gone[task]; };
  using Piece = std::tuple<Index, Index, Index>;  // task, resource, piece
  std::map<Piece, std::vector<ResourceLink>> into_gone;
  std::vector<ResourceLink> open;
  const std::size_t removed = std::erase_if(links, [&](const ResourceLink& link) {
    if (has_left(link.successor)) {
      into_gone[{link.successor, link.resource, link.successor_piece}].push_back(link);
    } else if (has_left(link.predecessor)) {
      open.push_back(link);
    }
    return has_left(link.successor) || has_left(link.predecessor);
  });
  if (removed == 0) return;

  std::set<ResourceLink> tried;
  while (!open.empty()) {
    const ResourceLink link = open.back();
    open.pop_back();
    if (!tried.insert(link).second) continue;
    if (!has_left(link.predecessor)) {
      links.push_back(link);
      continue;
    }
    for (const ResourceLink& before : into_gone[{link.predecessor, link.resource, link.predecessor_piece}]) {
      open.push_back(
          {before.predecessor, link.successor, link.resource, before.predecessor_piece, link.successor_piece});
    }
  }
  std::ranges::sort(links);
  links.erase(std::ranges::unique(links).begin(), links.end());
}

}  // namespace ifcplan
