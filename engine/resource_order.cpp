#include "engine/resource_order.hpp"

#include <algorithm>
#include <utility>

#include "engine/resource_loops.hpp"
#include "model/levelling.hpp"

namespace ifcplan {
namespace {

/// None if the task no longer needs the resource. Where it has fewer pieces than it had, the last one stands in.
Index find_holding(const Network& network, const Lists<Holding>& holdings, Index task, Index resource, Index piece) {
  const Activity& activity = network.activity(task);
  if (activity.status == Status::not_started && activity.remaining.is_zero()) return none;
  Index found = none;
  for (const Holding& holding : holdings[task]) {
    if (holding.resource != resource) continue;
    found = static_cast<Index>(&holding - holdings.all().data());
    if (piece-- == 0) break;
  }
  return found;
}

std::vector<Handover> stored_handovers(const Network& network, const Lists<Holding>& holdings,
                                       std::span<const ResourceLink> links) {
  const auto handover_of = [&](const ResourceLink& link) {
    return Handover{find_holding(network, holdings, link.predecessor, link.resource, link.predecessor_piece),
                    find_holding(network, holdings, link.successor, link.resource, link.successor_piece)};
  };
  const Index tasks = count_of(network.project().tasks);
  std::vector<Handover> handovers;
  handovers.reserve(links.size());
  std::vector<ResourceLink> loose;
  for (ResourceLink link : links) {
    const Handover handover = handover_of(link);
    // A task may have dropped one resource and kept another, so it counts as gone link by link.
    if (handover.from == none) link.predecessor += tasks;
    if (handover.to == none) link.successor += tasks;
    if (handover.from == none || handover.to == none) {
      loose.push_back(link);
    } else {
      handovers.push_back(handover);
    }
  }
  pass_on_resource_links(loose, std::vector<bool>(tasks));
  for (const ResourceLink& link : loose) handovers.push_back(handover_of(link));
  return handovers;
}

/// Lets work that has begun wait for nobody, and keeps everyone else's turn.
class ProgressRule {
 public:
  ProgressRule(const Network& network, std::span<const Holding> holdings, const std::vector<Status>& statuses,
               const std::vector<Handover>& stored)
      : network_(network),
        holdings_(holdings),
        statuses_(statuses),
        into_(stored, count_of(statuses), [](const Handover& handover) { return handover.to; }),
        seen_from_(statuses.size(), none),
        is_first_(statuses.size(), true) {}

  std::vector<Handover> apply() {
    for (Index holding = 0; holding < statuses_.size(); ++holding) {
      if (statuses_[holding] == Status::not_started) keep_turn(holding);
    }
    for (Index holding = 0; holding < statuses_.size(); ++holding) {
      if (statuses_[holding] == Status::in_progress) go_first(holding);
    }
    return std::move(handovers_);
  }

 private:
  /// A task under way is not stopped for another, even if it has yet to take the resource.
  [[nodiscard]] bool can_be_overtaken(Index holding) const {
    return network_.activity(holdings_[holding].task).status == Status::not_started;
  }

  /// `visit` takes each holding ahead of `last` and whether it is next to it, and says whether to look beyond it.
  template <class Visit>
  void walk_ahead(Index last, Visit visit) {
    seen_from_[last] = last;
    for (pending_ = {last}; !pending_.empty();) {
      const Index at = pending_.back();
      pending_.pop_back();
      for (const Handover& handover : into_[at]) {
        if (std::exchange(seen_from_[handover.from], last) == last) continue;
        if (visit(handover.from, at == last)) pending_.push_back(handover.from);
      }
    }
  }

  /// It waits for those next to it, and for the unfinished work that any of them overtook.
  void keep_turn(Index holding) {
    walk_ahead(holding, [&](Index ahead, bool is_next) {
      if (is_next || statuses_[ahead] != Status::complete) handovers_.push_back({ahead, holding});
      if (can_be_overtaken(ahead)) is_first_[holding] = false;
      return statuses_[ahead] != Status::not_started;
    });
  }

  /// The first of those that it overtook wait for it, and the others wait for them.
  void go_first(Index holding) {
    walk_ahead(holding, [&](Index ahead, bool /*is_next*/) {
      if (can_be_overtaken(ahead) && is_first_[ahead]) handovers_.push_back({holding, ahead});
      return true;
    });
  }

  const Network& network_;
  std::span<const Holding> holdings_;
  const std::vector<Status>& statuses_;
  Lists<Handover> into_;
  std::vector<Index> seen_from_, pending_;
  std::vector<bool> is_first_;  // it waits for no task that has yet to start
  std::vector<Handover> handovers_;
};

}  // namespace

Status status_of(const Network& network, const Holding& holding) {
  const Activity& activity = network.activity(holding.task);
  if (activity.status != Status::in_progress) return activity.status;
  const WorkTime done = network.project().tasks[holding.task].duration - activity.remaining;
  if (done >= holding.stretch.to) return Status::complete;
  return holding.stretch.from.is_zero() || done > holding.stretch.from ? Status::in_progress : Status::not_started;
}

ResourceOrder::ResourceOrder(const Network& network, std::span<const ResourceLink> stored, Loops loops) {
  const Index tasks = count_of(network.project().tasks);
  std::vector<Handover> handovers;
  if (stored.empty()) {
    order_.assign(network.order().begin(), network.order().end());
  } else {
    holdings_ = holdings_of(network.project());
    std::vector<Status> statuses;
    statuses.reserve(holdings_.all().size());
    for (const Holding& each : holdings_.all()) statuses.push_back(status_of(network, each));
    handovers = ProgressRule(network, holdings_.all(), statuses, stored_handovers(network, holdings_, stored)).apply();
    // Only the task's own finish is an actual date, so a piece that ended before it holds nobody up.
    std::erase_if(handovers, [&](const Handover& handover) {
      return statuses[handover.from] == Status::complete && holding(handover.from).stretch.to != Stretch::open_end;
    });
    if (loops == Loops::reorder) {
      order_ = yield_to_logic(network, holdings_, statuses, handovers);
    } else {
      LoopSearch found = break_loops(network, holdings_, handovers, [](const Handover&, bool) { return 0; });
      order_ = std::move(found.order);
      loops_ = count_of(found.broken);
    }
    std::erase_if(handovers, [&](const Handover& each) { return holding(each.from).task == holding(each.to).task; });
  }
  into_ = Lists<Handover>(handovers, tasks, [&](const Handover& handover) { return holding(handover.to).task; });
}

}  // namespace ifcplan
