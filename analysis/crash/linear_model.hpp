#pragma once

#include <string>
#include <vector>

#include "analysis/crash/shortcuts.hpp"
#include "analysis/crash/tension.hpp"

namespace ifcplan::crashing {

/// A schedule as events and arcs, timed in the working seconds of the calendar that most tasks have. Lengths are
/// measured off a pass of the engine, so what runs on other calendars is right at first and only near it afterwards.
class LinearModel {
 public:
  /// `normal` has just run with no savings.
  LinearModel(const Network& network, const Rehearsal& normal, const std::vector<Shortcut>& shortcuts);

  [[nodiscard]] const WorkCalendar& axis() const { return *axis_; }
  /// What it only approximates. If nothing, then no plan is cheaper than its own.
  [[nodiscard]] const std::string& doubt() const { return doubt_; }
  [[nodiscard]] Tension tension() const { return {arcs_, times_}; }
  [[nodiscard]] Savings savings_of(const Tension& tension) const;

 private:
  static Index start_of(Node node) { return 2 * node + 2; }
  static Index finish_of(Node node) { return 2 * node + 3; }
  static Index end_of(Node node, bool start) { return start ? start_of(node) : finish_of(node); }
  [[nodiscard]] std::int64_t position(Instant time) const { return axis_->position(time).seconds; }
  [[nodiscard]] bool is_on_axis(const WorkCalendar* calendar) const;
  [[nodiscard]] bool is_pinned(Index task) const;

  void choose_axis();
  void time_events();
  void add(Index from, Index to, std::int64_t length);
  void add_bound(Index event, Instant date);
  void add_activity(Index task);
  void add_constraints(Index task);
  void add_edges(Node node);
  void add_link(Node node, const Edge& edge);
  void add_durations();
  void add_levelling();

  const Network* network_;
  const ForwardPass* normal_;
  const LevelledPass* levelled_;  // or null
  const std::vector<Shortcut>* shortcuts_;
  const WorkCalendar* axis_ = nullptr;
  std::string doubt_;
  std::vector<Arc> arcs_;
  std::vector<std::int64_t> times_;
  std::vector<std::int64_t> reach_;  // of each shortcut, on the axis
};

}  // namespace ifcplan::crashing
