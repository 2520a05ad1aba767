#pragma once

#include <cstdint>
#include <string_view>

#include "calendar/time.hpp"
#include "model/error.hpp"

namespace ifcplan {

/// Each fuzzer defines this. Refusing the input is fine; any other exception, and any crash, is a finding.
void fuzz(std::string_view input);

}  // namespace ifcplan
