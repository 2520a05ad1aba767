#pragma once

#include <cstddef>
#include <cstdint>

/// Limits far above real use. Past one, input is refused quickly and by name; docs/limits.md lists them.
namespace ifcplan::limits {

inline constexpr std::uint64_t file_bytes = std::uint64_t{16} << 30;
inline constexpr std::uint64_t unzipped_bytes = std::uint64_t{4} << 30;
/// How many times larger than its archive an entry of over `small_entry_bytes` may be.
inline constexpr std::uint64_t zip_expansion = 200;
inline constexpr std::uint64_t small_entry_bytes = std::uint64_t{64} << 20;
inline constexpr std::size_t tasks = 10'000'000;
/// Brackets in a record or a calendar, elements in XML, formulas within formulas, calendars derived from calendars.
inline constexpr std::size_t nesting = 200;
inline constexpr std::size_t occurrences_of_a_task = 10'000;
inline constexpr std::size_t cash_flow_periods = 200'000;
inline constexpr std::size_t scenarios = 100'000;

}  // namespace ifcplan::limits
