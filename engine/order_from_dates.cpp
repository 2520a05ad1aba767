#include "engine/order_from_dates.hpp"

#include <algorithm>
#include <utility>

#include "engine/levelled_pass.hpp"
#include "engine/resource_flow.hpp"
#include "engine/resource_loops.hpp"

namespace ifcplan {
namespace {

/// Leads and finish-to-finish links can put a task ahead of one that leads to it. Of each such loop, takes out and
/// gives the handover with most slack.
std::vector<Handover> drop_loops(const Network& network, const Lists<Holding>& holdings, const std::vector<Span>& spans,
                                 std::vector<Handover>& handovers) {
  const auto slack = [&](const Handover& handover, bool /*leads_by_logic*/) {
    return (spans[handover.to].start - spans[handover.from].finish).seconds;
  };
  std::vector<Handover> dropped;
  for (const Index place : break_loops(network, holdings, handovers, slack).broken) {
    dropped.push_back(std::exchange(handovers[place], {}));
  }
  std::erase(handovers, Handover{});
  return dropped;
}

/// Without the link from B to C in the order A, B, C, D, still keeps A ahead of C, and B ahead of D.
void bridge(const std::vector<Handover>& dropped, Index holdings, std::vector<Handover>& handovers) {
  const Lists<Handover> into(handovers, holdings, [](const Handover& handover) { return handover.to; });
  const Lists<Handover> out_of(handovers, holdings, [](const Handover& handover) { return handover.from; });
  for (const auto& [from, to] : dropped) {
    for (const Handover& before : into[from]) handovers.push_back({before.from, to});
    for (const Handover& after : out_of[to]) handovers.push_back({from, after.to});
  }
  std::ranges::sort(handovers);
  handovers.erase(std::ranges::unique(handovers).begin(), handovers.end());
}

/// `spans` are by holding.
std::vector<ResourceLink> links_from_spans(const Network& network, const Lists<Holding>& holdings,
                                           const std::vector<Span>& spans) {
  std::vector<Handover> handovers = resource_flow(network, holdings, spans);
  if (const std::vector<Handover> dropped = drop_loops(network, holdings, spans, handovers); !dropped.empty()) {
    bridge(dropped, count_of(spans), handovers);
    drop_loops(network, holdings, spans, handovers);
  }

  const std::span<const Holding> all = holdings.all();
  const auto piece_of = [&](Index place) {
    Index first = place;
    while (first > 0 && all[first - 1].task == all[place].task && all[first - 1].resource == all[place].resource)
      --first;
    return place - first;
  };
  std::vector<ResourceLink> links;
  links.reserve(handovers.size());
  for (const auto& [from, to] : handovers) {
    links.push_back({all[from].task, all[to].task, all[to].resource, piece_of(from), piece_of(to)});
  }
  return links;
}

/// If the task starts when one of its resources gets more capacity, that is its date: it then stays if the project
/// moves.
Instant date_for(const Network& network, std::span<const Holding> holdings, Instant start) {
  for (const Holding& holding : holdings) {
    const std::vector<CapacityStep>& steps = network.project().resources[holding.resource].capacity;
    const auto after = std::ranges::upper_bound(steps, start, {}, &CapacityStep::from);
    if (after == steps.begin() || (after - 1)->from == long_ago) continue;
    const Instant change = (after - 1)->from;
    if (network.activity(holding.task).calendar->work_between(change, start).is_zero()) return change;
  }
  return start;
}

}  // namespace

LevelledOrder order_from_delays(const Network& network, const Schedule& logic, const std::vector<WorkTime>& delays) {
  const Index tasks = count_of(logic.tasks);
  std::vector<Instant> early_starts(tasks);
  for (Index task = 0; task < tasks; ++task) early_starts[task] = logic.tasks[task].early_start;
  ForwardPass wanted(network);
  // The pass notes which tasks a latest date holds against their links by logic alone.
  if (network.project().rules.constraints_beat_links) wanted.run({.releases = early_starts});
  wanted.run({.releases = early_starts, .delays = delays, .levelled = true});

  const Lists<Holding> holdings = holdings_of(network.project());
  std::vector<Span> spans;
  spans.reserve(holdings.all().size());
  for (const Holding& holding : holdings.all()) spans.push_back(span_of(network, wanted, holding));
  LevelledOrder order{.links = links_from_spans(network, holdings, spans), .starts = std::vector(tasks, long_ago)};
  if (order.links.empty() && std::ranges::all_of(delays, &WorkTime::is_zero)) return {};

  for (Index task = 0; task < tasks; ++task) {
    if (network.goes_as_late_as_possible(task)) order.starts[task] = wanted.dates(task).start;
  }
  LevelledPass levelled(network, order, logic.tasks);
  levelled.begin({});
  for (const Node node : levelled.resources().order()) {
    levelled.place(node);
    if (network.kind(node) != NodeKind::activity || network.activity(node).status != Status::not_started) continue;
    const Instant start = wanted.dates(node).start;
    if (network.activity(node).calendar->work_between(levelled.pass().dates(node).start, start) <= WorkTime{}) continue;
    order.starts[node] = date_for(network, holdings[node], start);
    levelled.set_levelled_start(node, order.starts[node]);
    levelled.place(node);
  }
  return order;
}

std::vector<ResourceLink> links_from_dates(const Network& network, const std::vector<Span>& dates) {
  const Lists<Holding> holdings = holdings_of(network.project());
  std::vector<Span> spans;
  spans.reserve(holdings.all().size());
  for (const Holding& holding : holdings.all()) {
    spans.push_back(remaining_span(holding.stretch, network.project().tasks[holding.task],
                                   *network.activity(holding.task).calendar, dates[holding.task]));
  }
  return links_from_spans(network, holdings, spans);
}

}  // namespace ifcplan
