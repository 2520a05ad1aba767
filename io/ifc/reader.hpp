#pragma once

#include "io/project_file.hpp"

namespace ifcplan {

/// Reads one work schedule of an `.ifc` or `.ifczip` file. The result's source is an ifc::IfcSource.
ProjectFile read_ifc(const InputFile& input, const ReadOptions& options);

}  // namespace ifcplan
