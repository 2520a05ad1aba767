#include "engine/levelling/logic.hpp"

#include <algorithm>

namespace ifcplan::levelling {
namespace {

Span window_for(const Problem& problem, Instant finish) {
  const Instant start{divide_down(problem.earliest.seconds, seconds_per_hour) * seconds_per_hour};
  finish = std::max(finish, start);
  // A poor order can double a short project, but hardly a long one.
  const Tick length = (finish - start).seconds;
  const Tick spare = std::max(std::min(length, 200 * seconds_per_day), length / 3) + 7 * seconds_per_day;
  return {start, std::min(finish + ElapsedTime{spare}, Instant{last_date})};
}

class LogicMaker {
 public:
  explicit LogicMaker(Logic& logic)
      : logic_(logic),
        problem_(logic.problem),
        network_(problem_.network),
        item_of_(problem_.job_of),
        twin_of_(item_of_.size(), none) {}

  void make() {
    ruler_of(&network_.calendars().round_the_clock());
    for (const Lane& lane : problem_.demands.lanes) logic_.lane_rulers.push_back(ruler_of(lane.calendar));
    for (const Node node : problem_.nodes) add(item_for(node));
    for (const Node node : problem_.followers) item_of_[node] = add(item_for(node));
    for (const Node node : network_.order()) {
      if (item_of_[node] != none) link(node);
    }
    for (const Node node : problem_.nodes) logic_.twins.push_back(twin_of_[node]);
    for (const Due& due : problem_.dues) {
      const Index item = due.of_start && is_roll_up(due.node) ? twin_of_[due.node] : item_of_[due.node];
      if (item != none) logic_.deadlines.push_back({item, due});
    }
    logic_.into = {arcs_, count_of(logic_.items), [](const Logic::Arc& arc) { return arc.to; }};
    logic_.out_of = {arcs_, count_of(logic_.items), [](const Logic::Arc& arc) { return arc.from; }};
  }

 private:
  using Kind = Logic::Kind;

  [[nodiscard]] bool is_roll_up(Node node) const { return network_.kind(node) == NodeKind::roll_up; }
  [[nodiscard]] bool has_status(Node node, Status status) const {
    return network_.kind(node) == NodeKind::activity && network_.activity(node).status == status;
  }
  /// A task with an expected finish shrinks as it is pushed. Only its start moves, so it counts as a point there.
  [[nodiscard]] bool shrinks(Node node) const { return has_expected_finish(network_, node); }
  [[nodiscard]] Tick clock_time(Instant time) const { return std::max<Tick>(0, (time - logic_.window.start).seconds); }

  Index ruler_of(const WorkCalendar* calendar) {
    const auto [entry, is_new] = rulers_.try_emplace(same_hours_(calendar), count_of(logic_.rulers));
    if (is_new) logic_.rulers.emplace_back(*entry->first, logic_.window);
    return entry->second;
  }

  Index add(const Logic::Item& item) {
    logic_.items.push_back(item);
    return count_of(logic_.items) - 1;
  }

  Logic::Item item_for(Node node) {
    const Span early = problem_.early.dates(node);
    if (network_.kind(node) != NodeKind::activity) {
      return {.node = node, .head = clock_time(is_roll_up(node) ? early.finish : early.start)};
    }
    if (has_status(node, Status::complete)) return {.node = node, .head = clock_time(problem_.early.relay(node))};
    const Activity& activity = network_.activity(node);
    const Index ruler = ruler_of(activity.calendar);
    const Tick work = problem_.early.work(node).seconds;
    if (work > 0 && !shrinks(node)) {
      return {node, Kind::work, !activity.external, ruler, ruler, work, logic_.rulers[ruler].position(early.start)};
    }
    const bool opens = network_.project().tasks[node].milestone == MilestoneKind::start;
    const Kind kind = opens ? Kind::start_milestone : Kind::milestone;
    return {node, kind, !activity.external, Logic::clock, ruler, 0, clock_time(early.start)};
  }

  /// The item that has a node's start as its successors see it, or none if that is settled.
  [[nodiscard]] Index start_of(Node node) const {
    if (is_roll_up(node)) return twin_of_[node];
    return has_status(node, Status::not_started) ? item_of_[node] : none;
  }

  void link(Node node) {
    if (is_roll_up(node)) {
      link_roll_up(node);
    } else if (network_.kind(node) == NodeKind::gate || !problem_.early.is_overridden(node)) {
      for (const Edge& edge : network_.into(node)) {
        if (item_of_[edge.other] != none) link_edge(edge, node);
      }
    }
    for (const Index item : {twin_of_[node], item_of_[node]}) {
      if (item == none) continue;
      logic_.order.push_back(item);
      if (problem_.job_of[node] == none) logic_.followers.push_back(item);
    }
  }

  void link_roll_up(Node node) {
    Instant settled_start = far_future;
    for (const Edge& edge : network_.into(node)) {
      const Node child = edge.other;
      if (item_of_[child] != none && !has_status(child, Status::complete)) {
        arcs_.push_back({item_of_[child], item_of_[node]});
      }
      if (start_of(child) == none) settled_start = std::min(settled_start, problem_.early.offered(child).start);
    }
    const Instant start = problem_.early.dates(node).start;
    if (settled_start <= start || !start_matters(node)) return;
    twin_of_[node] =
        add({.node = node, .kind = Kind::first_start, .head = clock_time(start), .cap = clock_time(settled_start)});
    for (const Edge& edge : network_.into(node)) {
      if (start_of(edge.other) != none) arcs_.push_back({start_of(edge.other), twin_of_[node], true});
    }
  }

  /// Whether a link or a constraint reads the start of this summary, or of one above it.
  bool start_matters(Node node) {
    if (start_matters_.empty()) {
      start_matters_.resize(network_.node_count());
      for (const Due& due : problem_.dues) start_matters_[due.node] = start_matters_[due.node] || due.of_start;
      for (auto at = network_.order().rbegin(); at != network_.order().rend(); ++at) {
        for (const Edge& edge : network_.out_of(*at)) {
          if (edge.link == none ? start_matters_[edge.other] : from_start(edge.type)) start_matters_[*at] = true;
        }
      }
    }
    return start_matters_[node];
  }

  void link_edge(const Edge& edge, Node node) {
    const Node from = edge.other;
    if (edge.link == none) {
      add_arc({item_of_[from], none, false, true}, node);
      add_arc({twin_of_[from], none, false, false}, node);
      return;
    }
    const bool is_relayed = problem_.early.relay(from) != long_ago;
    const Tick lag = problem_.early.lag_left(edge, from).seconds;
    add_arc({.from = from_start(edge.type) && !is_relayed ? start_of(from) : item_of_[from],
             .from_start = from_start(edge.type),
             .to_start = to_start(edge.type),
             .lag_varies = edge.has_ratio && (is_roll_up(from) || shrinks(from)),
             .lag_ruler = lag == 0 ? Logic::clock : ruler_of(edge.lag_calendar),
             .lag = lag},
            node);
  }

  void add_arc(Logic::Arc arc, Node to) {
    if (arc.from == none || (!arc.to_start && shrinks(to))) return;
    arc.to = item_of_[to];
    if (!arc.to_start && network_.kind(to) == NodeKind::gate) {
      if (twin_of_[to] == none) twin_of_[to] = add({.node = to, .head = clock_time(problem_.early.dates(to).finish)});
      arc.to = twin_of_[to];
    }
    arcs_.push_back(arc);
  }

  Logic& logic_;
  const Problem& problem_;
  const Network& network_;
  SameHours same_hours_;
  std::unordered_map<const WorkCalendar*, Index> rulers_;
  std::vector<Index> item_of_, twin_of_;  // by node
  std::vector<bool> start_matters_;       // by node
  std::vector<Logic::Arc> arcs_;
};

}  // namespace

Logic::Logic(const Problem& source, Instant finish) : problem(source), window(window_for(source, finish)) {
  LogicMaker(*this).make();
}

Tick Logic::earliest(const Arc& arc, Tick position) const {
  const Ruler& own = rulers[items[arc.from].ruler];
  Instant time = arc.from_start ? own.start_at(position) : own.finish_at(position);
  if (arc.lag != 0) {
    const Ruler& ruler = rulers[arc.lag_ruler];
    const Tick reached = ruler.position(time) + arc.lag;
    time = arc.lag > 0 ? ruler.finish_at(reached) : ruler.start_at(reached);
  }
  const Item& to = items[arc.to];
  if (to.kind == Kind::milestone || to.kind == Kind::start_milestone) {
    const Ruler& ruler = rulers[to.calendar];
    const Tick reached = ruler.position(time);
    if (to.kind == Kind::start_milestone || ruler.finish_at(reached) != time) time = ruler.start_at(reached);
  }
  return rulers[to.ruler].position(time);
}

Tick Logic::latest(const Arc& arc, Tick position) const {
  const Item& to = items[arc.to];
  Instant time = rulers[to.ruler].start_at(position);
  if (to.kind == Kind::milestone || to.kind == Kind::start_milestone) {
    const Ruler& ruler = rulers[to.calendar];
    const Instant worked = ruler.start_at(ruler.last_start_by(time));
    time = to.kind == Kind::start_milestone ? worked : std::min(time, worked + ElapsedTime{1});
  }
  if (arc.lag != 0) time = rulers[arc.lag_ruler].start_at(rulers[arc.lag_ruler].position(time) - arc.lag);
  const Ruler& own = rulers[items[arc.from].ruler];
  return arc.from_start ? own.last_start_by(time) : own.position(time);
}

}  // namespace ifcplan::levelling
