#pragma once

#include "engine/backward_pass.hpp"
#include "engine/levelling/placer.hpp"

namespace ifcplan::levelling {

/// What the settled tasks hold.
Bookings settled_bookings(const Problem& problem, Direction direction);

/// Places jobs with the engine's own passes, so it serves any project, and its dates are the ones that count.
class CalendarPlacer : public Placer {
 public:
  explicit CalendarPlacer(const Problem& problem);
  [[nodiscard]] std::unique_ptr<Placer> another() const override;

  Score place_early(const Order& order) override;
  void place_late(const Order& order, Tick horizon) override;
  [[nodiscard]] Instant start(Job job) const override { return forward_.dates(problem_->nodes[job]).start; }
  [[nodiscard]] double cost(Instant finish) const override;

  /// Unlike place_early, it throws TimeError if a calendar runs out.
  Score place_forward(const Order& order);
  /// By task: how long each waited for resources in the last forward pass.
  [[nodiscard]] const std::vector<WorkTime>& waits() const { return waits_; }

 private:
  /// False if there is no room for it.
  bool place_user(Index task);
  void place_backward(const Order& order, Instant horizon);

  ForwardPass forward_;
  BackwardPass backward_;
  std::vector<WorkTime> waits_;
  Bookings settled_forward_, settled_backward_, bookings_;
};

/// Readies a late pass that takes the jobs one by one: it sees the settled tasks, and has placed the followers.
void begin_late_pass(const Problem& problem, BackwardPass& pass, Instant finish);

}  // namespace ifcplan::levelling
