#include "io/step/scan.hpp"

namespace ifcplan::step {

const char* skip_string_with_escapes(const char* at, const char* end) {
  for (++at; at != end;) {
    const std::string_view rest(at, end);
    if (rest.starts_with("\\\\") || rest.starts_with("''")) {
      at += 2;
    } else if (rest.size() >= 4 && (rest.starts_with("\\S\\") || rest.starts_with("\\X0\\") ||
                                    (rest.starts_with("\\P") && rest[3] == '\\'))) {
      at += 4;
    } else if (*at++ == '\'') {
      return at;
    }
  }
  return nullptr;
}

const char* skip_comment(const char* at, const char* end) {
  const std::string_view rest(at, end);
  if (!rest.starts_with("/*")) return at + 1;
  const std::size_t close = rest.find("*/", 2);
  return close == std::string_view::npos ? nullptr : at + close + 2;
}

const char* skip_brackets(const char* at, const char* end) {
  for (std::size_t depth = 0; at != nullptr;) {
    at = find_any<'(', ')', '\'', '/', ';'>(at, end);
    if (at == end || *at == ';') return nullptr;
    if (*at == '\'') {
      at = skip_string(at, end);
    } else if (*at == '/') {
      at = skip_comment(at, end);
    } else if (*at++ == '(') {
      ++depth;
    } else if (--depth == 0) {
      return at;
    }
  }
  return nullptr;
}

}  // namespace ifcplan::step
