#pragma once

#include "io/project_file.hpp"
#include "io/step/patch.hpp"

namespace ifcplan::ifc {

/// Adds to a fresh patch of `file` the outcome's dates and floats, and the Ifcplan_* properties with which the result
/// reads back as the outcome's project. Tasks and resources are matched by key; none is added or removed.
void patch_times(step::Patch& patch, const ProjectFile& file, const Outcome& outcome, const WriteOptions& options,
                 Diagnostics& warnings);

/// Writes the IFC file that `file` was read from to `path`, with the outcome in it.
void write_back(const std::string& path, const ProjectFile& file, const Outcome& outcome, const WriteOptions& options,
                Diagnostics& warnings);

}  // namespace ifcplan::ifc
