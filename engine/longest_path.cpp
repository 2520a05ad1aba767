#include "engine/longest_path.hpp"

#include "engine/link_rule.hpp"

namespace ifcplan {
namespace {

/// Follows driving edges back from the finish. A summary's nodes are reached at one end or the other.
class Tracer {
 public:
  Tracer(const Network& network, const ForwardPass& forward)
      : network_(network), forward_(forward), reached_(network.node_count()) {}

  std::vector<bool> trace() {
    std::vector<bool> on_path(network_.project().tasks.size());
    for (auto node = network_.order().rbegin(); node != network_.order().rend(); ++node) {
      const bool is_reached = reached_[*node].start || reached_[*node].finish;
      if (network_.kind(*node) == NodeKind::activity) {
        if (!is_reached && forward_.dates(*node).finish != forward_.finish()) continue;
        if (network_.project().tasks[*node].external) continue;
        if (network_.activity(*node).status == Status::complete) {
          follow_relay(*node);
          continue;
        }
        on_path[*node] = true;
        if (forward_.obeys_links(*node)) follow_bounds(*node, {true, true});
      } else if (is_reached && network_.kind(*node) == NodeKind::gate) {
        follow_bounds(*node, reached_[*node]);
      } else if (is_reached) {
        follow_children(*node);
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

  [[nodiscard]] bool drives(Instant bound, Node node, bool start) const {
    if (bound == long_ago) return false;
    const Span dates = forward_.dates(node);
    return network_.activity(node).calendar->work_between(bound, start ? dates.start : dates.finish) <= WorkTime{};
  }

  void follow_bounds(Node node, Ends ends) {
    for (const Edge& edge : network_.into(node)) {
      const Span before = forward_.offered(edge.other);
      if (edge.link == none) {
        if (ends.start && drives(before.start, node, true)) reached_[edge.other].start = true;
        if (ends.finish && drives(before.finish, node, false)) reached_[edge.other].finish = true;
      } else if (ends.at(to_start(edge.type)) &&
                 drives(forward_.earliest(edge, edge.other), node, to_start(edge.type))) {
        reached_[edge.other].at(from_start(edge.type)) = true;
      }
    }
  }

  /// Completed work is on no path, but the path goes on through it to the links that it hands on.
  void follow_relay(Node node) {
    for (const Edge& edge : network_.into(node)) {
      if (edge.link != none && forward_.earliest(edge, edge.other) == forward_.relay(node)) {
        reached_[edge.other].at(from_start(edge.type)) = true;
      }
    }
  }

  void follow_children(Node node) {
    const Span dates = forward_.dates(node);
    for (const Edge& edge : network_.into(node)) {
      const Span child = forward_.offered(edge.other);
      if (reached_[node].start && child.start == dates.start) reached_[edge.other].start = true;
      if (reached_[node].finish && child.finish == dates.finish) reached_[edge.other].finish = true;
    }
  }

  const Network& network_;
  const ForwardPass& forward_;
  std::vector<Ends> reached_;
};

}  // namespace

std::vector<bool> longest_path(const Network& network, const ForwardPass& forward) {
  return Tracer(network, forward).trace();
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
