#pragma once

#include "analysis/scenario/study.hpp"
#include "io/study/toml_value.hpp"
#include "model/diagnostics.hpp"

namespace ifcplan {

struct StudyFile {
  Study study;
  TomlValue document;  // for the tables of other analyses, such as `[[risk]]`
  Diagnostics warnings;
};

/// Checks all that can be checked without the project, and opens out `extends` and sweeps.
StudyFile read_study(const InputFile& input);

}  // namespace ifcplan
