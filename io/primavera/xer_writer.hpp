#pragma once

#include <string>

#include "io/project_file.hpp"

namespace ifcplan::primavera {

/// The bytes of the XER file that `file` was read from, with the outcome's changes and dates patched in.
std::string patched_xer(const ProjectFile& file, const Outcome& outcome, Diagnostics& warnings);

}  // namespace ifcplan::primavera
