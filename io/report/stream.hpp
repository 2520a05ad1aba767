#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace ifcplan::report {

using Sink = std::function<void(std::string_view)>;

/// Adds `count` rows to `text`, and hands it on as it fills. `append_row` runs on several threads for a long table.
void write_rows(std::size_t count, std::string& text, const Sink& out,
                const std::function<void(std::size_t row, std::string& text)>& append_row);

}  // namespace ifcplan::report
