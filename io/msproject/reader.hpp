#pragma once

#include "io/project_file.hpp"

namespace ifcplan::msproject {

ProjectFile read_ms_project(const InputFile& input, const ReadOptions& options);

}  // namespace ifcplan::msproject
