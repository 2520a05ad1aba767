#include "io/step/literals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/uuid/name_generator_sha1.hpp>

namespace ifcplan::step {

std::string quote_or_null(std::string_view text) { return text.empty() ? std::string(null) : quote(text); }

std::string ref(Id id) { return id == 0 ? std::string(null) : '#' + std::to_string(id); }

std::string refs(std::span<const Id> ids) {
  return ids.empty() ? std::string(null) : fmt::format("(#{})", fmt::join(ids, ",#"));
}

std::string list(std::span<const std::string> values) {
  return values.empty() ? std::string(null) : fmt::format("({})", fmt::join(values, ","));
}

std::string real(double number) {
  std::string text = fmt::format("{}", number);
  const std::size_t exponent = std::min(text.find('e'), text.size());
  if (exponent < text.size()) text[exponent] = 'E';
  if (text.find('.') == std::string::npos) text.insert(exponent, 1, '.');
  return text;
}

std::string enumeration(std::string_view name) { return fmt::format(".{}.", name); }

std::string typed(std::string_view type, std::string_view value) { return fmt::format("{}({})", type, value); }

std::string global_id(std::string_view seed) {
  const boost::uuids::uuid uuid = boost::uuids::name_generator_sha1(boost::uuids::ns::url())(seed.data(), seed.size());
  std::string text = "'";
  unsigned pending = 0;
  int bits = 4;  // 22 digits hold 132 bits, so four zeros lead
  for (const unsigned byte : uuid) {
    pending = (pending << 8) | byte;
    for (bits += 8; bits >= 6; bits -= 6) text += global_id_digits[(pending >> (bits - 6)) & 63];
  }
  return text += '\'';
}

}  // namespace ifcplan::step
