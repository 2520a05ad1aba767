#pragma once

#include "model/project.hpp"

namespace ifcplan::test {

/// Tries every start, hour by hour, for a schedule that ends before `to_beat`. The project is tiny, counts in whole
/// hours, has no summaries or progress, and its links lead to later tasks.
bool can_finish_before(const Project& project, Instant to_beat);

/// A milestone's time of day is a matter of display, on which brute force has no rule.
Project without_milestones(Project project);

}  // namespace ifcplan::test
