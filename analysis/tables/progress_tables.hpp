#pragma once

#include <vector>

#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

struct CostReport;

/// The one to measure against, or null. Where there are `costs`, it is that of their earned value.
const Baseline* baseline_of(const Project& project, const CostReport* costs);

/// Each task's entry in the baseline, or null. `baseline` may be null.
std::vector<const BaselineTask*> baseline_by_task(const Project& project, const Baseline* baseline);

/// From 0 to 1. A summary and the project weigh their tasks by duration.
struct SharesDone {
  std::vector<double> tasks;
  double project = 0;
};
SharesDone shares_done(const Project& project, const Schedule& schedule);

/// Adds to a schedule_result the table `milestones`, and as headlines the slip against the baseline, the progress and
/// the next milestones. `baseline` may be null.
void add_progress_tables(Result& result, const Project& project, const Schedule& schedule, const Baseline* baseline);

}  // namespace ifcplan
