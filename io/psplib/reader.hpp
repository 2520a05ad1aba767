#pragma once

#include "io/project_file.hpp"

namespace ifcplan {

/// A single-mode PSPLIB instance. One period is one day of a seven-day calendar, from Monday 2027-03-01.
ProjectFile read_psplib(const InputFile& input, const ReadOptions& options);

}  // namespace ifcplan
