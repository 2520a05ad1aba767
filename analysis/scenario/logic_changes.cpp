#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "analysis/scenario/draft.hpp"
#include "model/error.hpp"

namespace ifcplan::scenario {
namespace {

LinkType link_between(bool starts, bool ends_at_start) {
  if (starts) return ends_at_start ? LinkType::start_start : LinkType::start_finish;
  return ends_at_start ? LinkType::finish_start : LinkType::finish_finish;
}

/// The link that two give when the task between them takes no time.
Link joined(const Link& in, const Link& out) {
  Link link = in;
  link.successor = out.successor;
  link.type = link_between(from_start(in.type), to_start(out.type));
  if (out.ratio || out.lag.is_zero()) return link;
  // A link has one lag, so of a working and an elapsed one the later link's stays.
  link.lag = out.lag + (in.elapsed == out.elapsed && !in.ratio ? in.lag : WorkTime{});
  link.elapsed = out.elapsed;
  link.ratio.reset();
  return link;
}

void link_around(Project& project, Index task) {
  std::vector<Link> into;
  std::vector<Link> out_of;
  for (const Link& link : project.links) {
    if (link.successor == task) into.push_back(link);
    if (link.predecessor == task) out_of.push_back(link);
  }
  std::erase_if(project.links, [&](const Link& link) { return link.successor == task || link.predecessor == task; });
  for (const Link& in : into) {
    for (const Link& out : out_of) {
      // From its finish back to its start is no chain of work: joining those could hold the successor back.
      if ((!to_start(in.type) && from_start(out.type)) || in.predecessor == out.successor) continue;
      const Link link = joined(in, out);
      if (std::ranges::find(project.links, link) == project.links.end()) project.links.push_back(link);
    }
  }
}

/// Links on a summary bind what is under it, so chains that run through the summary become links of its tasks.
void hand_links_down(Project& project, const Outline& outline, Index summary) {
  const std::vector<Index> children = outline.children(summary);
  for (std::size_t at = 0, count = project.links.size(); at < count; ++at) {
    for (const Index child : children) {
      Link link = project.links[at];
      if (link.predecessor != summary && link.successor != summary) break;
      (link.predecessor == summary ? link.predecessor : link.successor) = child;
      project.links.push_back(link);
    }
  }
  std::erase_if(project.links,
                [&](const Link& link) { return link.successor == summary || link.predecessor == summary; });
}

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
  move_to_places(project.tasks, places);
  move_to_places(project.assignments, assignment_places);
  for (Task& task : project.tasks) task.parent = task.parent == none ? none : places[task.parent];
  for (Assignment& assignment : project.assignments) assignment.task = places[assignment.task];
  for (Expense& expense : project.expenses) expense.task = places[expense.task];
  for (Link& link : project.links) {
    link.predecessor = places[link.predecessor];
    link.successor = places[link.successor];
  }
  renumber_cost_links(project, places, assignment_places);
}

void set_lag(Link& link, const LinkChange& change, const Draft& draft) {
  const Project& project = draft.project;
  const LagCalendar rule = project.rules.lag_calendar;
  const Task& end = project.tasks[rule == LagCalendar::successor ? link.successor : link.predecessor];
  const Index calendar = rule == LagCalendar::project ? project.calendar : project.calendar_of(end);
  const auto length = [&](TypedDuration typed) {
    typed.elapsed = link.elapsed || rule == LagCalendar::elapsed;
    return draft.length(typed, calendar);
  };
  if (const auto& lag = change.lag) {
    link.ratio = lag->unit == TypedDuration::Unit::percent ? std::optional(lag->amount / 100) : std::nullopt;
    link.elapsed = lag->elapsed;
    link.lag = link.ratio ? WorkTime{} : length(*lag);
  }
  if (!change.lag_change) return;
  const TypedDuration& step = *change.lag_change;
  if (step.unit == TypedDuration::Unit::percent) {
    link.lag = link.lag.times(1 + step.amount / 100);
    if (link.ratio) *link.ratio *= 1 + step.amount / 100;
    return;
  }
  if (link.ratio) link.lag = project.tasks[link.predecessor].duration.times(*std::exchange(link.ratio, {}));
  if (link.lag.is_zero()) link.elapsed = step.elapsed;
  if (step.elapsed && !link.elapsed) throw InputError("this lag is working time, so it cannot change by elapsed time");
  link.lag += length(step);
}

std::vector<Index> links_from_to(const Project& project, Index predecessor, Index successor) {
  std::vector<Index> found;
  for (Index at = 0; at < project.links.size(); ++at) {
    if (project.links[at].predecessor == predecessor && project.links[at].successor == successor) found.push_back(at);
  }
  return found;
}

void put_link(Index predecessor, Index successor, const LinkChange& change, Draft& draft) {
  std::vector<Link>& links = draft.project.links;
  std::vector<Index> found = links_from_to(draft.project, predecessor, successor);
  if (found.size() > 1 && change.type) {
    std::erase_if(found, [&](Index link) { return links[link].type != *change.type; });
  } else if (found.size() > 1 && change.lag) {
    throw InputError(fmt::format("{} and {} have {} links; give the type of the one to change",
                                 draft.project.tasks[predecessor].label(), draft.project.tasks[successor].label(),
                                 found.size()));
  }
  if (found.empty()) {
    if (change.lag_change && !change.lag) {
      throw InputError(fmt::format("there is no link from {} to {} whose lag could change",
                                   draft.project.tasks[predecessor].label(), draft.project.tasks[successor].label()));
    }
    found.push_back(count_of(links));
    links.push_back({predecessor, successor});
  }
  for (const Index link : found) {
    if (change.type) links[link].type = *change.type;
    set_lag(links[link], change, draft);
  }
}

void unlink(const LinkChange& change, const std::vector<Index>& from, const std::vector<Index>& to, Project& project) {
  const std::size_t removed = std::erase_if(project.links, [&](const Link& link) {
    return std::ranges::binary_search(from, link.predecessor) && std::ranges::binary_search(to, link.successor) &&
           link.type == change.type.value_or(link.type);
  });
  if (removed > 0) return;
  std::string known;
  for (const Link& link : project.links) {
    if (link.successor != to.front() || known.size() > 200) continue;
    known += (known.empty() ? "; it follows " : ", ") + project.tasks[link.predecessor].label();
  }
  throw InputError(fmt::format("there is no such link from \"{}\" to \"{}\"{}", change.predecessor.pattern,
                               change.successor.pattern, known));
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
  for (const Index task : outline.order()) {
    if (!goes[task] || !change.keeps_logic) continue;
    if (project.tasks[task].is_activity()) link_around(project, task);
    if (project.tasks[task].is_summary()) hand_links_down(project, outline, task);
  }
  remove_tasks(project, goes);
}

void apply(const TaskAddition& change, Draft& draft) {
  Project& project = draft.project;
  const std::string& id = change.id.pattern;
  if (std::ranges::find(project.tasks, id, &Task::id) != project.tasks.end())
    change.id.refuse("there is a task \"" + id + "\" already");
  const Index added = count_of(project.tasks);
  Task task{.key = unused_key(project.tasks, "added:" + id),
            .id = id,
            .name = change.name,
            .elapsed = change.duration.elapsed};
  Index neighbour = none;
  for (const auto* ends : {&change.after, &change.before}) {
    for (const Selector& selector : *ends) {
      for (const Index other : select_tasks(project, selector)) {
        project.links.push_back(ends == &change.after ? Link{other, added} : Link{added, other});
        if (neighbour == none) neighbour = other;
      }
    }
  }
  if (change.parent) {
    task.parent = only_one(select_tasks(project, *change.parent), *change.parent);
    if (!project.tasks[task.parent].is_summary())
      change.parent->refuse("\"" + change.parent->pattern + "\" is no summary");
  } else if (neighbour != none) {
    task.parent = project.tasks[neighbour].parent;
  }
  if (change.calendar) {
    task.calendar = only_one(select_calendars(project, *change.calendar), *change.calendar);
  } else if (neighbour != none || task.parent != none) {
    task.calendar = project.tasks[change.parent ? task.parent : neighbour].calendar;
  }
  task.duration = draft.length(change.duration, project.calendar_of(task));
  if (task.duration.is_zero()) task.kind = TaskKind::milestone;
  project.tasks.push_back(std::move(task));
  if (change.cost) project.expenses.push_back({.task = added, .name = change.name, .amount = *change.cost});
}

void apply(const LinkChange& change, Draft& draft) {
  const std::vector<Index> from = select_tasks(draft.project, change.predecessor);
  const std::vector<Index> to = select_tasks(draft.project, change.successor);
  if (change.removes) {
    unlink(change, from, to, draft.project);
    return;
  }
  if (from.size() > 1 && to.size() > 1) throw InputError("a wildcard may stand at only one end of a link");
  if (from == to) throw InputError("a task cannot be linked to itself");
  for (const Index predecessor : from) {
    for (const Index successor : to) {
      if (predecessor != successor) put_link(predecessor, successor, change, draft);
    }
  }
}

}  // namespace ifcplan::scenario
