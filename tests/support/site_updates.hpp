#pragma once

#include "engine/schedule.hpp"

namespace ifcplan::test {

/// Moves the data date on, and records that all went as `plan` says until then.
void run_to_plan(Project& project, const Schedule& plan, Instant data_date);

}  // namespace ifcplan::test
