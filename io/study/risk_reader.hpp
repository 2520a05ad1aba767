#pragma once

#include <vector>

#include "analysis/crash/crash.hpp"
#include "analysis/risk/risks.hpp"
#include "io/study/toml_value.hpp"

namespace ifcplan {

/// A study's `[[risk]]` tables, its `budget` and its `iterations`.
RiskOptions read_risks(const TomlValue& document);

std::vector<CrashOffer> read_crash_offers(const TomlValue& document);

}  // namespace ifcplan
