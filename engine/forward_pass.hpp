#pragma once

#include <span>
#include <vector>

#include "engine/network.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// What one pass takes in place of the project's own values. Each list is empty, or has an entry for every task.
struct PassInput {
  std::span<const WorkTime> remaining;
  std::span<const Instant> releases;  // no remaining work starts earlier
  std::span<const WorkTime> delays;   // of the tasks that have not started
  /// A latest date that beats links yields to levelling: it holds only the tasks that it held in the last pass without.
  bool levelled = false;
};

/// The earliest dates of every node. One object can run many times without allocating.
class ForwardPass {
 public:
  explicit ForwardPass(const Network& network);

  void run(const PassInput& input = {});

  /// For callers that choose delays as they go: `begin`, then `place` each node after its predecessors.
  /// A node may be placed again, with another delay, until a successor is.
  void begin(const PassInput& input);
  void place(Node node, WorkTime delay = {});

  /// Of an activity, its remaining work (its actuals once complete); of a gate, its bounds; of a roll-up, its dates.
  [[nodiscard]] Span dates(Node node) const { return nodes_[node].dates; }
  /// What a node's successors see: an actual start in place of that of the remaining work.
  [[nodiscard]] Span offered(Node node) const { return {nodes_[node].first_start, nodes_[node].dates.finish}; }
  [[nodiscard]] Driver driver(Node node) const { return nodes_[node].driver; }
  /// The remaining work as this pass placed it.
  [[nodiscard]] WorkTime work(Index task) const { return nodes_[task].work; }
  /// The lag of an edge from `predecessor`, with a ratio applied to its duration in this pass.
  [[nodiscard]] WorkTime lag(const Edge& edge, Node predecessor) const {
    return edge.has_ratio ? ratio_lag(edge, predecessor) : edge.lag;
  }
  /// The earliest that a link from `predecessor` lets its successor's end be.
  [[nodiscard]] Instant earliest(const Edge& edge, Node predecessor) const;
  /// Where links run from in place of a node's actual dates, under the rules that have it; otherwise long_ago.
  /// For work under way it is the start of the rest, for completed work the date that its own links give.
  [[nodiscard]] Instant relay(Node node) const { return nodes_[node].relay; }
  /// The lag, less what the time since the predecessor's actual date has used up if the link runs from its relay.
  [[nodiscard]] WorkTime lag_left(const Edge& edge, Node predecessor) const;
  /// The position at which an unstarted task could start if there were no data date.
  [[nodiscard]] WorkTime position_without_data_date(Index task) const;
  /// Whether links into the task still bind it.
  [[nodiscard]] bool obeys_links(Index task) const;
  /// Whether a latest date put the task earlier than its links allow.
  [[nodiscard]] bool is_overridden(Index task) const { return overridden_[task]; }
  /// The latest finish of the project's own activities, after `run`.
  [[nodiscard]] Instant finish() const { return finish_; }

  /// Moves an activity that nothing after it feels.
  void shift(Index task, Span dates, Driver driver);

 private:
  friend class RepeatedPass;
  struct Placed {
    Span dates;
    Instant first_start;
    WorkTime work;
    Driver driver;
    Driver finish_driver;  // of a gate
    Instant relay = long_ago;
  };
  struct Bounds;

  /// Places a node with its delay, and counts it towards the finish.
  void advance(Node node);
  /// In place of `advance`, for an unstarted activity whose dates the caller has found.
  void take(Index task, Span dates, WorkTime work) {
    Placed& placed = nodes_[task];
    placed.dates = dates;
    placed.first_start = dates.start;
    placed.work = work;
  }
  /// `finish` is the latest of the dates given to `take`.
  void end(Instant finish);

  [[nodiscard]] WorkTime ratio_lag(const Edge& edge, Node predecessor) const;
  void bind_by_edges(Node node, Bounds& bounds) const;
  void bind_by_constraints(Index task, Bounds& bounds) const;
  void place_gate(Node node);
  void place_roll_up(Node node);
  [[nodiscard]] bool runs_from_relay(const Edge& edge, Node predecessor) const;
  [[nodiscard]] Bounds bounds_of_unstarted(Index task, Instant floor) const;
  [[nodiscard]] Bounds bounds_of_started(Index task) const;
  void place_complete(Index task);
  void place_activity(Index task, WorkTime delay);
  void place_work(Index task, const Bounds& bounds, WorkTime delay);
  void apply_overriding_constraints(Index task, WorkTime delay);

  const Network* network_;
  PassInput input_;
  Driver floor_driver_;
  Instant finish_;
  std::vector<Placed> nodes_;
  std::vector<bool> overridden_;
};

}  // namespace ifcplan
