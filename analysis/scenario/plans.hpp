#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "analysis/scenario/study.hpp"
#include "engine/levelling/level.hpp"

namespace ifcplan {

/// A scenario carried out: the project holds its changes, its levelling and its overtime.
struct Plan {
  Project project;
  Schedule schedule;
  Diagnostics notes;  // of applying the changes and of levelling, which scheduling the project again would not give
  std::vector<Index> overloaded;  // of a levelled plan, the resources that are not within capacity, in order
};

/// A scenario whose changes apply, but which has no schedule, such as one whose links form a loop.
struct Unschedulable {
  std::string cause;
};

/// The plans of a study.
///
/// A search can be luckier in one scenario than in another, and that must not pass for an effect. So levelled scenarios
/// try each other's schedules until none gains by it, and the plan of each depends on the whole study.
class Plans {
 public:
  /// Throws InputError if the base cannot be scheduled, and before any search for a change that cannot apply.
  /// With `only`, other scenarios are left alone where they cannot matter to it. The study must outlive this.
  Plans(const Study& study, Project project, LevellingOptions options, Index only = none);

  [[nodiscard]] const Study& study() const { return *study_; }
  [[nodiscard]] const Plan& base() const { return base_; }
  [[nodiscard]] unsigned threads() const { return options_.threads; }
  /// Throws InputError for a change that cannot apply. Safe to call from several threads.
  /// See changed_project for `spare`.
  [[nodiscard]] std::variant<Plan, Unschedulable> of(Index scenario, Project spare = {}) const;
  /// Whether the scenario changes only prices, and is levelled as the base is.
  [[nodiscard]] bool has_base_dates(Index scenario) const;
  /// The place in the base of a scenario's task, or none for one that it added.
  [[nodiscard]] Index in_base(const Project& project, Index task) const;

 private:
  /// A levelled schedule, in a form that another scenario can try.
  struct Order {
    Instant finish;
    LevelledOrder levelled;
    std::vector<Instant> starts;           // by place in the base
    std::map<std::string, Instant> added;  // by key
    Diagnostics warnings;
    std::vector<Index> overloaded;
  };
  using Orders = std::vector<std::optional<Order>>;

  void level_all();
  void adopt_base();
  void search(const std::vector<Index>& scenarios);
  void exchange(const std::vector<Index>& scenarios);
  [[nodiscard]] std::optional<Order> levelled(Index scenario, const std::vector<Index>& candidates, bool searches,
                                              unsigned threads) const;
  [[nodiscard]] Order order_of(const Project& project, Levelling levelling) const;
  [[nodiscard]] std::vector<Instant> starts_by(const Order& order, const Project& project) const;

  const Study* study_;
  Project project_;
  LevellingOptions options_;
  std::unordered_map<std::string, Index> by_key_;
  Plan base_;
  Orders orders_;
};

}  // namespace ifcplan
