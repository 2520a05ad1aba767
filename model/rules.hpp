#pragma once

#include <cstdint>

#include "calendar/time.hpp"

namespace ifcplan {

enum class LagCalendar : std::uint8_t { predecessor, successor, project, elapsed };

/// What happens to a task that started before its links allowed.
enum class OutOfSequence : std::uint8_t {
  retained_logic,    // its remaining work waits for its predecessors
  progress_override  // its remaining work goes on from the data date
};

enum class FloatType : std::uint8_t { finish, start, smallest };

enum class CriticalRule : std::uint8_t { total_float, longest_path };

/// The rules on which planning tools differ. The defaults are ours, for IFC; other readers state their tool's.
struct Rules {
  LagCalendar lag_calendar = LagCalendar::predecessor;
  OutOfSequence out_of_sequence = OutOfSequence::retained_logic;
  FloatType float_type = FloatType::finish;
  CriticalRule critical = CriticalRule::total_float;
  WorkTime critical_float;  // a total float up to this is critical

  bool operator==(const Rules&) const = default;
};

}  // namespace ifcplan
