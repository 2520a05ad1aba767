#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace ifcplan::report {

using Sink = std::function<void(std::string_view)>;

/// Hands `text` on and empties it once it is large enough to be worth a write.
inline void pass_on_when_full(std::string& text, const Sink& out) {
  constexpr std::size_t full = std::size_t{1} << 16;
  if (text.size() < full) return;
  out(text);
  text.clear();
}

}  // namespace ifcplan::report
