#pragma once

#include "io/sheet/sheet.hpp"

namespace ifcplan::sheet {

struct HeadedGrid {
  Grid grid;
  std::size_t header = 0;  // among its rows
};

/// Finds the encoding and the delimiter of a CSV file, or the sheet of a workbook, and then the header below any title.
/// Throws InputError, saying which columns are needed, if there is none.
HeadedGrid find_header(const InputFile& input, const ReadOptions& options, Purpose purpose, Diagnostics& warnings);

}  // namespace ifcplan::sheet
