#include "io/ifc/write/time_edit.hpp"

#include <array>

namespace ifcplan::ifc {
namespace {

/// A schedule has few different dates, so each is spelled once.
std::string_view quoted_instant(Instant time) {
  struct Spelling {
    Instant time;
    std::array<char, iso_instant_size + 2> text{};
  };
  thread_local std::array<Spelling, 2048> recent;
  Spelling& known = recent[static_cast<std::uint64_t>(time.seconds) * 0x9E3779B97F4A7C15U >> 53];
  if (known.time != time || known.text[0] == 0) {
    known.time = time;
    known.text[0] = *write_iso(&known.text[1], time) = '\'';
  }
  return {known.text.data(), known.text.size()};
}

}  // namespace

void TimeEdit::instant(int position, Instant time) {
  if (position == 0) return;
  const step::Value old = edit_.record()[position];
  const std::string_view text = quoted_instant(time);
  if (old.source() == text) return;
  // A bare date would read back as either end of its day, so it is never the same.
  const bool is_spelled_otherwise = old && (old.source().size() != text.size() || old.source()[11] != 'T');
  if (is_spelled_otherwise && try_instant(old) == time && try_instant(old, BareDate::day_end) == time) return;
  if (writer_.times.is_2x3()) {
    edit_.set(position, writer_.date_records.literal(time));
  } else {
    edit_.set(position, text);
  }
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
