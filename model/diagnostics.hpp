#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace ifcplan {

struct Warning {
  std::string code;  // snake_case, stable: scripts match on it
  std::string what;
  std::string example;
  std::size_t count = 1;

  /// "what (example)" for one, "what (12 cases, such as example)" for more.
  [[nodiscard]] std::string message() const;
};

/// What was assumed or left out: once per kind, with a count and the first example.
class Diagnostics {
 public:
  /// Calls with the same `code` and `what` are one kind, so put what varies into `example`.
  void warn(std::string_view code, std::string_view what, std::string_view example = {}, std::size_t count = 1);
  void add(const Diagnostics& other);

  [[nodiscard]] const std::vector<Warning>& all() const { return warnings_; }
  [[nodiscard]] bool has(std::string_view code) const;

 private:
  std::vector<Warning> warnings_;
};

}  // namespace ifcplan
