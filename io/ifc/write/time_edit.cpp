#include "io/ifc/write/time_edit.hpp"

namespace ifcplan::ifc {

void TimeEdit::instant(int position, Instant time) {
  if (position == 0) return;
  const step::Value old = edit_.record()[position];
  // A bare date would read back as either end of its day, so it is never the same.
  if (old && try_instant(old) == time && (time.second_of_day() != 0 || try_instant(old, BareDate::day_end) == time))
    return;
  if (writer_.times.is_2x3()) {
    edit_.set(position, writer_.date_records.literal(time));
    return;
  }
  std::array<char, iso_instant_size + 2> text{'\''};
  *write_iso(&text[1], time) = '\'';
  edit_.set(position, {text.data(), text.size()});
}

void TimeEdit::length(int position, std::optional<WorkTime> length, const DurationUnits& units) {
  if (position == 0) return;
  if (!length) {
    edit_.set(position, step::null);
  } else if (writer_.times.try_length(edit_.record()[position], units) != length) {
    edit_.set(position, writer_.times.literal(*length, units));
  }
}

void TimeEdit::flag(int position, bool value) {
  if (position != 0) edit_.set(position, step::boolean(value));
}

step::Record TimeStore::open(Id time, std::string_view blank) const {
  return time == 0 ? step::Record(patch_.file(), blank) : patch_.find(time);
}

void TimeStore::store(const step::Edit& edit, Id owner, int position) {
  const Id time = edit.record().id();
  if (edit.empty()) return;
  if (time != 0 && !is_shared(time)) {
    patch_.apply(edit);
    return;
  }
  if (time != 0) uses_.set(time, *uses_.find(time) - 1);
  patch_.set(owner, position, step::ref(patch_.add(edit.body())));
}

}  // namespace ifcplan::ifc
