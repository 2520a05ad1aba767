#include "engine/network.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <optional>

#include "base/parallel.hpp"
#include "engine/backward_pass.hpp"
#include "model/error.hpp"

namespace ifcplan {
namespace {

using Graph =
    boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Edge, boost::no_property, Node, Index>;

/// Edges before they are sorted into a graph.
struct EdgeList {
  using Ends = std::pair<Node, Node>;
  std::vector<Ends> ends;
  std::vector<Edge> edges;

  void add(Node from, Node to, const Edge& edge = {}) {
    ends.emplace_back(from, to);
    edges.push_back(edge);
  }
  [[nodiscard]] Graph graph(Index nodes, bool reversed) const {
    const auto turn = [reversed](Ends pair) { return reversed ? Ends{pair.second, pair.first} : pair; };
    return {boost::edges_are_unsorted_multi_pass, boost::make_transform_iterator(ends.begin(), turn),
            boost::make_transform_iterator(ends.end(), turn), edges.begin(), nodes};
  }
};

/// One direction of the network, with where each node's edges begin.
struct Direction {
  Direction(const EdgeList& list, Index nodes, bool reversed)
      : graph(list.graph(nodes, reversed)), first(nodes + 1, 0) {
    for (Node node = 0; node < nodes; ++node) first[node + 1] = first[node] + boost::out_degree(node, graph);
    for (const auto edge : boost::make_iterator_range(boost::edges(graph))) graph[edge].other = target(edge, graph);
  }
  [[nodiscard]] const Edge* edges() const { return first.back() == 0 ? nullptr : &graph[*boost::edges(graph).first]; }

  Graph graph;
  std::vector<Index> first;
};

/// A search through predecessors finishes each node after them, and meets a loop as an edge back into its own path.
class Ordering : public boost::default_dfs_visitor {
 public:
  Ordering(const Network& network, std::vector<Node>& order, std::vector<Node>& path)
      : network_(&network), order_(&order), path_(&path) {}

  void discover_vertex(Node node, const Graph& /*graph*/) { path_->push_back(node); }
  void finish_vertex(Node node, const Graph& /*graph*/) {
    path_->pop_back();
    order_->push_back(node);
  }
  [[noreturn]] void back_edge(Graph::edge_descriptor edge, const Graph& graph) const {
    const Node first = boost::target(edge, graph);
    std::string loop = label(first);
    for (auto node = path_->rbegin(); *node != first; ++node) loop += " -> " + label(*node);
    throw InputError(fmt::format("these links form a loop: {} -> {}", loop, label(first)));
  }

 private:
  [[nodiscard]] std::string label(Node node) const {
    const std::string task = network_->project().tasks[network_->task_of(node)].label();
    return network_->kind(node) == NodeKind::activity ? task : "summary " + task;
  }

  const Network* network_;
  std::vector<Node>* order_;
  std::vector<Node>* path_;
};

Activity activity_of(const Project& project, const Calendars& calendars, Index index) {
  const Task& task = project.tasks[index];
  const NodeKind kind = task.is_activity() ? NodeKind::activity : task.is_summary() ? NodeKind::gate : NodeKind::span;
  const Status status = task.progress.status();
  const bool plain = status == Status::not_started && task.constraints.empty() && !task.anchor && !task.held;
  // An elapsed task keeps its calendar for work lags: two days after curing are two working days. So does one that
  // works on its resources' calendars.
  const bool lags_on_own = task.elapsed || task.calendar_use != CalendarUse::own_and_resources;
  const WorkCalendar* works = &calendars.of_task(index);
  const WorkCalendar* lags = lags_on_own ? &calendars.at(project.calendar_of(task)) : works;
  return {works, lags, task.remaining(), kind, status, plain, task.external};
}

/// Which summaries need their gate and their roll-up in the graph.
struct SummaryUse {
  bool has_activity = false;
  bool gate = false;
  bool roll_up = false;
};

std::vector<SummaryUse> summaries_with_activities(const Network& network) {
  const Outline& outline = network.outline();
  std::vector<SummaryUse> uses(outline.order().size());
  for (auto task = outline.order().rbegin(); task != outline.order().rend(); ++task) {
    SummaryUse& use = uses[*task];
    use.has_activity = use.has_activity || network.kind(*task) == NodeKind::activity;
    if (use.has_activity && outline.parent(*task) != none) uses[outline.parent(*task)].has_activity = true;
    if (network.kind(*task) != NodeKind::gate) continue;
    const Task& summary = network.project().tasks[*task];
    use.gate = use.roll_up = !summary.constraints.empty() || summary.anchor.has_value();
  }
  return uses;
}

/// If not, it warns.
bool can_bind(const Network& network, const std::vector<SummaryUse>& uses, const Link& link, Diagnostics& warnings) {
  const Index from = link.predecessor;
  const Index to = link.successor;
  const auto ignore = [&](std::string_view code, std::string_view what) {
    warnings.warn(code, what, network.project().tasks[from].label() + " -> " + network.project().tasks[to].label());
    return false;
  };
  if (network.outline().is_under(from, to) || network.outline().is_under(to, from)) {
    return ignore("link_to_ancestor", "a link between a task and its own summary is ignored");
  }
  if (!uses[from].has_activity || !uses[to].has_activity) {
    return ignore("link_to_empty_summary", "a link on a summary with no tasks is ignored");
  }
  return true;
}

/// From each gate in use to its children, and from them to each roll-up in use.
void add_outline_edges(const Network& network, const std::vector<Node>& exits, std::vector<SummaryUse>& uses,
                       EdgeList& list) {
  for (const Index task : network.outline().order()) {
    const Index parent = network.outline().parent(task);
    if (parent == none || !uses[task].has_activity) continue;
    if (uses[parent].gate) list.add(parent, task);
    if (uses[parent].roll_up) list.add(exits[task], exits[parent]);
    uses[task].gate = uses[task].gate || uses[parent].gate;
    uses[task].roll_up = uses[task].roll_up || uses[parent].roll_up;
  }
}

Instant floor_from(const Project& project, Instant start) {
  return project.rules.work_before_data_date ? start : std::max(start, project.data_date.value_or(start));
}

}  // namespace

struct Network::Graphs {
  std::optional<Direction> out_of;
  std::optional<Direction> into;
};

Network::Network(const Project& project, const Calendars* earlier)
    : project_(&project),
      calendars_(std::make_shared<const Calendars>(project, earlier)),
      outline_(project.tasks),
      floor_(floor_from(project, project.start)) {
  const Index count = count_of(project.tasks);
  std::vector<Node> exits(count);  // the node that a task's successors follow
  activities_.resize(count);
  sweep_in_parallel(count, [&](Index task) { activities_[task] = activity_of(project, *calendars_, task); });
  for (Index task = 0; task < count; ++task) {
    exits[task] = kind(task) == NodeKind::gate ? count + count_of(rolled_up_) : task;
    if (kind(task) == NodeKind::gate) rolled_up_.push_back(task);
  }

  std::vector<SummaryUse> uses = summaries_with_activities(*this);
  EdgeList list;
  list.ends.reserve(project.links.size() + 2 * project.tasks.size());
  list.edges.reserve(list.ends.capacity());
  for (Index index = 0; index < project.links.size(); ++index) {
    const Index from = project.links[index].predecessor;
    const Index to = project.links[index].successor;
    if (kind(from) == NodeKind::span || kind(to) == NodeKind::span) {
      span_links_.push_back(index);
    } else if (can_bind(*this, uses, project.links[index], warnings_)) {
      list.add(exits[from], to, edge_of(index));
      uses[from].roll_up = uses[to].gate = true;
    }
  }
  if (!rolled_up_.empty()) add_outline_edges(*this, exits, uses, list);

  graphs_ = std::make_unique<Graphs>();
  const auto lay_out = [&](std::size_t reversed) {
    std::optional<Direction>& direction = reversed != 0 ? graphs_->into : graphs_->out_of;
    direction.emplace(list, node_count(), reversed != 0);
    (reversed != 0 ? into_ : out_of_) = {direction->first.data(), direction->edges()};
  };
  for_each_in_parallel(2, lay_out, list.edges.size() < shortest_shared_sweep ? 1 : 0);

  std::vector<Node> path;
  order_.reserve(node_count());
  boost::depth_first_search(graphs_->into->graph, boost::visitor(Ordering(*this, order_, path)));
  if (project.rules.from_finish && project.finish_by) floor_ = floor_from(project, latest_start(*this));
}

Network::~Network() = default;

bool Network::has_late_constraint(Index task) const {
  const Task& own = project_->tasks[task];
  return own.is_activity() && !own.progress.actual_start && !own.held &&
         std::ranges::any_of(own.constraints, [](const Constraint& constraint) {
           return constraint.kind == ConstraintKind::as_late_as_possible && !constraint.advisory;
         });
}

Edge Network::edge_of(Index link) const {
  const Link& facts = project_->links[link];
  Edge edge{.link = link, .type = facts.type, .has_ratio = facts.ratio.has_value(), .lag = facts.lag};
  if (facts.ratio) edge.lag = project_->tasks[facts.predecessor].duration.times(*facts.ratio);
  // A share of an elapsed task's duration is clock time, so it runs round the clock where the calendar's task does.
  const bool is_share_of_elapsed = facts.ratio && project_->tasks[facts.predecessor].elapsed;
  const auto of_task = [&](Index task) {
    return is_share_of_elapsed && project_->tasks[task].elapsed ? activities_[task].calendar
                                                                : activities_[task].lag_calendar;
  };
  switch (facts.elapsed ? LagCalendar::elapsed : project_->rules.lag_calendar) {
    case LagCalendar::predecessor:
      edge.lag_calendar = of_task(facts.predecessor);
      break;
    case LagCalendar::successor:
      edge.lag_calendar = of_task(facts.successor);
      break;
    case LagCalendar::project:
      edge.lag_calendar = &calendars_->at(project_->calendar);
      break;
    case LagCalendar::elapsed:
      edge.lag_calendar = &calendars_->round_the_clock();
      break;
  }
  return edge;
}

}  // namespace ifcplan
