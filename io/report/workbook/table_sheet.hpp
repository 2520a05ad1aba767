#pragma once

#include "io/report/workbook/book.hpp"

namespace ifcplan::report {

/// Headings in the first row, then a row for each of the table's. A record runs down the sheet instead.
void write_table_sheet(Book& book, lxw_worksheet* sheet, const Table& table);

/// Where that puts a column. None if the sheet does not have it.
std::optional<lxw_col_t> sheet_column(const Table& table, const Column* column);

}  // namespace ifcplan::report
