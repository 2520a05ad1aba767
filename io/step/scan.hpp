#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

// The byte-level steps that the index and the record parser share. None reads at or past `end`.
namespace ifcplan::step {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_space(char c) { return static_cast<unsigned char>(c) <= ' '; }
inline char to_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }
inline bool is_letter(char c) { return to_upper(c) >= 'A' && to_upper(c) <= 'Z'; }
inline bool is_keyword_char(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '!'; }

inline bool equal_ignoring_case(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  if (a == b) return true;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (to_upper(a[i]) != to_upper(b[i])) return false;
  }
  return true;
}

/// The first of the characters `Wanted` in [at, end), else `end`. Looks at 16 bytes a step.
template <char... Wanted>
inline const char* find_any(const char* at, const char* end) {
  using Bytes = char __attribute__((vector_size(16)));
  for (; end - at >= 16; at += 16) {
    Bytes bytes;
    std::memcpy(&bytes, at, sizeof bytes);
    const auto hits = ((bytes == Wanted) | ...);
#if defined(__SSE2__)
    const auto mask = static_cast<unsigned>(_mm_movemask_epi8(reinterpret_cast<__m128i>(hits)));
    if (mask != 0) return at + std::countr_zero(mask);
#else
    static_assert(std::endian::native == std::endian::little);
    std::uint64_t halves[2];
    std::memcpy(halves, &hits, sizeof halves);
    if (halves[0] != 0) return at + std::countr_zero(halves[0]) / 8;
    if (halves[1] != 0) return at + 8 + std::countr_zero(halves[1]) / 8;
#endif
  }
  while (at != end && ((*at != Wanted) && ...)) ++at;
  return at;
}

/// `skip_string` for a string in which an apostrophe may be the operand of `\S\`.
const char* skip_string_with_escapes(const char* at, const char* end);

/// From an opening apostrophe to just past the closing one; null if the string never ends.
inline const char* skip_string(const char* at, const char* end) {
  for (const char* next = at + 1;; ++next) {
    next = find_any<'\''>(next, end);
    if (next == end) return nullptr;
    if (next[-1] == '\\') return skip_string_with_escapes(at, end);
    if (++next == end || *next != '\'') return next;
  }
}

/// From a slash to just past the comment that it opens (or past the lone slash); null if the comment never ends.
const char* skip_comment(const char* at, const char* end);

/// Past white space and comments. A comment that never ends runs to `end`.
inline const char* skip_blank(const char* at, const char* end) {
  while (at != end) {
    if (is_space(*at)) {
      ++at;
    } else if (*at == '/' && end - at > 1 && at[1] == '*') {
      at = skip_comment(at, end);
      if (at == nullptr) return end;
    } else {
      break;
    }
  }
  return at;
}

/// Reads up to 18 digits, which always fit. Leaves `at` on the first character not taken.
inline std::uint64_t take_digits(const char*& at, const char* end) {
  std::uint64_t number = 0;
  const char* const stop = end - at > 18 ? at + 18 : end;
  for (; at != stop && is_digit(*at); ++at) number = number * 10 + static_cast<unsigned>(*at - '0');
  return number;
}

/// From an opening bracket to just past the matching one; null if there is none.
const char* skip_brackets(const char* at, const char* end);

/// From the first character of a value to just past its last; null if no value starts there.
inline const char* skip_value(const char* at, const char* end) {
  if (at == end) return nullptr;
  if (*at == '$' || *at == '*') return at + 1;
  if (*at == '\'') return skip_string(at, end);
  if (*at == '(') return skip_brackets(at, end);
  const char* next = at;
  while (next != end && *next != ',' && *next != ')' && *next != '(' && *next != '/' && !is_space(*next)) ++next;
  if (next == at) return nullptr;
  if (!is_letter(*at)) return next;
  const char* const bracket = skip_blank(next, end);
  return bracket != end && *bracket == '(' ? skip_brackets(bracket, end) : next;
}

}  // namespace ifcplan::step
