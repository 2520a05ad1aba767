#pragma once

#include <string>

#include "analysis/tables/result.hpp"

namespace ifcplan {

/// An Excel workbook: the answers, the charts, then a sheet for each table. Throws OutputError.
void write_workbook(const Result& result, const std::string& path);

}  // namespace ifcplan
