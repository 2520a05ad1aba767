#pragma once

#include <functional>
#include <string_view>

#include "analysis/tables/result.hpp"

namespace ifcplan {

/// One document, streamed with a line for each row: `format`, `warnings`, and every table at its `json_path`.
void write_json(const Result& result, const std::function<void(std::string_view)>& out);

}  // namespace ifcplan
