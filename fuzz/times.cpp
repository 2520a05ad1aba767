#include <stdexcept>

#include "calendar/time_text.hpp"
#include "fuzz/target.hpp"
#include "io/sheet/typed_values.hpp"

namespace ifcplan {

void fuzz(std::string_view input) {
  const auto time = parse_instant(input);
  if (time && time->date() <= last_date && parse_instant(to_iso(*time)) != time) {
    throw std::logic_error("a time does not read back");
  }
  parse_clock(input);
  parse_iso_duration(input);
  sheet::read_time(input);
  sheet::read_number(input);
  if (const auto typed = parse_typed_duration(input)) {
    to_readable(typed->length(WorkTime::of_hours(8), WorkTime::of_hours(40)), WorkTime::of_hours(8));
  }
}

}  // namespace ifcplan
