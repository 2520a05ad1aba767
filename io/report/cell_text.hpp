#pragma once

#include <string>

#include "analysis/tables/table.hpp"

namespace ifcplan::report {

/// With every digit, in a form that spreadsheets read: `2027-03-01 08:00:00`, `1250.00`, `0.25`, `true`.
std::string exact_text(const Cell& cell, ColumnType type);
/// For people: `2027-03-01 08:00`, `1,250.00`, `25%`, `yes`.
std::string readable_text(const Cell& cell, ColumnType type);

/// Whether cells of the type line up on the right.
bool is_numeric(ColumnType type);
/// Whether the cell holds nothing, or a number that is none.
bool is_unknown(const Cell& cell);

/// The columns that are meant for `audience` or for a wider one.
std::vector<const Column*> columns_for(const Table& table, Audience audience);
/// The column that is indented where rows form a tree: the name, or else the first text. Null if they form none.
const Column* outline_column(const Table& table);

}  // namespace ifcplan::report
