#pragma once

#include <functional>
#include <string_view>

#include "analysis/tables/result.hpp"

namespace ifcplan {

/// One page that needs no other file. The answers and warnings are plain HTML, so that a mail preview shows them; a
/// script draws the rest. The Gantt chart needs the tables of add_gantt_tables.
void write_html(const Result& result, const std::function<void(std::string_view)>& out);

}  // namespace ifcplan
