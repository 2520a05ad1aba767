#pragma once

#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Compares a schedule with the dates and floats that its file stored, to the minute and in working time, where Friday
/// 17:00 is Monday 08:00. Adds a headline and the tables `stored_dates` and `differences`. The project must outlive it.
void add_differences(Result& result, const Project& project, const Schedule& schedule);

}  // namespace ifcplan
