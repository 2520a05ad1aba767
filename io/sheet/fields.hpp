#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace ifcplan::sheet {

/// What a column can hold.
enum class Field : std::uint8_t {
  key,
  id,
  name,
  level,
  wbs,
  parent,
  kind,
  milestone,
  elapsed,
  duration,
  hours,
  predecessors,
  successors,
  resources,
  capacities,
  cost,
  priority,
  calendar,
  working_time,
  constraints,
  levelling_delay,
  imported_delay,
  resource_links,
  marks,
  settings,
  percent_complete,
  remaining,
  remaining_hours,
  actual_cost,
  start,  // from here on they hold dates
  finish,
  early_start,
  levelled_start,
  constraint_date,
  deadline,
  actual_start,
  actual_finish,
  resume,
  data_date
};
inline constexpr std::size_t field_count = static_cast<std::size_t>(Field::data_date) + 1;

struct Heading {
  Field field = Field::key;
  std::size_t rank = 0;   // of two columns for one field, the lower is taken
  std::string_view unit;  // of a length typed without one, such as `h`; else days
};

/// In any letter case and with the usual synonyms. A unit in brackets is allowed: `Duration (h)`, `Cost (EUR)`.
std::optional<Heading> heading_of(std::string_view text);

}  // namespace ifcplan::sheet
