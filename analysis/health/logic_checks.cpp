#include <fmt/core.h>

#include <algorithm>

#include "analysis/health/subject.hpp"
#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"
#include "engine/link_rule.hpp"

namespace ifcplan::health {
namespace {

/// Which ends of a task have links, its summaries' included.
struct Linked {
  bool into_start = false, into_finish = false, from_start = false, from_finish = false;

  [[nodiscard]] bool has_predecessor() const { return into_start || into_finish; }
  [[nodiscard]] bool has_successor() const { return from_start || from_finish; }
};

std::vector<Linked> linked_ends(const Subject& subject) {
  const Project& project = subject.project;
  std::vector<Linked> ends(project.tasks.size());
  for (const Link& link : project.links) {
    if (subject.network.kind(link.predecessor) == NodeKind::span ||
        subject.network.kind(link.successor) == NodeKind::span)
      continue;
    (to_start(link.type) ? ends[link.successor].into_start : ends[link.successor].into_finish) = true;
    (from_start(link.type) ? ends[link.predecessor].from_start : ends[link.predecessor].from_finish) = true;
  }
  for (const Index task : subject.network.outline().order()) {
    const Index parent = project.tasks[task].parent;
    if (parent == none) continue;
    for (const auto end : {&Linked::into_start, &Linked::into_finish, &Linked::from_start, &Linked::from_finish}) {
      ends[task].*end = ends[task].*end || ends[parent].*end;
    }
  }
  return ends;
}

std::string from_text(const Subject& subject, const Link& link) {
  return link_text(subject.project, *subject.schedule.calendars, link) + " from " +
         subject.project.tasks[link.predecessor].label();
}

template <class Offends>
void check_links(const Subject& subject, Check& check, const Offends& offends) {
  for (const Index index : subject.links) {
    const Link& link = subject.project.links[index];
    if (offends(link)) check.findings.push_back({link.successor, from_text(subject, link)});
  }
  count_findings(check, subject.links.size());
}

}  // namespace

void open_ends(const Subject& subject, Check& check) {
  const std::vector<Linked> ends = linked_ends(subject);
  const std::vector<TaskDates>& dates = subject.schedule.tasks;
  // Every project has one first and one last task. Among equals a milestone is the one.
  Index first = none;
  Index last = none;
  for (const Index task : subject.activities) {
    const bool wins_ties = subject.project.tasks[task].kind == TaskKind::milestone;
    const auto beats = [&](Instant later, Instant earlier) {
      return later > earlier || (wins_ties && later == earlier);
    };
    if (!ends[task].has_predecessor() && (first == none || beats(dates[first].start, dates[task].start))) first = task;
    if (!ends[task].has_successor() && (last == none || beats(dates[task].finish, dates[last].finish))) last = task;
  }
  for (const Index task : subject.tasks) {
    std::vector<std::string> lacks;
    if (!ends[task].has_predecessor() && task != first) lacks.emplace_back("no predecessor");
    if (!ends[task].has_successor() && task != last) lacks.emplace_back("no successor");
    if (!lacks.empty()) check.findings.push_back({task, listed(lacks)});
  }
  count_findings(check, subject.tasks.size());
}

void leads(const Subject& subject, Check& check) {
  check_links(subject, check, [](const Link& link) { return link.ratio.value_or(link.lag.hours()) < 0; });
}

void lags(const Subject& subject, Check& check) {
  check_links(subject, check, [](const Link& link) { return link.ratio.value_or(link.lag.hours()) > 0; });
}

void link_types(const Subject& subject, Check& check) {
  check_links(subject, check, [](const Link& link) { return link.type != LinkType::finish_start; });
}

void dangling_ends(const Subject& subject, Check& check) {
  const std::vector<Linked> ends = linked_ends(subject);
  for (const Index task : subject.tasks) {
    std::vector<std::string> faults;
    if (ends[task].into_finish && !ends[task].into_start && !subject.project.tasks[task].progress.actual_start) {
      faults.emplace_back("no link holds its start");
    }
    if (ends[task].from_start && !ends[task].from_finish) faults.emplace_back("no task waits for its finish");
    if (!faults.empty()) check.findings.push_back({task, listed(faults)});
  }
  count_findings(check, subject.tasks.size());
}

void out_of_sequence(const Subject& subject, Check& check) {
  const Project& project = subject.project;
  for (Index index = 0; index < project.links.size(); ++index) {
    const Link& link = project.links[index];
    const Task& task = project.tasks[link.successor];
    const TaskDates& before = subject.schedule.tasks[link.predecessor];
    const auto actual = to_start(link.type) ? task.progress.actual_start : task.progress.actual_finish;
    if (!actual || !task.is_activity() || task.external || !before.dated ||
        subject.network.kind(link.predecessor) == NodeKind::span)
      continue;
    if (task.progress.actual_finish && before.status == Status::complete) continue;  // history, which moves no date
    const Edge edge = subject.network.edge_of(index);
    if (!subject.is_later(link.successor, earliest_by_link(edge, edge.lag, {before.start, before.finish}), *actual))
      continue;
    check.findings.push_back(
        {link.successor, fmt::format("{} {}, ahead of its link {}", to_start(link.type) ? "started" : "finished",
                                     to_readable(*actual), from_text(subject, link))});
  }
  count_findings(check, project.links.size());
  if (std::ranges::none_of(project.tasks, [](const Task& task) { return task.progress.actual_start.has_value(); })) {
    check.leave_out("there is no progress");
  }
}

}  // namespace ifcplan::health
