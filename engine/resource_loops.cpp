#include "engine/resource_loops.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

namespace ifcplan {
namespace {

/// Each new place costs a walk through the whole network. Beyond this many steps, the rest show as overloads.
constexpr std::size_t most_steps_for_new_places = 100'000'000;

/// Links into work that progress has freed of them are part of no loop.
std::span<const Edge> binding_edges_into(const Network& network, Node node) {
  const Rules& rules = network.project().rules;
  const Status status = network.kind(node) == NodeKind::activity ? network.activity(node).status : Status::not_started;
  const bool binds = status == Status::not_started || (rules.out_of_sequence == OutOfSequence::retained_logic &&
                                                       (status == Status::in_progress || rules.logic_through_complete));
  return binds ? network.into(node) : std::span<const Edge>{};
}

/// A depth-first search through predecessors. It meets a loop as an edge back into its own path.
class LoopBreaker {
 public:
  using Weakness = std::function<std::int64_t(const Handover&, bool)>;

  LoopBreaker(const Network& network, const Lists<Holding>& holdings, const std::vector<Handover>& handovers,
              const Weakness& weakness)
      : network_(network), handovers_(handovers), weakness_(weakness), marks_(network.node_count()) {
    std::vector<Arrival> arrivals;
    arrivals.reserve(handovers.size());
    for (Index place = 0; place < handovers.size(); ++place) {
      const Arrival arrival{holdings.all()[handovers[place].from].task, holdings.all()[handovers[place].to].task,
                            place};
      if (arrival.from != arrival.to) arrivals.push_back(arrival);
    }
    arrivals_ = Lists<Arrival>(arrivals, network.node_count(), [](const Arrival& arrival) { return arrival.to; });
    is_broken_.resize(handovers.size());
  }

  LoopSearch run() {
    found_.order.reserve(network_.node_count());
    for (const Node node : network_.order()) {
      if (marks_[node] == Mark::unseen) enter(node);
      while (!path_.empty()) step();
    }
    assert(found_.order.size() == network_.node_count());
    return std::move(found_);
  }

 private:
  enum class Mark : std::uint8_t { unseen, on_path, ordered };
  struct Arrival {
    Node from, to;
    Index handover;
  };
  struct Visit {
    Node node;
    std::span<const Edge> edges;  // those still to follow
    std::span<const Arrival> arrivals;
    Index handover = none;  // by which the path goes on from here; none for logic
  };

  void enter(Node node) {
    marks_[node] = Mark::on_path;
    path_.push_back({node, binding_edges_into(network_, node), arrivals_[node]});
  }

  void step() {
    Visit& visit = path_.back();
    Node before = none;
    if (!visit.edges.empty()) {
      before = visit.edges.front().other;
      visit.edges = visit.edges.subspan(1);
    } else if (!visit.arrivals.empty()) {
      before = visit.arrivals.front().from;
      visit.handover = visit.arrivals.front().handover;
      visit.arrivals = visit.arrivals.subspan(1);
      if (is_broken_[visit.handover]) return;
    } else {
      marks_[visit.node] = Mark::ordered;
      found_.order.push_back(visit.node);
      return path_.pop_back();
    }
    if (marks_[before] == Mark::on_path)
      break_loop_to(before);
    else if (marks_[before] == Mark::unseen)
      enter(before);
  }

  void break_loop_to(Node node) {
    std::size_t first = path_.size() - 1;
    while (path_[first].node != node) --first;
    std::size_t weakest = path_.size();
    std::int64_t most = 0;
    for (std::size_t at = first; at < path_.size(); ++at) {
      if (path_[at].handover == none) continue;
      const bool leads_by_logic = (at == first ? path_.back() : path_[at - 1]).handover == none;
      const std::int64_t rating = weakness_(handovers_[path_[at].handover], leads_by_logic);
      if (weakest != path_.size() && rating <= most) continue;
      weakest = at;
      most = rating;
    }
    assert(weakest < path_.size());  // logic alone has no loop
    is_broken_[path_[weakest].handover] = true;
    found_.broken.push_back(path_[weakest].handover);
    for (; path_.size() > weakest + 1; path_.pop_back()) marks_[path_.back().node] = Mark::unseen;
  }

  const Network& network_;
  const std::vector<Handover>& handovers_;
  const Weakness& weakness_;
  Lists<Arrival> arrivals_;
  std::vector<Mark> marks_;
  std::vector<bool> is_broken_;
  std::vector<Visit> path_;
  LoopSearch found_;
};

enum Side : std::uint8_t { ahead, behind };
constexpr Side other_side(Side side) { return side == ahead ? behind : ahead; }

/// The handovers in a form that can be edited: a holding leaves the order, and comes back in another place.
class QueueEditor {
 public:
  QueueEditor(const Network& network, const Lists<Holding>& holdings, const std::vector<Status>& statuses,
              const std::vector<Handover>& handovers)
      : network_(network), holdings_(holdings), statuses_(statuses), next_(statuses.size()), is_out_(statuses.size()) {
    for (const Handover& handover : handovers) join(handover.from, handover.to);
    as_levelled_ = next_;
  }

  /// Gives whether it was in.
  bool take_out(Index holding) {
    if (is_out_[holding]) return false;
    is_out_[holding] = true;
    const Neighbours old = std::exchange(next_[holding], {});
    for (const Side side : {ahead, behind}) {
      for (const Index other : old[side]) std::erase(next_[other][other_side(side)], holding);
    }
    for (const Index from : old[ahead]) {
      for (const Index to : old[behind]) join(from, to);
    }
    return true;
  }

  /// All that were ahead of it or behind it stay on that side, unless they cannot.
  void put_back(Index holding) {
    std::vector<Index> earlier = rivals(holding, ahead);
    std::vector<Index> others = rivals(holding, behind);
    const std::vector<bool> follows = reached(task_of(holding), behind);
    move_if(earlier, others, [&](Index other) { return follows[task_of(other)]; });
    join_nearest(holding, earlier, ahead);

    const std::vector<bool> leads = reached(task_of(holding), ahead);
    earlier.clear();
    move_if(others, earlier, [&](Index other) { return leads[task_of(other)]; });
    std::erase_if(others, [&](Index other) { return statuses_[other] != Status::not_started; });
    join_nearest(holding, earlier, ahead);
    join_nearest(holding, others, behind);
    is_out_[holding] = false;
  }

  [[nodiscard]] std::vector<Handover> handovers() const {
    std::vector<Handover> all;
    for (Index holding = 0; holding < next_.size(); ++holding) {
      for (const Index from : next_[holding][ahead]) all.push_back({from, holding});
    }
    return all;
  }

 private:
  using Neighbours = std::array<std::vector<Index>, 2>;  // by side

  template <class Test>
  static void move_if(std::vector<Index>& from, std::vector<Index>& to, Test test) {
    std::ranges::copy_if(from, std::back_inserter(to), test);
    std::erase_if(from, test);
  }

  [[nodiscard]] Index task_of(Index holding) const { return holdings_.all()[holding].task; }

  void join(Index from, Index to) {
    if (from == to || std::ranges::count(next_[to][ahead], from) > 0) return;
    next_[to][ahead].push_back(from);
    next_[from][behind].push_back(to);
  }

  /// Those of `group` that are further off are in turn through the nearest ones.
  void join_nearest(Index holding, std::vector<Index> group, Side side) {
    std::ranges::sort(group);
    const auto is_member = [&](Index other) { return std::ranges::binary_search(group, other); };
    for (const Index other : group) {
      if (std::ranges::any_of(next_[other][other_side(side)], is_member)) continue;
      side == ahead ? join(other, holding) : join(holding, other);
    }
  }

  /// The unfinished holdings of other tasks that were on one side of it.
  [[nodiscard]] std::vector<Index> rivals(Index holding, Side side) const {
    std::vector<bool> is_seen(next_.size());
    std::vector<Index> found{holding};
    for (std::size_t at = 0; at < found.size(); ++at) {
      for (const Index other : as_levelled_[found[at]][side]) {
        if (!is_seen[other]) found.push_back(other);
        is_seen[other] = true;
      }
    }
    std::erase_if(found, [&](Index other) {
      return is_out_[other] || statuses_[other] == Status::complete || task_of(other) == task_of(holding);
    });
    return found;
  }

  /// By node: whether logic and handovers put it on one side of the task.
  [[nodiscard]] std::vector<bool> reached(Index task, Side side) const {
    std::vector<bool> is_reached(network_.node_count());
    std::vector<Node> pending{task};
    const auto reach = [&](Node node) {
      if (!is_reached[node]) pending.push_back(node);
      is_reached[node] = true;
    };
    while (!pending.empty()) {
      const Node node = pending.back();
      pending.pop_back();
      for (const Edge& edge : side == ahead ? binding_edges_into(network_, node) : network_.out_of(node)) {
        if (side == ahead || !binding_edges_into(network_, edge.other).empty()) reach(edge.other);
      }
      if (network_.kind(node) != NodeKind::activity) continue;
      for (const Holding& own : holdings_[node]) {
        for (const Index other : next_[&own - holdings_.all().data()][side]) reach(task_of(other));
      }
    }
    return is_reached;
  }

  const Network& network_;
  const Lists<Holding>& holdings_;
  const std::vector<Status>& statuses_;
  std::vector<Neighbours> next_, as_levelled_;
  std::vector<bool> is_out_;
};

}  // namespace

LoopSearch break_loops(const Network& network, const Lists<Holding>& holdings, const std::vector<Handover>& handovers,
                       const std::function<std::int64_t(const Handover&, bool leads_by_logic)>& weakness) {
  return LoopBreaker(network, holdings, handovers, weakness).run();
}

std::vector<Node> yield_to_logic(const Network& network, const Lists<Holding>& holdings,
                                 const std::vector<Status>& statuses, std::vector<Handover>& handovers) {
  const auto search = [&] {
    // The task that logic asks for moves up, and the others keep their order.
    return break_loops(network, holdings, handovers,
                       [](const Handover&, bool leads_by_logic) { return leads_by_logic; });
  };
  LoopSearch found = search();
  if (found.broken.empty()) return std::move(found.order);

  QueueEditor queues(network, holdings, statuses, handovers);
  std::vector<Index> displaced;
  for (; !found.broken.empty(); found = search()) {
    for (const Index place : found.broken) {
      if (queues.take_out(handovers[place].to)) displaced.push_back(handovers[place].to);
    }
    handovers = queues.handovers();
  }
  const std::size_t steps = network.node_count() + network.project().links.size() + handovers.size();
  displaced.resize(std::min(displaced.size(), most_steps_for_new_places / steps + 1));
  for (const Index holding : displaced) queues.put_back(holding);
  handovers = queues.handovers();
  found = search();
  assert(found.broken.empty());
  return std::move(found.order);
}

}  // namespace ifcplan
