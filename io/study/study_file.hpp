#pragma once

#include "analysis/scenario/study.hpp"
#include "io/study/toml_value.hpp"

namespace ifcplan {

struct StudyFile {
  Study study;
  TomlValue document;  // for the tables of other analyses, such as `[[risk]]`
};

/// Checks all that can be checked without the project, and opens out `extends` and sweeps.
StudyFile read_study(const InputFile& input);

}  // namespace ifcplan
