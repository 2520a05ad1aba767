#pragma once

#include <vector>

#include "analysis/scenario/study.hpp"
#include "io/study/toml_value.hpp"

namespace ifcplan {

/// The base, then a run for each `[[scenario]]` of a study and for each combination of its sweeps.
std::vector<Scenario> read_scenarios(const TomlValue& document);

}  // namespace ifcplan
