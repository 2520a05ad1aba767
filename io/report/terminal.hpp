#pragma once

#include <string>
#include <string_view>

#include "analysis/tables/result.hpp"

namespace ifcplan {

struct Terminal {
  int width = 120;
  bool colour = false;
};

/// The answer first, then the result's terminal tables cut short, then a bar chart of the phases.
std::string summary_text(const Result& result, const Terminal& terminal);
/// Every row, with the columns that fit the width.
std::string table_text(const Table& table, const Terminal& terminal);
/// One line with no control codes and no marks that reorder text.
std::string printable(std::string_view text);

}  // namespace ifcplan
