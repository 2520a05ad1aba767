#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "calendar/period.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Units of a resource in whole steps, so that sums are exact. Thirds, sevenths, sixteenths and thousandths are whole.
using Units = std::int64_t;
inline constexpr Units one_unit = 126'000;
/// Needs round down and capacities up, so rounding never makes an overload.
Units needed_units(double units);
Units available_units(double units);

/// Whether the assignment holds its resource while the task works. Summaries and levels of effort hold nothing.
bool holds_resource(const Project& project, const Assignment& assignment);

/// A time in which the tasks at work need more of a resource than there is. Nights and days off do not end it.
struct Overload {
  Index resource = none;
  Span span;
  double units = 0;     // where the excess is greatest
  double capacity = 0;  // there
  double excess = 0;
  std::vector<Index> tasks;  // at work there; the first few
};

/// Of the remaining work, by resource and then by time.
std::vector<Overload> find_overloads(const Project& project, const Schedule& schedule);

/// Nothing for a resource without a limit.
std::optional<double> most_capacity(const Resource& resource, Span span);

struct PeriodUsage {
  Index resource = none;
  Date period;  // its first day
  double work_hours = 0;
  double peak = 0;
  double average = 0;              // over the time in which any of the resource's tasks could work
  std::optional<double> capacity;  // the most in the period
  bool overloaded = false;
};

/// Done and remaining work, by resource, for every period from its first use to its last.
std::vector<PeriodUsage> usage_by_period(const Project& project, const Schedule& schedule, Period period);

struct UsageTotal {
  double peak = 0;
  double squares = 0;  // units squared, times hours
};

/// Of the remaining work, for every resource.
std::vector<UsageTotal> usage_totals(const Project& project, const Schedule& schedule);

}  // namespace ifcplan
