#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/project_file.hpp"

/// What the writers for P6 and MS Project share.
namespace ifcplan::planning {

/// With up to six decimals.
std::string number_text(double number);

/// The cost of each assignment and, rolled up, of each task.
struct PlannedCosts {
  std::vector<Decimal> assignments, tasks;
  Decimal total;
};
PlannedCosts planned_costs(const Outcome& outcome);

/// The sum of the rates of one kind that are in force at `time`. Those in `own` replace the pool's of their name.
Decimal rate_at(std::span<const Rate> pool, std::span<const Rate> own, RateKind kind, Instant time);
/// The units available at `time`; none if there is no limit.
std::optional<double> capacity_at(const Resource& resource, Instant time);

/// The sum of its actual costs.
Decimal spent_on(const Assignment& assignment);

/// A link's lag, with a ratio applied.
WorkTime lag_of(const Project& project, const Link& link);

/// Schedules what was written, by the rules of `tool`, and warns of the tasks that it moves. `keys` has the key in
/// `written` of each of the outcome's tasks.
void warn_of_moved_dates(const Outcome& outcome, const std::vector<std::string>& keys, const Project& written,
                         const Schedule& written_dates, std::string_view tool, Diagnostics& warnings);

}  // namespace ifcplan::planning
