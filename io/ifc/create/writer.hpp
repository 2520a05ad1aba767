#pragma once

#include "io/project_file.hpp"

namespace ifcplan::ifc {

/// Writes any project to an `.ifc` or `.ifczip` file: into the model that the options name, else into the IFC file
/// that it came from, else into a new one. It is read back first, and a difference is warned of.
void write_ifc(const std::string& path, const ProjectFile& file, const Outcome& outcome, const WriteOptions& options,
               Diagnostics& warnings);

}  // namespace ifcplan::ifc
