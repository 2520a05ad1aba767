#include "engine/levelling/trials.hpp"

#include <algorithm>

namespace ifcplan::levelling {

std::vector<Score> Trials::run(std::vector<Order>& orders, const Budget& budget) {
  std::vector<Score> scores(orders.size(), no_score);
  std::vector<std::vector<WorkTime>> waits(orders.size());
  workers_->run(count_of(orders), [&](Index turn, Index worker) {
    const Index item = count_of(orders) - 1 - turn;  // workers count down
    if (item > 0 && budget.time_share() >= 1) return orders[item].clear();
    if (!placers_[worker]) placers_[worker] = std::make_unique<CalendarPlacer>(*problem_);
    scores[item] = placers_[worker]->place_early(orders[item]);
    waits[item] = placers_[worker]->waits();
  });
  const auto best = std::ranges::min_element(scores) - scores.begin();
  if (scores[best] <= score_) {
    score_ = scores[best];
    order_ = orders[best];
    waits_ = std::move(waits[best]);
  }
  return scores;
}

}  // namespace ifcplan::levelling
