#pragma once

#include <functional>
#include <vector>

#include "engine/forward_pass.hpp"

namespace ifcplan {

/// How late the activities of a forward pass may be. One object can run many times without allocating.
class BackwardPass {
 public:
  /// It reads `forward` as that stands at each run.
  BackwardPass(const Network& network, const ForwardPass& forward);

  /// Late dates: as late as successors' late dates, constraints and `finish` allow.
  void run(Instant finish);
  /// For callers that choose dates as they go: `place` each node after its successors, and `offer` the dates that an
  /// activity's predecessors are to see in place of its late ones.
  void place(Node node, Instant finish);
  void offer(Index task, Span dates);
  /// After `run`: the latest dates of an activity's remaining work, and what limits them.
  [[nodiscard]] Span dates(Index task) const { return late_[task].dates; }
  [[nodiscard]] Driver driver(Index task) const { return late_[task].driver; }

  /// How far each activity can slip before it moves a successor's early dates or `finish`; never negative.
  /// `keep` is told of each, successors first, and returns the dates that its predecessors are to see.
  std::vector<WorkTime> free_floats(Instant finish, const std::function<Span(Index task, WorkTime slip)>& keep);

 private:
  /// The upper bounds on a node's two ends.
  struct Limits {
    Span dates{far_future, far_future};
    Driver start_driver;
    Driver finish_driver;
    void bind(bool start, Instant bound, Driver driver);
    [[nodiscard]] bool is_open() const { return dates == Span{far_future, far_future}; }
  };
  struct Late {
    Span dates;
    Driver driver;
  };

  void pass_through_summary(Node node, bool with_constraints);
  void bind_by_edges(Node node, Limits& limits) const;
  void bind_by_constraints(Index task, Limits& limits) const;
  [[nodiscard]] Limits limits_by_successors(Index task) const;
  [[nodiscard]] Late late_of_own(Index task, Instant finish) const;
  [[nodiscard]] Late late_of_external(Index task) const;
  [[nodiscard]] WorkTime free_float(Index task, Instant finish) const;
  [[nodiscard]] Span seen_by_predecessors(Node node, bool needs_finish) const;
  [[nodiscard]] Late latest(Index task, const Limits& limits) const;
  void keep_link_clock(Index task, const Limits& limits, Span& dates) const;

  const Network* network_;
  const ForwardPass* forward_;
  std::vector<Late> late_;
  std::vector<Span> offered_;  // of activities and gates
  std::vector<Limits> roll_ups_;
};

/// The latest that a project with a `finish_by` can start.
Instant latest_start(const Network& network);

}  // namespace ifcplan
