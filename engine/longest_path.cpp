#include "engine/longest_path.hpp"

#include <utility>

#include "engine/link_rule.hpp"

namespace ifcplan {
namespace {

/// Follows driving edges back from the finish. A summary's nodes are reached at one end or the other.
class Tracer {
 public:
  Tracer(const Network& network, const ForwardPass& forward, const Waits& waits)
      : network_(network), forward_(forward), waits_(waits), reached_(network.node_count()) {}

  std::vector<Index> trace(Instant finish) {
    std::vector<Index> on_path;
    for (Index task = 0, count = count_of(network_.project().tasks); task < count; ++task) {
      if (forward_.dates(task).finish == finish && network_.kind(task) == NodeKind::activity) reach(task, false);
    }
    while (!pending_.empty()) {
      const Node node = pending_.back();
      pending_.pop_back();
      if (network_.kind(node) == NodeKind::gate) {
        follow_bounds(node, reached_[node]);
      } else if (network_.kind(node) != NodeKind::activity) {
        follow_children(node);
      } else if (!network_.activity(node).external) {
        if (follow_activity(node)) on_path.push_back(node);
      }
    }
    return on_path;
  }

 private:
  struct Ends {
    bool start = false;
    bool finish = false;
    bool& at(bool is_start) { return is_start ? start : finish; }
  };

  void reach(Node node, bool start) {
    // An activity is followed at both ends at once.
    const bool end = start && network_.kind(node) != NodeKind::activity;
    if (!std::exchange(reached_[node].at(end), true)) pending_.push_back(node);
  }

  /// Gives whether the task itself is on the path.
  bool follow_activity(Index task) {
    if (network_.activity(task).status == Status::complete) {
      follow_relay(task);
      return false;
    }
    if (forward_.obeys_links(task)) follow_bounds(task, {true, true});
    if (waits_.waited_for) {
      holders_.clear();
      waits_.waited_for(task, holders_);
      for (const Index other : holders_) reach(other, false);
    }
    return true;
  }

  [[nodiscard]] bool drives(Instant bound, Node node, bool start) const {
    if (bound == long_ago) return false;
    const Span dates = forward_.dates(node);
    const WorkTime delay = waits_.delay ? waits_.delay(node) : WorkTime{};
    return network_.activity(node).calendar->work_between(bound, start ? dates.start : dates.finish) <= delay;
  }

  void follow_bounds(Node node, Ends ends) {
    for (const Edge& edge : network_.into(node)) {
      const Span before = forward_.offered(edge.other);
      if (edge.link == none) {
        if (ends.start && drives(before.start, node, true)) reach(edge.other, true);
        if (ends.finish && drives(before.finish, node, false)) reach(edge.other, false);
      } else if (ends.at(to_start(edge.type)) &&
                 drives(forward_.earliest(edge, edge.other), node, to_start(edge.type))) {
        reach(edge.other, from_start(edge.type));
      }
    }
  }

  /// Completed work is on no path, but the path goes on through it to the links that it hands on.
  void follow_relay(Node node) {
    for (const Edge& edge : network_.into(node)) {
      if (edge.link != none && forward_.earliest(edge, edge.other) == forward_.relay(node)) {
        reach(edge.other, from_start(edge.type));
      }
    }
  }

  void follow_children(Node node) {
    const Span dates = forward_.dates(node);
    for (const Edge& edge : network_.into(node)) {
      const Span child = forward_.offered(edge.other);
      if (reached_[node].start && child.start == dates.start) reach(edge.other, true);
      if (reached_[node].finish && child.finish == dates.finish) reach(edge.other, false);
    }
  }

  const Network& network_;
  const ForwardPass& forward_;
  const Waits& waits_;
  std::vector<Ends> reached_;
  std::vector<Node> pending_;
  std::vector<Index> holders_;
};

}  // namespace

std::vector<bool> longest_path(const Network& network, const ForwardPass& forward) {
  std::vector<bool> on_path(network.project().tasks.size());
  for (const Index task : driving_tasks(network, forward, forward.finish(), {})) on_path[task] = true;
  return on_path;
}

std::vector<Index> driving_tasks(const Network& network, const ForwardPass& forward, Instant finish,
                                 const Waits& waits) {
  return Tracer(network, forward, waits).trace(finish);
}

void extend_longest_path(const Network& network, std::vector<TaskDates>& dates) {
  for (const Index index : network.span_links()) {
    const Link& link = network.project().links[index];
    TaskDates& span = dates[link.predecessor];
    const TaskDates& next = dates[link.successor];
    if (network.kind(link.predecessor) != NodeKind::span || !next.on_longest_path || span.status == Status::complete)
      continue;
    const Edge edge = network.edge_of(index);
    const Instant bound = earliest_by_link(edge, edge.lag, {span.early_start, span.early_finish});
    const Instant end = to_start(link.type) ? next.early_start : next.early_finish;
    if (network.activity(link.successor).calendar->work_between(bound, end) <= WorkTime{}) span.on_longest_path = true;
  }
}

}  // namespace ifcplan
