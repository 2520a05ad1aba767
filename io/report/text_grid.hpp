#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/report/terminal.hpp"

namespace ifcplan::report {

enum class Ink : std::uint8_t { bold = 1, faint = 2, red = 31, blue = 34 };
std::string inked(std::string_view text, Ink ink, const Terminal& terminal);

std::string padded(std::string_view text, int width);
/// Broken at blanks into lines of at most `width` columns. There is always one.
std::vector<std::string> wrapped(std::string_view text, int width);

/// The given rows under their headings. To fit, texts are narrowed, then times lose their clock, then the last columns
/// go. Sentences wrap; names are cut.
std::string grid_text(const Table& table, const std::vector<std::size_t>& rows, const Terminal& terminal);

}  // namespace ifcplan::report
