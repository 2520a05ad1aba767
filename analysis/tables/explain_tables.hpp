#pragma once

#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

// Both add to a schedule_result. The project and the schedule must outlive it.
namespace ifcplan {

/// Puts the task's dates and the reason for its float in place of the headlines, and makes `chain` the main table.
void add_explanation(Result& result, const Project& project, const Schedule& schedule, Index task);

/// Gives `tasks` the columns `why_dates`, `why_float` and `driver`: the key of the next task in the chain.
void add_reason_columns(Result& result, const Project& project, const Schedule& schedule);

}  // namespace ifcplan
