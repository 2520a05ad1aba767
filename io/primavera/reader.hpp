#pragma once

#include "io/project_file.hpp"

namespace ifcplan::primavera {

ProjectFile read_xer(const InputFile& input, const ReadOptions& options);
ProjectFile read_p6_xml(const InputFile& input, const ReadOptions& options);

}  // namespace ifcplan::primavera
