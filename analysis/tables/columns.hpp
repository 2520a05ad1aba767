#pragma once

#include "analysis/tables/table.hpp"

/// Short names for the files that build tables.
namespace ifcplan::columns {
using enum ColumnType;
using enum Audience;
}  // namespace ifcplan::columns
