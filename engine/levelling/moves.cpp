#include "engine/levelling/moves.hpp"

#include <algorithm>
#include <utility>

namespace ifcplan::levelling {

// The loops write every job and advance only past those that are kept, as a branch there could not be predicted.
void Moves::cross(const Order& father, const Order& mother, Random& random, Order& child) {
  const Index size = count_of(father);
  const Index length = size / 10 + random.below(size / 2 + 1);
  const Index first = random.below(size - length + 1);
  const Index end = first + length;
  child = father;
  std::ranges::fill(marks_, 0);
  std::uint8_t* const wanted = marks_.data();
  Job* const out = child.data();

  // Either the mother reorders the father's jobs of that stretch, or she chooses the jobs too.
  const Index choice_ends = random.coin() ? end : size;
  for (Index at = first; at < choice_ends; ++at) wanted[out[at]] = 1;
  Index next = first;
  for (const Job* job = mother.data(); next < end; ++job) {
    out[next] = *job;
    next += wanted[*job];
    wanted[*job] = 0;
  }
  for (const Job* job = father.data() + first; next < choice_ends; ++job) {
    out[next] = *job;
    next += wanted[*job];
  }
}

void Moves::shift(Direction direction, Order& order, Index place, std::int64_t steps, Drag drag) {
  const std::int64_t step = steps < 0 ? -1 : 1;
  const std::int64_t last = std::clamp<std::int64_t>(place + steps, 0, count_of(order) - 1);
  std::ranges::fill(marks_, 0);
  moved_.clear();
  const auto take_along = [&](Job job) {
    moved_.push_back(job);
    for (const Job linked : problem_->before(job, steps < 0 ? direction : opposite(direction))) marks_[linked] = 1;
  };
  take_along(order[place]);
  std::int64_t gap = place;
  for (std::int64_t at = place; at != last;) {
    const Job job = order[at += step];
    if (marks_[job] == 0) {
      order[gap] = job;
      gap += step;
    } else if (drag == Drag::all_jobs || !problem_->uses_resources(job)) {
      take_along(job);
    } else {
      break;
    }
  }
  for (const Job job : moved_) order[std::exchange(gap, gap + step)] = job;
}

void Moves::shift_at_random(Direction direction, Order& order, Random& random) {
  Index place = random.below(count_of(order));
  while (!problem_->uses_resources(order[place]) && random.below(16) > 0) place = random.below(count_of(order));
  const std::int64_t steps = 1 + random.below(count_of(order));
  shift(direction, order, place, random.coin() ? steps : -steps);
}

}  // namespace ifcplan::levelling
