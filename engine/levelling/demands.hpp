#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "base/lists.hpp"
#include "engine/holdings.hpp"
#include "engine/network.hpp"

namespace ifcplan::levelling {

struct Supply {
  Instant from;
  Units units = 0;
};

/// A resource that tasks may have to wait for.
struct Pool {
  Index resource = none;
  std::vector<Supply> supply;  // the first is from long_ago
  Units peak = 0;
  Index first_lane = 0;
  Index lanes = 0;
};

/// The tasks of one pool that share their working hours. Within a lane, time is a position on its calendar.
struct Lane {
  Index pool = none;
  const WorkCalendar* calendar = nullptr;
};

/// One piece of a task's need for a pool.
struct Demand {
  Index lane = none;
  Units units = 0;
  Stretch stretch;  // from where the task's remaining work starts

  /// The stretch, cut off where `work` ends. It is empty if the task ends before it begins.
  [[nodiscard]] Stretch within(WorkTime work) const { return {stretch.from, std::min(stretch.to, work)}; }
};

/// Tells which calendars have the same hours under other names.
class SameHours {
 public:
  /// The first calendar that was asked about and has these hours.
  const WorkCalendar* operator()(const WorkCalendar* calendar);

 private:
  std::vector<const WorkCalendar*> distinct_;
  std::unordered_map<const WorkCalendar*, const WorkCalendar*> known_;
};

enum class PoolsOf : std::uint8_t {
  scarce_resources,  // those that could be overloaded; a need above the peak is cut down to it
  all_resources
};

/// What the unfinished tasks need of each resource.
struct Demands {
  /// No work is placed before `earliest`.
  Demands(const Network& network, Instant earliest, PoolsOf scope = PoolsOf::scarce_resources);

  std::vector<Pool> pools;
  std::vector<Lane> lanes;
  Lists<Demand> of;  // by node, and there by stretch. Those of one node on one lane never overlap
  Diagnostics warnings;
};

}  // namespace ifcplan::levelling
