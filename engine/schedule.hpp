#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/calendars.hpp"
#include "model/diagnostics.hpp"

namespace ifcplan {

enum class Cause : std::uint8_t {
  project_start,
  project_finish,  // of a late date
  data_date,
  actual,
  link,        // `index` is the link, which may be on a summary above the task
  constraint,  // `index` is the task that has it, this one or a summary above; `slot` its place among the constraints
  anchor,
  held,
  as_late_as_possible,
  roll_up,        // `index` is the task below that gives the summary its finish
  resource_link,  // `index` is its place in Schedule::resource_links
  levelled_start,
  levelling_delay  // another tool's
};

/// What set a date, recorded by the pass that set it.
struct Driver {
  Cause cause = Cause::project_start;
  std::uint16_t slot = 0;
  Index index = none;
};

struct TaskDates {
  Instant start, finish;                                       // as levelled; actual where there are actuals
  Instant early_start, early_finish, late_start, late_finish;  // by logic alone, of the remaining work
  WorkTime duration;                                           // as planned; of a summary or span, from its dates
  std::optional<WorkTime> total_float, free_float;             // none once complete
  /// Where the remaining work starts, as levelled. It equals `start` until the task has started.
  Instant resume;
  WorkTime levelling_delay;  // how long it waits after the start that its levelled predecessors allow
  /// What people are shown. In a levelled plan, the slip that moves neither the finish nor misses a latest date.
  /// Otherwise the total float.
  std::optional<WorkTime> shown_float;
  Driver driver;        // of `resume`, before any levelling delay
  Driver delay_driver;  // of the levelling delay, if there is one
  Driver late_driver;   // what limits the total float
  Driver float_driver;  // what limits the float that is shown
  Status status = Status::not_started;
  bool dated = true;  // false for a summary with nothing under it
  bool critical = false;
  bool on_longest_path = false;  // by logic alone
  bool drives_finish = false;    // through links and resource links
  bool shown_critical = false;   // red: see ShownCritical
};

/// A constraint that the schedule does not meet.
struct Breach {
  Index task = none;
  Constraint constraint;
  WorkTime by;
};

/// A resource link that binds now, after progress and changes.
struct ResourceWait {
  Index predecessor = none;
  Index successor = none;
  Index resource = none;
  Instant release;
  WorkTime length;          // from the start that the successor's logic allows; negative if the resource is free sooner
  bool is_driving = false;  // nothing holds the successor for longer
};

struct Schedule {
  Instant start, finish;  // as levelled
  Instant early_finish;   // by logic alone
  std::vector<TaskDates> tasks;
  bool is_levelled = false;
  std::vector<ResourceWait> resource_links;  // in the order of their successors
  std::vector<Breach> breaches;
  bool misses_finish_by = false;
  std::shared_ptr<const Calendars> calendars;
  Diagnostics warnings;
};

class Network;
struct LevelledOrder;

/// Dates, floats and the longest path, keeping the project's levelling.
Schedule schedule(const Project& project);
Schedule schedule(const Network& network);
/// The same with other levelling, or with none.
Schedule schedule(const Network& network, const LevelledOrder& order);
/// From the forward pass alone, so without levelling or "as late as possible". Late dates and floats mean
/// nothing.
Schedule early_schedule(const Network& network);

}  // namespace ifcplan
