#include "engine/levelling/profile.hpp"

namespace ifcplan::levelling {

// A binary search without branches: which way it goes cannot be predicted.
std::size_t Profile::index_at(Tick time) const {
  std::size_t first = 0;
  for (std::size_t count = steps_.size() - 1; count > 1; count -= count / 2) {
    first += steps_[first + count / 2].from <= time ? count / 2 : 0;
  }
  return first;
}

Tick Profile::first_fit(Tick from, Tick length, Units units) const {
  const Step* step = &steps_[index_at(from)];
  for (; step->from < from + length && step->from != never; ++step) from = step->free < units ? step[1].from : from;
  return from;
}

std::size_t Profile::split(Tick time) {
  const std::size_t index = index_at(time);
  const Step step = steps_[index];
  if (step.from == time) return index;
  steps_.insert(steps_.begin() + static_cast<std::ptrdiff_t>(index) + 1, {time, step.free, step.load});
  return index + 1;
}

void Profile::join_with_previous(std::size_t index) {
  if (steps_[index].free != steps_[index - 1].free || steps_[index].load != steps_[index - 1].load) return;
  steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(index));
}

void Profile::take(Tick from, Tick to, Units units) {
  const std::size_t first = split(from);
  const std::size_t end = split(to);
  for (std::size_t index = first; index < end; ++index) {
    steps_[index].free -= units;
    steps_[index].load += units;
  }
  join_with_previous(end);
  join_with_previous(first);
}

}  // namespace ifcplan::levelling
