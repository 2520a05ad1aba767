#pragma once

#include "io/report/charts.hpp"
#include "io/report/workbook/book.hpp"

namespace ifcplan::report {

using TableSheets = std::map<const Table*, lxw_worksheet*>;

/// Excel's own charts, two abreast. They refer to the cells of the tables' sheets, and so follow an edit.
void write_chart_sheet(Book& book, lxw_worksheet* sheet, const std::vector<Chart>& charts, const TableSheets& sheets);

}  // namespace ifcplan::report
