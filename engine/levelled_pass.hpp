#pragma once

#include <vector>

#include "engine/forward_pass.hpp"
#include "engine/resource_order.hpp"
#include "model/levelling.hpp"

namespace ifcplan {

/// The forward pass of a levelled plan: each task starts when its logic, its resource links and its levelled start all
/// allow. Another tool's delay comes on top. One object serves one thread, and can run many times.
class LevelledPass {
 public:
  /// Of `logic`, only the early dates are read.
  LevelledPass(const Network& network, const LevelledOrder& stored, const std::vector<TaskDates>& logic);
  /// With the project's own levelling. `plan` is its schedule.
  LevelledPass(const Network& network, const Schedule& plan);

  /// Gives the finish. Each list is empty, or has an entry for every task; `delays` come on top of all else.
  Instant run(std::span<const WorkTime> remaining = {}, std::span<const WorkTime> delays = {});
  /// For callers that choose as they go: `begin`, then `place` each node in `order`, perhaps several times.
  /// That is one round.
  void begin(std::span<const WorkTime> remaining);
  void place(Node node, WorkTime delay = {});
  void set_levelled_start(Index task, Instant start) { starts_[task] = start; }

  /// How often a pass goes through the order. Each link against the order can take one more round to be felt.
  [[nodiscard]] Index rounds() const;
  [[nodiscard]] const ResourceOrder& resources() const { return resources_; }
  /// Its `finish()` is not set.
  [[nodiscard]] const ForwardPass& pass() const { return pass_; }
  [[nodiscard]] Instant finish() const;
  /// How long a task starts after the time that its predecessors allow, and why.
  [[nodiscard]] WorkTime delay(Index task) const { return placed_[task].wait + placed_[task].on_top; }
  [[nodiscard]] Driver delay_driver(Index task) const { return placed_[task].driver; }
  /// The part of that which a slip of a predecessor does not use up.
  [[nodiscard]] WorkTime delay_on_top(Index task) const { return placed_[task].on_top; }
  /// Of one of the resource order's own handovers.
  [[nodiscard]] ResourceWait wait_of(const Handover& handover) const;
  /// The unfinished tasks that drive `finish` through links and resource links.
  [[nodiscard]] std::vector<Index> driving_tasks(Instant finish) const;

 private:
  struct Placed {
    WorkTime allowed;  // the position that logic gives
    WorkTime wait, on_top;
    Driver driver;
    bool is_fixed = false;  // it had to wait, and could not
  };

  /// Gives whether every resource link holds in the end.
  bool settle(std::span<const WorkTime> remaining, std::span<const WorkTime> delays);
  [[nodiscard]] bool loops_can_hold();
  [[nodiscard]] Instant release_of(const Holding& holding) const;
  [[nodiscard]] WorkTime position_for(const Handover& handover, Instant release) const;

  const Network* network_;
  ResourceOrder resources_;
  std::vector<Instant> starts_, releases_;
  std::vector<WorkTime> stored_delays_;
  ForwardPass pass_;
  std::vector<Placed> placed_;
};

/// What is left of a holding, at the dates of a pass. Its start is not before its finish if nothing is.
Span span_of(const Network& network, const ForwardPass& pass, const Holding& holding);

}  // namespace ifcplan
