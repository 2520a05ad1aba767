#pragma once

#include "analysis/crash/crash.hpp"
#include "analysis/risk/risks.hpp"
#include "cli/job.hpp"

namespace ifcplan::cli {

/// --spread, --together, --iterations and --budget.
Flags risk_flags();

/// The study's risks, if the job has one, with what the command line adds. With no risks at all, `fallback` is the
/// spread; if that is empty too, there are none.
RiskOptions risk_options(const Arguments& arguments, const Job& job, const std::string& fallback = {});

CrashOptions crash_options(const Arguments& arguments, const Job& job);

}  // namespace ifcplan::cli
