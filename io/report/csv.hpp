#pragma once

#include <functional>
#include <string_view>

#include "analysis/tables/table.hpp"

namespace ifcplan {

/// RFC 4180 in UTF-8, with the byte-order mark that Excel needs. Text that a spreadsheet would take for a formula gets
/// a leading apostrophe.
void write_csv(const Table& table, const std::function<void(std::string_view)>& out);

}  // namespace ifcplan
