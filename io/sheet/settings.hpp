#pragma once

#include <string>
#include <string_view>

#include "model/project.hpp"

// What belongs to no one task, in one cell: `start=2027-03-01T08:00:00; lag_calendar=successor; from_finish`.
namespace ifcplan::sheet {

std::string settings_text(const Project& project);

/// Gives the part that cannot be read, or nothing.
std::string_view read_settings(std::string_view text, Project& project);

}  // namespace ifcplan::sheet
