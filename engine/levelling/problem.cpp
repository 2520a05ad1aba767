#include "engine/levelling/problem.hpp"

#include <algorithm>

#include "engine/constraint_rule.hpp"
#include "model/levelling.hpp"

namespace ifcplan::levelling {
namespace {

std::vector<Instant> early_starts(const Schedule& schedule) {
  std::vector<Instant> starts;
  starts.reserve(schedule.tasks.size());
  for (const TaskDates& dates : schedule.tasks) starts.push_back(dates.early_start);
  return starts;
}

Instant earliest_work(const Network& network, const Schedule& schedule) {
  Instant earliest = network.floor();
  for (Index task = 0; task < schedule.tasks.size(); ++task) {
    if (network.kind(task) != NodeKind::activity || schedule.tasks[task].status == Status::complete) continue;
    earliest = std::min(earliest, schedule.tasks[task].early_start);
  }
  return earliest;
}

template <class Test>
bool has_constraint(const Task& task, Test test) {
  return std::ranges::any_of(
      task.constraints, [&](const Constraint& constraint) { return !constraint.advisory && test(constraint.kind); });
}

/// Unstarted, on dates that neither links nor delays move.
bool is_fixed(const Network& network, Node node) {
  if (network.kind(node) != NodeKind::activity || network.activity(node).plain) return false;
  const Task& task = network.project().tasks[node];
  return network.activity(node).status == Status::not_started && (task.held || has_constraint(task, is_mandatory));
}

/// A delay would shorten a task that has an expected finish, so it takes none.
bool takes_delay(const Network& network, Index task) {
  return network.activity(task).status == Status::not_started && !is_fixed(network, task) &&
         !has_expected_finish(network, task);
}

bool follows_links(const Problem& problem, Node node) {
  if (problem.network.kind(node) != NodeKind::activity) return true;
  if (problem.network.activity(node).status == Status::complete) return problem.early.relay(node) != long_ago;
  return !is_fixed(problem.network, node) && !problem.early.is_overridden(node) && problem.early.obeys_links(node);
}

/// From a node's own constraints, and from its links to tasks that cannot give way.
void add_dues(Problem& problem, Node node) {
  const Network& network = problem.network;
  const Span early = problem.early.dates(node);
  const auto add = [&](bool of_start, Instant date) {
    if (of_start && problem.early.offered(node).start != early.start) return;
    problem.dues.push_back({node, of_start, std::max(date, of_start ? early.start : early.finish)});
  };
  if (network.kind(node) == NodeKind::gate || network.activity(network.task_of(node)).status == Status::complete)
    return;
  for (const Constraint& constraint : network.project().tasks[network.task_of(node)].constraints) {
    if (!constraint.advisory && binds_late(constraint.kind)) add(on_start(constraint.kind), constraint.date);
  }
  for (const Edge& edge : network.out_of(node)) {
    if (edge.link == none || !is_fixed(network, edge.other)) continue;
    add(from_start(edge.type), latest_by_link(edge, problem.early.lag(edge, node), problem.early.dates(edge.other)));
  }
}

void sort_nodes(Problem& problem) {
  const Network& network = problem.network;
  std::vector<bool> moves(network.node_count());
  for (const Node node : network.order()) {
    problem.can_wait[node] = !problem.demands.of[node].empty() && takes_delay(network, node);
    moves[node] = problem.can_wait[node] ||
                  (follows_links(problem, node) &&
                   std::ranges::any_of(network.into(node), [&](const Edge& edge) { return moves[edge.other]; }));
    if (moves[node]) add_dues(problem, node);
  }
  std::vector<bool> matters(network.node_count());
  for (const Due& due : problem.dues) matters[due.node] = true;
  for (auto node = network.order().rbegin(); node != network.order().rend(); ++node) {
    matters[*node] = moves[*node] && (matters[*node] || !problem.demands.of[*node].empty() ||
                                      std::ranges::any_of(network.out_of(*node),
                                                          [&](const Edge& edge) { return matters[edge.other]; }));
  }
  for (const Node node : network.order()) {
    if (matters[node]) problem.job_of[node] = problem.size();
    (matters[node] ? problem.nodes : moves[node] ? problem.followers : problem.settled).push_back(node);
  }
}

void add_jobs(const Problem& problem, std::span<const Edge> edges, Lists<Job>& lists) {
  for (const Edge& edge : edges) {
    if (problem.job_of[edge.other] != none) lists.add(problem.job_of[edge.other]);
  }
  lists.close();
}

}  // namespace

bool has_expected_finish(const Network& network, Node node) {
  if (network.kind(node) != NodeKind::activity || network.activity(node).plain) return false;
  const Task& task = network.project().tasks[node];
  return task.kind == TaskKind::task && network.activity(node).status != Status::complete &&
         has_constraint(task, [](ConstraintKind kind) { return kind == ConstraintKind::expected_finish; });
}

Problem::Problem(const Network& logic, PoolsOf scope)
    : network(logic),
      unlevelled(schedule(logic, LevelledOrder{})),
      releases(early_starts(unlevelled)),
      early(logic),
      earliest(earliest_work(logic, unlevelled)),
      demands(logic, earliest, scope),
      job_of(logic.node_count(), none),
      can_wait(logic.node_count()) {
  early.run();
  early.run({.releases = releases, .levelled = true});
  const auto differs = [&](const Lane& lane) { return lane.calendar != demands.lanes.front().calendar; };
  if (!demands.lanes.empty() && std::ranges::none_of(demands.lanes, differs))
    common_calendar = demands.lanes.front().calendar;
  sort_nodes(*this);
  for (const Node node : nodes) {
    add_jobs(*this, network.into(node), predecessors);
    add_jobs(*this, network.out_of(node), successors);
  }
  for (Index task = 0; task < releases.size(); ++task) {
    if (network.kind(task) == NodeKind::activity && !network.project().tasks[task].external) {
      own_activities.push_back(task);
    }
  }
}

WorkTime Problem::lateness(const ForwardPass& pass) const {
  WorkTime total;
  for (const Due& due : dues) {
    const Instant date = due.of_start ? pass.dates(due.node).start : pass.dates(due.node).finish;
    if (date > due.date) total += calendar(due.node).work_between(due.date, date);
  }
  return total;
}

Instant Problem::finish(const ForwardPass& pass) const {
  Instant latest = long_ago;
  for (const Index task : own_activities) latest = std::max(latest, pass.dates(task).finish);
  return own_activities.empty() ? network.floor() : latest;
}

std::vector<WorkTime> Problem::delays_for(const std::vector<Instant>& starts) const {
  std::vector<WorkTime> delays(releases.size());
  ForwardPass pass = early;
  for (const Node node : nodes) {
    pass.place(node);
    if (!can_wait[node] || starts[node] <= pass.dates(node).start) continue;
    delays[node] = calendar(node).work_between(pass.dates(node).start, starts[node]);
    pass.place(node, delays[node]);
  }
  return delays;
}

}  // namespace ifcplan::levelling
