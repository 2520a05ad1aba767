#pragma once

#include "io/primavera/export.hpp"
#include "model/diagnostics.hpp"
#include "model/task.hpp"

namespace ifcplan::primavera {

/// All of an activity but its calendar and its place in the WBS.
Task read_activity(const Record& row, bool uses_expected_finish, Diagnostics& warnings);

}  // namespace ifcplan::primavera
