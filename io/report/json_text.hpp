#pragma once

#include <string>
#include <string_view>

#include "analysis/tables/table.hpp"

namespace ifcplan::report {

/// Quoted and escaped. What is not UTF-8 becomes the replacement character.
void append_json_string(std::string& out, std::string_view text);
/// Times are ISO 8601 and amounts decimal strings.
void append_json_cell(std::string& out, const Cell& cell, ColumnType type);

}  // namespace ifcplan::report
