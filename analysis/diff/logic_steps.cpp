#include <fmt/core.h>

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <map>
#include <tuple>

#include "analysis/diff/steps.hpp"
#include "analysis/phrases.hpp"
#include "model/names.hpp"
#include "model/outline.hpp"

namespace ifcplan::diff {
namespace {

/// Links that tell the same are equal here, whatever unit a lag of nothing has.
auto meaning_of(const Link& link) {
  return std::tuple(link.predecessor, link.successor, link.type, link.ratio ? WorkTime{} : link.lag,
                    link.ratio.value_or(0), link.elapsed && link.ratio.value_or(link.lag.hours()) != 0);
}

std::vector<Link> links_beyond(std::vector<Link> links, std::vector<Link> others) {
  std::ranges::sort(links, {}, meaning_of);
  std::ranges::sort(others, {}, meaning_of);
  std::vector<Link> beyond;
  std::ranges::set_difference(links, others, std::back_inserter(beyond), {}, meaning_of, meaning_of);
  return beyond;
}

void erase_link(Project& state, const Link& link) {
  if (const auto found = std::ranges::find(state.links, link); found != state.links.end()) state.links.erase(found);
}

/// Tasks with the same number would lie on a loop if the links of both versions held at once.
std::vector<Index> loops_of_both(const Project& old, const Project& now) {
  std::vector<std::pair<Index, Index>> ends;
  for (const Project* project : {&old, &now}) {
    for (const Link& link : project->links) ends.emplace_back(link.predecessor, link.successor);
  }
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(),
                                                   now.tasks.size());
  std::vector<Index> loops(now.tasks.size());
  boost::strong_components(graph,
                           boost::make_iterator_property_map(loops.begin(), boost::get(boost::vertex_index, graph)));
  return loops;
}

}  // namespace

struct StepFinder::LinkSteps {
  std::vector<Link> added, removed;
  std::vector<std::pair<Link, Link>> changed;

  LinkSteps(const Project& old, const Project& now) {
    std::multimap<std::pair<Index, Index>, Link> gone;
    for (const Link& link : links_beyond(old.links, now.links))
      gone.emplace(std::pair(link.predecessor, link.successor), link);
    for (const Link& link : links_beyond(now.links, old.links)) {
      const auto [first, end] = gone.equal_range({link.predecessor, link.successor});
      if (first == end) {
        added.push_back(link);
        continue;
      }
      const auto same_type =
          std::find_if(first, end, [&](const auto& entry) { return entry.second.type == link.type; });
      changed.emplace_back(gone.extract(same_type == end ? first : same_type).mapped(), link);
    }
    for (const auto& entry : gone) removed.push_back(entry.second);
  }

  /// Takes out the links that belong to one of `tasks`. `turn` picks among the places of a link's two ends in that
  /// list.
  template <class Turn>
  static std::vector<std::vector<Link>> hand_out(std::vector<Link>& links, const std::vector<Index>& tasks,
                                                 const Turn& turn) {
    std::map<Index, std::size_t> places;
    for (const Index task : tasks) places.emplace(task, places.size());
    std::vector<std::vector<Link>> shares(tasks.size());
    std::erase_if(links, [&](const Link& link) {
      const auto from = places.find(link.predecessor);
      const auto to = places.find(link.successor);
      if (from == places.end() && to == places.end()) return false;
      shares[turn((from == places.end() ? to : from)->second, (to == places.end() ? from : to)->second)].push_back(
          link);
      return true;
    });
    return shares;
  }
};

Revision StepFinder::link_row(std::string_view kind, const Link& link, const std::string& text) const {
  const Task& from =
      is_present(now_.tasks[link.predecessor]) ? now_.tasks[link.predecessor] : old_.tasks[link.predecessor];
  return row(kind, link.successor, fmt::format("link from {} {}", from.label(), text));
}

/// What is new comes before what is gone, so that a task put into a chain shows its own length, and not a chain that
/// is cut and then mended.
void StepFinder::find_structure() {
  LinkSteps links(old_, now_);
  const auto remove_links = [&](const auto& is_chosen) {
    std::erase_if(links.removed, [&](const Link& link) {
      if (!is_chosen(link)) return false;
      add(link_row("link_removed", link, "removed (" + link_text(old_, old_calendars_, link) + ")"),
          [link](Project& state) { erase_link(state, link); });
      return true;
    });
  };
  if (!links.added.empty() && !links.removed.empty()) {
    const std::vector<Index> loops = loops_of_both(old_, now_);
    remove_links([&](const Link& link) { return loops[link.predecessor] == loops[link.successor]; });
  }
  find_kinds(true);
  find_added(links);
  find_moved();
  for (const Link& link : links.added) {
    add(link_row("link_added", link, "added (" + link_text(now_, new_calendars_, link) + ")"),
        [link](Project& state) { state.links.push_back(link); });
  }
  for (const auto& change : links.changed) {
    const std::string text = from_to("changed", link_text(old_, old_calendars_, change.first),
                                     link_text(now_, new_calendars_, change.second));
    add(link_row("link_changed", change.second, text), [change](Project& state) {
      erase_link(state, change.first);
      state.links.push_back(change.second);
    });
  }
  find_removed(links);
  remove_links([](const Link&) { return true; });
  find_kinds(false);
}

/// A task becomes a summary before it gets children, and anything else after it has lost them.
void StepFinder::find_kinds(bool summaries) {
  for (const Index task : common_) {
    const Task& before = old_.tasks[task];
    const Task& after = now_.tasks[task];
    const bool is_duration = before.is_activity() && after.is_activity() && before.duration != after.duration;
    if (before.kind == after.kind || after.is_summary() != summaries || is_duration) continue;
    add(row("kind", task, from_to("changed", std::string(name_of(before.kind)), std::string(name_of(after.kind)))),
        [this, task](Project& state) {
          const Task& wanted = now_.tasks[task];
          Task& changed = state.tasks[task];
          std::tie(changed.kind, changed.milestone, changed.elapsed) =
              std::tie(wanted.kind, wanted.milestone, wanted.elapsed);
          std::tie(changed.duration, changed.progress) = std::tie(wanted.duration, wanted.progress);
        });
  }
}

void StepFinder::find_added(LinkSteps& links) {
  std::vector<Index> tasks;
  const Outline outline(now_.tasks);
  std::ranges::copy_if(outline.order(), std::back_inserter(tasks),
                       [&](Index task) { return is_present(now_.tasks[task]) && !is_present(old_.tasks[task]); });
  const auto shares =
      LinkSteps::hand_out(links.added, tasks, [](std::size_t a, std::size_t b) { return std::max(a, b); });
  for (std::size_t at = 0; at < tasks.size(); ++at) {
    const Task& facts = now_.tasks[tasks[at]];
    const std::string size = facts.kind == TaskKind::task ? " of " + new_length(tasks[at], facts.duration) : "";
    add(row("task_added", tasks[at], fmt::format("new {}{}", name_of(facts.kind), size)),
        [this, task = tasks[at], own = shares[at]](Project& state) {
          state.tasks[task] = now_.tasks[task];
          state.links.insert(state.links.end(), own.begin(), own.end());
          take_costs(state, task);
        });
    for (const Link& link : shares[at]) {
      steps_.back().rows.push_back(
          link_row("link_added", link, "added with the task (" + link_text(now_, new_calendars_, link) + ")"));
    }
  }
}

/// One step, since moves made one by one could put a summary under itself.
void StepFinder::find_moved() {
  Step step{{}, [this](Project& state) {
              for (const Index task : common_) state.tasks[task].parent = now_.tasks[task].parent;
            }};
  for (const Index task : common_) {
    const auto parent = [&](const Project& project) {
      return project.tasks[task].parent == none ? "the top" : project.tasks[project.tasks[task].parent].label();
    };
    if (old_.tasks[task].parent != now_.tasks[task].parent)
      step.rows.push_back(row("moved", task, from_to("moved", parent(old_), parent(now_))));
  }
  if (!step.rows.empty()) steps_.push_back(std::move(step));
}

void StepFinder::find_removed(LinkSteps& links) {
  std::vector<Index> tasks;
  const Outline outline(old_.tasks);
  std::copy_if(outline.order().rbegin(), outline.order().rend(), std::back_inserter(tasks),
               [&](Index task) { return is_present(old_.tasks[task]) && !is_present(now_.tasks[task]); });
  const auto shares =
      LinkSteps::hand_out(links.removed, tasks, [](std::size_t a, std::size_t b) { return std::min(a, b); });
  for (std::size_t at = 0; at < tasks.size(); ++at) {
    add(row("task_removed", tasks[at], "removed"), [this, task = tasks[at], own = shares[at]](Project& state) {
      state.tasks[task] = now_.tasks[task];
      for (const Link& link : own) erase_link(state, link);
      take_costs(state, task);
    });
    for (const Link& link : shares[at]) {
      steps_.back().rows.push_back(
          link_row("link_removed", link, "removed with the task (" + link_text(old_, old_calendars_, link) + ")"));
    }
  }
}

}  // namespace ifcplan::diff
