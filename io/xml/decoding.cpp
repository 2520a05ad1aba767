#include "io/xml/decoding.hpp"

#include <algorithm>
#include <cctype>

namespace ifcplan::xml {
namespace {

constexpr auto npos = std::string_view::npos;

std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return {};
  const auto declaration = bytes.substr(0, bytes.find('>'));
  const auto open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == npos) return {};
  std::string name(declaration.substr(open + 1, declaration.find(declaration[open], open + 1) - open - 1));
  for (char& letter : name) letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  return name;
}

}  // namespace

Encoding encoding_of(std::string_view bytes, std::string_view named) {
  if (!named.empty()) return detect_encoding(bytes, named);
  const auto declared = declared_encoding(bytes);
  return detect_encoding(bytes, declared.starts_with("UTF") || is_utf8(bytes) ? "" : declared);
}

std::string root_name(std::string_view bytes) {
  // Markup is ASCII in every encoding once marks and the zeros of UTF-16 are gone.
  std::string head(bytes.substr(0, 1 << 16));
  std::erase_if(head, [](char byte) { return byte == 0 || static_cast<unsigned char>(byte) > 127; });
  std::string_view text = head;
  while (true) {
    const auto start = text.find_first_not_of(" \t\r\n");
    if (start == npos || text[start] != '<') return {};
    text.remove_prefix(start + 1);
    if (!text.starts_with('?') && !text.starts_with('!')) {
      const auto name = text.substr(0, text.find_first_of(" \t\r\n/>"));
      return std::string(name.substr(name.find(':') + 1));
    }
    const std::string_view closer = text.starts_with("!--") ? "-->" : ">";
    const auto end = text.find(closer);
    if (end == npos) return {};
    text.remove_prefix(end + closer.size());
  }
}

}  // namespace ifcplan::xml
