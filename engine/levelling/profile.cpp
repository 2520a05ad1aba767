#include "engine/levelling/profile.hpp"

#include <algorithm>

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

void Profile::set_capacity(Tick from, Units units) {
  if (steps_[steps_.size() - 2].from != from) steps_.insert(steps_.end() - 1, {from});
  steps_[steps_.size() - 2].free = units;
}

void Profile::join_with_previous(std::size_t index) {
  if (steps_[index].free != steps_[index - 1].free || steps_[index].load != steps_[index - 1].load) return;
  steps_.erase(steps_.begin() + static_cast<std::ptrdiff_t>(index));
}

void Profile::take(Tick from, Tick to, Units units) {
  std::size_t first = index_at(from);
  std::size_t end = first;
  while (steps_[end].from < to) ++end;
  // Both ends may need a step of their own. Making room for the two at once moves a long profile only once.
  const bool splits_first = steps_[first].from < from;
  const bool splits_last = steps_[end].from > to;
  const Step after{to, steps_[end - 1].free, steps_[end - 1].load};
  steps_.insert(steps_.begin() + static_cast<std::ptrdiff_t>(end), (splits_first ? 1 : 0) + (splits_last ? 1 : 0),
                after);
  if (splits_first) {
    std::copy_backward(&steps_[first], &steps_[end], &steps_[end + 1]);
    steps_[++first].from = from;
    ++end;
  }
  for (std::size_t index = first; index < end; ++index) {
    steps_[index].free -= units;
    steps_[index].load += units;
  }
  join_with_previous(end);
  join_with_previous(first);
}

}  // namespace ifcplan::levelling
