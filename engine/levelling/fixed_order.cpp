#include "engine/levelling/fixed_order.hpp"

#include <algorithm>

#include "engine/levelling/problem.hpp"

namespace ifcplan {
namespace {

/// Every node after its predecessors of both kinds, and otherwise by its start in the plan.
std::vector<Node> in_order_of_start(const Network& network, const ResourceOrder& resources, const Schedule& plan) {
  std::vector<Instant> turns(network.node_count(), long_ago);
  for (const Node node : resources.order()) {
    for (const Edge& edge : network.into(node)) turns[node] = std::max(turns[node], turns[edge.other]);
    if (network.kind(node) != NodeKind::activity) continue;
    turns[node] = std::max(turns[node], plan.tasks[node].resume);
    for (const Handover& handover : resources.into(node)) {
      turns[node] = std::max(turns[node], turns[resources.holding(handover.from).task]);
    }
  }
  std::vector<Node> nodes(resources.order().begin(), resources.order().end());
  std::ranges::stable_sort(nodes, {}, [&](Node node) { return turns[node]; });
  return nodes;
}

}  // namespace

struct FixedOrderPass::Guard {
  levelling::Problem problem;
  std::vector<Node> nodes;
  std::vector<bool> has_waited;
};

FixedOrderPass::FixedOrderPass(const Network& network, const Schedule& plan, bool guards_capacities)
    : levelled_(network, plan) {
  if (!guards_capacities) return;
  guard_.reset(new Guard{levelling::Problem(network), in_order_of_start(network, levelled_.resources(), plan),
                         std::vector<bool>(plan.tasks.size())});
}

FixedOrderPass::~FixedOrderPass() = default;

Instant FixedOrderPass::run(std::span<const WorkTime> remaining, std::span<const WorkTime> delays) {
  const Instant by_links = levelled_.run(remaining, delays);
  if (!guard_) return by_links;

  const levelling::Problem& problem = guard_->problem;
  const ForwardPass& pass = levelled_.pass();
  levelling::Bookings bookings(problem.demands, levelling::Direction::forward);
  for (const Node node : problem.settled) {
    if (problem.holds(pass, node)) bookings.book(node, pass.dates(node));
  }
  bool has_any_waited = false;
  for (const Node node : guard_->nodes) {
    const WorkTime own = node < delays.size() ? delays[node] : WorkTime{};
    if (has_any_waited) levelled_.place(node, own);
    if (problem.job_of[node] == none || !problem.holds(pass, node)) continue;
    const levelling::Tick wait = problem.can_wait[node] ? bookings.wait(node, pass.dates(node)) : 0;
    const bool waits = wait != 0 && wait != levelling::never;
    guard_->has_waited[node] = waits;
    has_any_waited = has_any_waited || waits;
    if (waits) levelled_.place(node, own + WorkTime{wait});
    bookings.book(node, pass.dates(node));
  }
  return has_any_waited ? levelled_.finish() : by_links;
}

bool FixedOrderPass::waited_for_room(Index task) const {
  return guard_ && guard_->has_waited[task] && !levelled_.pass().work(task).is_zero();
}

}  // namespace ifcplan
