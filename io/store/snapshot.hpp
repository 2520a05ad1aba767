#pragma once

#include <string>
#include <utility>

#include "cost/options.hpp"

namespace ifcplan::store {

/// The lowest version of the store that holds the project. In version 1 a levelled plan was a delay for each task.
int version_for(const Project& project);

/// The whole project and what decides its total, as JSON, so that a run can be compared when its file is long gone.
std::string write_snapshot(const Project& project, const CostOptions& options);
/// Throws InputError, starting with `name`.
std::pair<Project, CostOptions> read_snapshot(const std::string& text, const std::string& name);

}  // namespace ifcplan::store
