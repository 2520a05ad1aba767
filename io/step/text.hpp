#pragma once

#include <string>
#include <string_view>

namespace ifcplan::step {

/// What stands between a string's apostrophes, as UTF-8. Bytes that are not UTF-8 are taken as Windows-1252.
std::string decode_string(std::string_view encoded);

/// UTF-8 text as a STEP string, apostrophes included, in ASCII alone.
std::string quote(std::string_view text);

}  // namespace ifcplan::step
