#pragma once

#include "analysis/crash/crash.hpp"
#include "analysis/tables/result.hpp"

namespace ifcplan {

/// Adds the headlines and the tables `curve`, `best` and `crash_plan`. The report must outlive the result.
void add_crash_tables(Result& result, const CrashReport& report);

}  // namespace ifcplan
