#pragma once

#include "analysis/scenario/change.hpp"
#include "io/study/toml_value.hpp"

namespace ifcplan {

/// One entry of a scenario's `changes`, with a value in place of each sweep.
Change read_change(const TomlValue& table);

}  // namespace ifcplan
