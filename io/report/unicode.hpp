#pragma once

#include <string>
#include <string_view>

namespace ifcplan::report {

inline constexpr char32_t replacement_character = 0xFFFD;

/// Takes the first character off `text`, which is not empty. A byte that is not UTF-8 gives the replacement character.
char32_t take_character(std::string_view& text);
void append_character(std::string& out, char32_t character);
std::string valid_utf8(std::string_view text);

/// How many columns of a terminal the text takes: two for a wide character, none for an accent.
int display_width(std::string_view text);
/// Cut to at most `width` columns, ending in an ellipsis if anything was lost.
std::string shortened(std::string_view text, int width);

}  // namespace ifcplan::report
