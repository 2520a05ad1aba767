#pragma once

#include <string>
#include <string_view>

#include "io/files/encoding.hpp"

namespace ifcplan::xml {

/// By the byte-order mark, else `named`, else the declaration, else the content. Editors change the encoding and leave
/// the declaration, so one that the bytes contradict is passed over.
Encoding encoding_of(std::string_view bytes, std::string_view named = {});

}  // namespace ifcplan::xml
