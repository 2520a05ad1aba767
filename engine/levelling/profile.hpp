#pragma once

#include <cstdint>
#include <vector>

#include "engine/usage.hpp"

namespace ifcplan::levelling {

/// A time or a length in whatever unit its owner counts.
using Tick = std::int64_t;
inline constexpr Tick never = std::int64_t{1} << 61;

/// What is free of a resource over time, as steps.
class Profile {
 public:
  struct Step {
    Tick from = -never;
    Units free = 0;
    Units load = 0;
  };

  explicit Profile(Units capacity) : steps_{{-never, capacity}, {never}} {}

  /// The first start at or after `from` with `units` free for `length`, or never.
  [[nodiscard]] Tick first_fit(Tick from, Tick length, Units units) const;
  [[nodiscard]] const Step& at(Tick time) const { return steps_[index_at(time)]; }
  /// The last one is only an end mark.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }

  /// `from` is before `to`. Negative units give back.
  void take(Tick from, Tick to, Units units);
  /// Call it in order of time, before anything is taken.
  void set_capacity(Tick from, Units units);

 private:
  [[nodiscard]] std::size_t index_at(Tick time) const;
  void join_with_previous(std::size_t index);

  std::vector<Step> steps_;
};

}  // namespace ifcplan::levelling
