#pragma once

#include "base/workers.hpp"
#include "engine/levelling/budget.hpp"
#include "engine/levelling/moves.hpp"
#include "engine/levelling/orders.hpp"
#include "engine/levelling/population.hpp"

namespace ifcplan::levelling {

/// A genetic search over orders. Every child is pushed late and then early again, which closes the gaps that crossing
/// leaves. Each child draws from a random stream of its own, so threads change nothing but the speed.
class Search {
 public:
  /// `rules` are the keys of priority_rules.
  Search(const Problem& problem, std::unique_ptr<Placer> placer, const LevellingOptions& options, Budget& budget,
         Workers& workers, std::vector<Keys> rules);

  /// The orders become the first members of the population, and `best` is the one to beat.
  void start_from(std::vector<Order> orders, const Order& best);
  /// Until `share` of the budget is spent, or a schedule is as good as `goal`.
  void evolve(double share, Score goal);
  /// Among schedules as good as the best, looks for one in which tasks of higher priority go earlier.
  void favour_priorities();

  /// The best order, and then its jobs by their starts. Where the placer rounds, the engine may find earlier room for
  /// one job of the first that then blocks another; in the second it starts each no later than the placer did.
  [[nodiscard]] std::vector<Order> best_orders();
  [[nodiscard]] Score best_score() const { return best_.score; }

 private:
  /// One thread's tools.
  struct alignas(64) WorkerState {
    std::unique_ptr<Placer> placer;
    Moves moves;
    Order spare;
    std::int64_t passes = 0;
  };
  using Maker = std::function<void(WorkerState& state, Index item, Random& random, Plan& plan)>;

  /// Fills `batch_` in parallel. A plan that time did not allow is left with no order.
  void make_batch(Index count, double share, const Maker& make);
  /// Sets the score and the late order from the early one.
  void place(WorkerState& state, Plan& plan) const;
  /// Sets the whole plan from its late order.
  void justify(WorkerState& state, Plan& plan, Tick horizon) const;
  void place_and_justify(WorkerState& state, Plan& plan) const;
  void breed(WorkerState& state, Random& random, Plan& child) const;
  /// Gives how far apart the first plans are on average.
  double found_population(Index size, double share);

  const Problem& problem_;
  std::uint64_t seed_;
  Budget& budget_;
  Workers& workers_;
  std::vector<WorkerState> states_;
  std::vector<Index> forced_ranks_;  // empty unless priorities come first
  std::vector<Keys> rules_;
  std::vector<Order> first_orders_;
  std::vector<Plan> batch_;
  std::uint64_t made_ = 0;
  Population population_;
  Plan best_;
};

}  // namespace ifcplan::levelling
