#include "engine/levelling/population.hpp"

#include <algorithm>
#include <limits>

namespace ifcplan::levelling {

void Population::admit(std::vector<Plan>& newcomers, std::size_t size, std::int64_t apart) {
  struct Entry {
    Plan* plan;
    bool is_new;
  };
  std::vector<Entry> entries;
  entries.reserve(newcomers.size() + members_.size());
  for (Plan& plan : newcomers) {
    if (!plan.early.empty()) entries.push_back({&plan, true});
  }
  for (Plan& plan : members_) entries.push_back({&plan, false});
  // Of equals the younger stays, so the population drifts across the wide plateaus of equal finishes.
  std::ranges::stable_sort(entries, [](Entry left, Entry right) { return left.plan->score < right.plan->score; });

  std::vector<Plan> kept;
  kept.reserve(size);
  std::vector<const Plan*> kept_old, kept_new;
  for (const auto [plan, is_new] : entries) {
    if (kept.size() == size) break;
    const auto is_near = [&, sketch = &plan->sketch](const Plan* other) {
      return distance(*sketch, other->sketch) < apart;
    };
    // Two members were apart already, and `apart` only shrinks.
    if (std::ranges::any_of(kept_new, is_near) || (is_new && std::ranges::any_of(kept_old, is_near))) continue;
    (is_new ? kept_new : kept_old).push_back(&kept.emplace_back(std::move(*plan)));
  }
  members_ = std::move(kept);
}

std::array<const Plan*, 2> Population::parents(Random& random) const {
  constexpr int suitors = 3;
  const Plan* father = &members_[random.below(count_of(members_))];
  const Plan* mother = father;
  std::int64_t nearest = std::numeric_limits<std::int64_t>::max();
  for (int suitor = 0; suitor < suitors; ++suitor) {
    const Plan* other = &members_[random.below(count_of(members_))];
    const std::int64_t apart = other == father ? nearest : distance(father->sketch, other->sketch);
    if (apart >= nearest) continue;
    nearest = apart;
    mother = other;
  }
  return {father, mother};
}

}  // namespace ifcplan::levelling
