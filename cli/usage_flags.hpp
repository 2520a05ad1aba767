#pragma once

#include "analysis/tables/result.hpp"
#include "calendar/period.hpp"
#include "cli/command.hpp"

namespace ifcplan::cli {

/// --period, for the usage table.
Flags usage_flags();
/// Weeks, unless --period says otherwise.
Period usage_period(const Arguments& arguments);
/// With --period, `usage` is the table for the terminal and for a .csv.
void show_usage_if_asked(Result& result, const Arguments& arguments);

}  // namespace ifcplan::cli
