#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/risk/model.hpp"
#include "base/random.hpp"
#include "engine/levelling/fixed_order.hpp"
#include "engine/repeated_pass.hpp"

namespace ifcplan::risk {

class BadDays;

/// What a source came to in one iteration.
struct Reading {
  float value = 0;
  /// The share of its draws that lie below; 0 or 1 for an event.
  float rank = 0;
};

/// Plays the project through once. One object serves one thread.
class Trial {
 public:
  Trial(const Model& model, const Schedule& plan, const RiskOptions& options);

  /// The outcome depends on the seed and `iteration` alone.
  void run(std::int64_t iteration);

  [[nodiscard]] Instant finish() const { return finish_; }
  [[nodiscard]] Instant finish_of(Index task) const { return pass().dates(task).finish; }
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] const std::vector<Reading>& readings() const { return readings_; }
  /// The tasks that drive the finish through links or through waits for resources.
  [[nodiscard]] std::vector<Index> critical_tasks() const;

 private:
  [[nodiscard]] const ForwardPass& pass() const { return levelled_ ? levelled_->levelled().pass() : forward_; }
  [[nodiscard]] PassInput input() const { return {.remaining = remaining_, .delays = delays_}; }
  void draw(Random& random);
  double rank_of(const Draw& draw, Random& random) const;
  /// Zero if its event has not happened.
  double value_of(const Draw& draw, double rank);
  /// Gives what it adds to the cost.
  double apply(const Draw& draw, double value);
  void place();
  void lose_days(const BadDays& bad_days);
  void lose_days_of(Index task, const BadDays& bad_days);
  [[nodiscard]] double cost_of_spans();

  const Model* model_;
  const Schedule* plan_;
  const RiskOptions* options_;
  ForwardPass forward_;
  std::optional<RepeatedPass> repeated_;  // one of these two
  std::unique_ptr<FixedOrderPass> levelled_;
  std::vector<Index> priced_spans_;  // summaries and levels of effort that cost by the hour
  std::vector<TaskDates> dates_;
  double planned_span_cost_ = 0;
  std::vector<WorkTime> planned_remaining_;

  std::vector<WorkTime> remaining_, delays_, lost_;
  std::vector<double> factors_;
  std::vector<double> drawn_;  // by draw: its rank, and then its value
  std::vector<Reading> readings_;
  Instant finish_;
  double cost_ = 0;
};

}  // namespace ifcplan::risk
