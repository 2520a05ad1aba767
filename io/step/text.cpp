#include "io/step/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <charconv>
#include <cstdint>
#include <iterator>
#include <optional>

#include "io/step/scan.hpp"

namespace ifcplan::step {
namespace {

namespace utf = boost::locale::utf;
using Utf8 = utf::utf_traits<char>;
constexpr utf::code_point replacement = 0xFFFD;

void append(std::string& text, utf::code_point code) {
  Utf8::encode(utf::is_valid_codepoint(code) ? code : replacement, std::back_inserter(text));
}

/// The character that a code page has at `byte`; that of Latin-1 if it has none.
utf::code_point from_code_page(const std::string& page, char byte) {
  const auto latin1 = static_cast<unsigned char>(byte);
  iconv_t converter = iconv_open("WCHAR_T", page.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return latin1;
  wchar_t wide = 0;
  char* in = &byte;
  char* out = reinterpret_cast<char*>(&wide);
  std::size_t in_left = 1;
  std::size_t out_left = sizeof wide;
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  return out_left == 0 ? static_cast<utf::code_point>(wide) : latin1;
}

/// Takes one character of UTF-8 from `rest`, else one byte of Windows-1252.
utf::code_point take_character(std::string_view& rest) {
  const auto* next = rest.begin();
  const utf::code_point code = Utf8::decode(next, rest.end());
  if (code != utf::illegal && code != utf::incomplete) {
    rest = {next, rest.end()};
    return code;
  }
  const char byte = rest.front();
  rest.remove_prefix(1);
  const auto latin1 = static_cast<unsigned char>(byte);
  return latin1 >= 0xA0 ? latin1 : from_code_page("WINDOWS-1252", byte);
}

std::optional<utf::code_point> hex(std::string_view text, std::size_t digits) {
  utf::code_point code = 0;
  if (text.size() < digits) return std::nullopt;
  const char* const end = text.data() + digits;
  if (std::from_chars(text.data(), end, code, 16).ptr != end) return std::nullopt;
  return code;
}

/// Takes `\X2\...\X0\` or `\X4\...\X0\` from `rest`. Exporters put UTF-16 surrogate pairs into the first.
bool take_hex_run(std::string_view& rest, std::string& text) {
  const std::size_t digits = rest.starts_with("\\X2\\") ? 4 : 8;
  if (digits == 8 && !rest.starts_with("\\X4\\")) return false;
  std::string_view run = rest.substr(4);
  std::string decoded;
  while (auto code = hex(run, digits)) {
    run.remove_prefix(digits);
    const auto low = hex(run, digits);
    if (*code >= 0xD800 && *code < 0xDC00 && low && *low >= 0xDC00 && *low < 0xE000) {
      code = 0x10000 + ((*code - 0xD800) << 10) + (*low - 0xDC00);
      run.remove_prefix(digits);
    }
    append(decoded, *code);
  }
  if (!run.starts_with("\\X0\\")) return false;
  text += decoded;
  rest = run.substr(4);
  return true;
}

/// Takes the escape at the front of `rest`. A backslash that opens none stands for itself, as in a Windows path.
void take_escape(std::string_view& rest, std::string& text, int& iso_part) {
  if (take_hex_run(rest, text)) return;
  if (rest.starts_with("\\X\\") && hex(rest.substr(3), 2)) {
    append(text, *hex(rest.substr(3), 2));
    rest.remove_prefix(5);
  } else if (rest.size() >= 4 && rest.starts_with("\\S\\")) {
    const auto byte = static_cast<unsigned char>(rest[3] | 0x80);
    append(text, iso_part == 1 ? byte : from_code_page(fmt::format("ISO-8859-{}", iso_part), static_cast<char>(byte)));
    rest.remove_prefix(4);
  } else if (rest.size() >= 4 && rest[1] == 'P' && rest[2] >= 'A' && rest[2] <= 'I' && rest[3] == '\\') {
    iso_part = rest[2] - 'A' + 1;
    rest.remove_prefix(4);
  } else {
    text += '\\';
    rest.remove_prefix(rest.starts_with("\\\\") ? 2 : 1);
  }
}

/// Whether the text is ASCII with nothing to decode.
bool is_plain(std::string_view text) {
  if (text.size() < 16)
    return std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~' && c != '\\' && c != '\''; });
  std::uint64_t marks = 0;
  for (std::size_t i = 0; i < text.size(); i += 16) {
    const char* const at = text.data() + std::min(i, text.size() - 16);
    marks |= marks_in_16<'\\', '\'', '\r', '\n'>(at) | ((eight_bytes(at) | eight_bytes(at + 8)) & 0x8080808080808080U);
  }
  return marks == 0;
}

}  // namespace

std::string decode_string(std::string_view encoded) {
  if (is_plain(encoded)) return std::string(encoded);

  // A line break means nothing, even in the middle of an escape.
  std::string joined(encoded);
  std::erase_if(joined, [](char c) { return c == '\r' || c == '\n'; });

  std::string text;
  int iso_part = 1;
  for (std::string_view rest = joined; !rest.empty();) {
    if (rest.front() == '\\') {
      take_escape(rest, text, iso_part);
    } else {
      if (rest.starts_with("''")) rest.remove_prefix(1);
      append(text, take_character(rest));
    }
  }
  return text;
}

std::string quote(std::string_view text) {
  std::string encoded = "'";
  char open_run = 0;
  while (!text.empty()) {
    const utf::code_point code = take_character(text);
    const char run = code > 0xFFFF ? '4' : code < ' ' || code > '~' ? '2' : '\0';
    if (run != open_run && open_run != 0) encoded += "\\X0\\";
    if (run != open_run && run != 0) encoded += {'\\', 'X', run, '\\'};
    open_run = run;
    if (run != 0) {
      fmt::format_to(std::back_inserter(encoded), "{:0{}X}", code, run == '4' ? 8 : 4);
    } else {
      encoded.append(code == '\'' || code == '\\' ? 2 : 1, static_cast<char>(code));
    }
  }
  if (open_run != 0) encoded += "\\X0\\";
  return encoded += '\'';
}

}  // namespace ifcplan::step
