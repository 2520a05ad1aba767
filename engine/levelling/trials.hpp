#pragma once

#include "base/workers.hpp"
#include "engine/levelling/budget.hpp"
#include "engine/levelling/calendar_placer.hpp"

namespace ifcplan::levelling {

/// The orders that the engine's own passes have placed. The best of them is the result of levelling, so whatever the
/// search rounds, the dates are valid and no worse than those that it started from.
class Trials {
 public:
  Trials(const Problem& problem, Workers& workers)
      : problem_(&problem), workers_(&workers), placers_(workers.count()) {}

  /// Places the first order whatever the budget says, and the others while there is time. Those that there was none
  /// for are left empty. Of equal schedules the first is kept, and that of a later call before it.
  std::vector<Score> run(std::vector<Order>& orders, const Budget& budget);

  [[nodiscard]] Score score() const { return score_; }
  [[nodiscard]] const Order& order() const { return order_; }
  /// By task: how long it waits for resources.
  [[nodiscard]] const std::vector<WorkTime>& waits() const { return waits_; }

 private:
  const Problem* problem_;
  Workers* workers_;
  std::vector<std::unique_ptr<CalendarPlacer>> placers_;  // by worker, made when first needed
  Score score_ = no_score;
  Order order_;
  std::vector<WorkTime> waits_;
};

}  // namespace ifcplan::levelling
