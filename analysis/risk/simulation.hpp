#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/risk/risks.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// A source of spread, and how closely the outcome follows it.
struct RiskDriver {
  std::string kind;
  std::string name;
  Index task = none;
  double correlation = 0, cost_correlation = 0;
  /// The mean finish, in calendar days from the mean of all, with the driver in its lowest and its highest fifth.
  /// For an event: without it and with it.
  double low_days = 0, high_days = 0;
};

struct MilestoneRisk {
  Index task = none;
  std::vector<Instant> finishes;  // sorted
};

struct RiskReport {
  std::uint64_t seed = 0;
  std::vector<Instant> finishes;  // one for each iteration, sorted
  std::vector<double> costs;      // likewise; empty where nothing has a price
  std::optional<Decimal> planned_cost, budget;
  std::optional<Instant> deadline;
  std::vector<double> criticality;  // by task; a summary has that of all its tasks together
  std::vector<MilestoneRisk> milestones;
  std::vector<RiskDriver> drivers;  // strongest first, without those lost in the sampling noise
  Diagnostics warnings;
};

/// Monte Carlo over the project's network. `plan` is its schedule. The result never depends on `options.threads`.
RiskReport simulate(const Project& project, const Schedule& plan, const RiskOptions& options);

}  // namespace ifcplan
