#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/calendars.hpp"
#include "model/diagnostics.hpp"
#include "model/outline.hpp"

namespace ifcplan {

/// An activity is the node with its task's index. A summary is two nodes, so that a link on it costs one edge and not
/// one for each leaf: its gate, with the task's index, passes bounds down; its roll-up gathers dates from below.
using Node = Index;

enum class NodeKind : std::uint8_t {
  activity,
  gate,
  roll_up,
  span  // a level of effort or WBS summary; it has no edges
};

struct Edge {
  Node other = none;  // the predecessor among `into`, the successor among `out_of`
  Index link = none;  // none: from a gate to a child, or from a child to a roll-up
  LinkType type = LinkType::finish_start;
  bool has_ratio = false;
  WorkTime lag;  // with a ratio, at the predecessor's planned duration
  const WorkCalendar* lag_calendar = nullptr;
};

/// What the passes need of a task, packed for the cache.
struct Activity {
  const WorkCalendar* calendar = nullptr;
  const WorkCalendar* lag_calendar = nullptr;  // for the work lags that run on this task's
  WorkTime remaining;
  NodeKind kind = NodeKind::activity;
  Status status = Status::not_started;
  bool plain = true;  // an unstarted task with no constraint, anchor or held dates: the passes need nothing else
  bool external = false;
};

/// The logic of a project as a graph without loops. A gate has edges only where it or one above it has a link or a
/// constraint to pass down, and likewise a roll-up. The project must outlive it. Safe to read from several threads.
class Network {
 public:
  /// Throws InputError, with the whole loop, if the links form one. See Calendars for `earlier`.
  explicit Network(const Project& project, const Calendars* earlier = nullptr);
  ~Network();
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  [[nodiscard]] const Project& project() const { return *project_; }
  [[nodiscard]] const Calendars& calendars() const { return *calendars_; }
  [[nodiscard]] const std::shared_ptr<const Calendars>& shared_calendars() const { return calendars_; }
  [[nodiscard]] const Outline& outline() const { return outline_; }
  [[nodiscard]] const Diagnostics& warnings() const { return warnings_; }

  [[nodiscard]] Index node_count() const { return count_of(activities_) + count_of(rolled_up_); }
  /// Every node, after all its predecessors.
  [[nodiscard]] std::span<const Node> order() const { return order_; }
  [[nodiscard]] std::span<const Edge> into(Node node) const { return into_.of(node); }
  [[nodiscard]] std::span<const Edge> out_of(Node node) const { return out_of_.of(node); }

  [[nodiscard]] NodeKind kind(Node node) const {
    return node < activities_.size() ? activities_[node].kind : NodeKind::roll_up;
  }
  [[nodiscard]] Index task_of(Node node) const {
    return node < activities_.size() ? node : rolled_up_[node - activities_.size()];
  }
  [[nodiscard]] const Activity& activity(Index task) const { return activities_[task]; }
  /// Whether the task is an unstarted activity that this constraint moves.
  [[nodiscard]] bool goes_as_late_as_possible(Index task) const {
    return !activities_[task].plain && has_late_constraint(task);
  }
  /// The links with a level of effort at either end. They are not in the graph.
  [[nodiscard]] std::span<const Index> span_links() const { return span_links_; }
  /// A link as an edge, with `other` left unset.
  [[nodiscard]] Edge edge_of(Index link) const;

  /// Nothing unstarted begins earlier: the later of the project's start and the data date.
  [[nodiscard]] Instant floor() const { return floor_; }

 private:
  struct Graphs;
  /// A view of one direction of the Boost graph, so that the passes inline.
  struct Rows {
    const Index* first = nullptr;
    const Edge* edges = nullptr;
    [[nodiscard]] std::span<const Edge> of(Node node) const { return {edges + first[node], edges + first[node + 1]}; }
  };

  [[nodiscard]] bool has_late_constraint(Index task) const;

  const Project* project_;
  std::shared_ptr<const Calendars> calendars_;
  Outline outline_;
  Diagnostics warnings_;
  Instant floor_;
  std::vector<Activity> activities_;
  std::vector<Index> rolled_up_;
  std::vector<Index> span_links_;
  std::unique_ptr<Graphs> graphs_;
  Rows into_, out_of_;
  std::vector<Node> order_;
};

}  // namespace ifcplan
