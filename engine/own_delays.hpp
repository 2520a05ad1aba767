#pragma once

#include <vector>

#include "model/project.hpp"

// Formats that cannot hold resource links get levelling delays, and so did every format in version 0.1.
namespace ifcplan {

/// For a reader that finds delays which ifcplan wrote: turns the tasks' `levelling_delay` into resource links and
/// levelled starts that give the same dates. A project that cannot be scheduled stays as it is, and says why later.
///
/// Another tool may have moved the data date on since. Time that has passed counts towards a delay, so a task that only
/// the data date holds up starts as in `planned`, if that is sooner. `planned` is empty, or has for each task its
/// written start if its written early start is before the data date, and otherwise far_future.
void turn_delays_into_order(Project& project, const std::vector<Instant>& planned = {});

struct Schedule;

/// For a writer: the project with each task's wait as its `levelling_delay`, and with no links or levelled starts.
Project with_order_as_delays(Project project, const Schedule& schedule);

}  // namespace ifcplan
