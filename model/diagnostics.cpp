#include "model/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace ifcplan {

std::string Warning::message() const {
  if (count == 1) return example.empty() ? what : fmt::format("{} ({})", what, example);
  if (example.empty()) return fmt::format("{} ({} cases)", what, count);
  return fmt::format("{} ({} cases, such as {})", what, count, example);
}

void Diagnostics::warn(std::string_view code, std::string_view what, std::string_view example, std::size_t count) {
  if (count == 0) return;
  for (Warning& warning : warnings_) {
    if (warning.code == code && warning.what == what) {
      warning.count += count;
      return;
    }
  }
  warnings_.push_back({std::string(code), std::string(what), std::string(example), count});
}

void Diagnostics::add(const Diagnostics& other) {
  for (const Warning& warning : other.warnings_) warn(warning.code, warning.what, warning.example, warning.count);
}

bool Diagnostics::has(std::string_view code) const {
  return std::any_of(warnings_.begin(), warnings_.end(), [&](const Warning& warning) { return warning.code == code; });
}

}  // namespace ifcplan
