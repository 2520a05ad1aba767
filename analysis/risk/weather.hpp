#pragma once

#include <cstdint>

#include "analysis/risk/model.hpp"

namespace ifcplan::risk {

/// The days that one iteration loses. A day is bad for the whole site, or for none of it.
class BadDays {
 public:
  explicit BadDays(std::uint64_t seed) : seed_(seed) {}

  /// The working time lost until `work` that may begin at `start` is done.
  [[nodiscard]] WorkTime lost(const Weather& weather, const WorkCalendar& calendar, Instant start, WorkTime work) const;

 private:
  std::uint64_t seed_;
};

}  // namespace ifcplan::risk
