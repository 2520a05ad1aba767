#pragma once

#include <string>
#include <vector>

#include "engine/schedule.hpp"

// What a task's levelling delay is owed to.
namespace ifcplan {

/// The resource for whose rise in capacity the task's levelled start waits, or none.
Index growing_resource(const Project& project, const Schedule& schedule, Index task);

/// The names of the resources that the task waits for, the one that holds it longest first.
std::vector<std::string> awaited_resources(const Project& project, const Schedule& schedule, Index task);

/// For an analysis of shorter work: says which tasks cannot start sooner because levelling gave them a date.
void warn_of_levelled_starts(const Project& project, const Schedule& schedule, Diagnostics& warnings);

}  // namespace ifcplan
