#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "io/ifc/read/open_planner_studio.hpp"
#include "io/ifc/read/steps.hpp"
#include "io/step/scan.hpp"
#include "model/limits.hpp"

namespace ifcplan::ifc {
namespace {

/// A resource record: a pool, an allocation, or both.
struct Node {
  Id record = 0;
  ResourceKind kind = ResourceKind::labour;
  Index parent = none;
  std::vector<Index> tasks;  // of this schedule
  bool is_assigned = false;  // in any schedule
  bool is_copy = false;      // of a baseline
  bool states_capacity = false;
  Index pool = none;  // the node that it draws on

  [[nodiscard]] bool is_consumed() const { return Resource{.kind = kind}.is_consumed(); }
};

class ResourceReader {
 public:
  explicit ResourceReader(Reader& reader) : reader_(reader), node_of_(reader.file) {}

  void read() {
    read_nodes();
    reader_.project.assignments.reserve(nodes_.size());
    for (Index i = 0; i < nodes_.size(); ++i) nodes_[i].pool = find_pool(i);
    for (Index i = 0; i < nodes_.size(); ++i) {
      if (nodes_[i].pool == i) add_pool(nodes_[i]);
    }
    for (Index i = 0; i < nodes_.size(); ++i) {
      const Node& node = nodes_[i];
      if (node.pool == none) continue;
      const Index pool = reader_.source.resource_of[nodes_[node.pool].record];
      reader_.source.resource_of.set(node.record, pool);
      if (node.pool == i) reader_.project.resources[pool].parent = pool_above(i);
      for (const Index task : node.tasks) add_assignment(node, pool, task);
    }
    fit_durations_to_work();
    for (Index i = 0; i < reader_.project.assignments.size(); ++i) {
      const PropertySet set = find_set(reader_.relations, reader_.source.assignments[i], assignment_set().name);
      Assignment& assignment = reader_.project.assignments[i];
      assignment_set().read(set, assignment, reader_.warnings);
      if (const step::Value pieces = set[own::pieces]) assignment.pieces = read_pieces(pieces);
    }
    ignore_limits_without_pools();
  }

 private:
  void read_nodes() {
    const step::Records records = reader_.file.all(resource_types);
    for (std::size_t i = 0; i < records.size(); ++i) {
      const auto* const type = std::ranges::find(resource_types, reader_.file.type_of(records.id(i)));
      node_of_.set(records.id(i), count_of(nodes_));
      nodes_.push_back({.record = records.id(i), .kind = static_cast<ResourceKind>(type - resource_types.begin())});
    }
    for (Node& node : nodes_) {
      for (const Edge& edge : reader_.relations[Rel::nests].to(node.record)) {
        if (node.parent == none) node.parent = node_of_[edge.relating];
      }
      for (const Edge& edge : reader_.relations[Rel::process].to(node.record)) {
        node.is_assigned = true;
        const Index task = reader_.source.task_of[edge.relating];
        if (task < reader_.members.size()) node.tasks.push_back(task);
      }
      node.is_copy = !reader_.relations[Rel::object].to(node.record).empty();
      node.states_capacity = find_set(reader_.relations, node.record, resource_set().name)[own::capacity] ||
                             !open_planner_studio::capacity(reader_, node.record).empty();
    }
  }

  /// The nearest node above that `wanted` accepts.
  template <class Wanted>
  [[nodiscard]] Index find_above(Index node, const Wanted& wanted) const {
    std::size_t depth = 0;
    for (Index above = nodes_[node].parent; above != none; above = nodes_[above].parent) {
      if (wanted(above)) return above;
      if (++depth <= limits::nesting) continue;
      reader_.file.get(nodes_[node].record)
          .fail(fmt::format("the resources above this one form a loop, or are more than {} deep", limits::nesting));
    }
    return none;
  }

  /// None for an allocation of another schedule, and for a baseline's copy.
  [[nodiscard]] Index find_pool(Index i) const {
    const Node& node = nodes_[i];
    if (node.tasks.empty()) {
      const bool is_foreign = (node.is_assigned && !node.states_capacity) || (node.is_copy && !is_above_tasks(i));
      return is_foreign ? none : i;
    }
    if (node.states_capacity || node.tasks.size() > 1) return i;
    const Index pool = find_above(i, [&](Index above) {
      const Node& other = nodes_[above];
      const bool suits = (other.kind != ResourceKind::crew || node.kind == ResourceKind::crew) &&
                         other.is_consumed() == node.is_consumed();
      return suits && (!other.is_assigned || other.states_capacity);
    });
    return pool == none ? i : pool;
  }

  [[nodiscard]] bool is_above_tasks(Index node) const {
    if (above_tasks_.empty()) {
      above_tasks_.resize(nodes_.size());
      for (Index i = 0; i < nodes_.size(); ++i) {
        Index above = nodes_[i].tasks.empty() ? none : nodes_[i].parent;
        for (; above != none && !above_tasks_[above]; above = nodes_[above].parent) above_tasks_[above] = true;
      }
    }
    return above_tasks_[node];
  }

  [[nodiscard]] Index pool_above(Index node) const {
    const Index above = find_above(node, [&](Index other) { return nodes_[other].pool == other; });
    return above == none ? none : reader_.source.resource_of[nodes_[above].record];
  }

  static std::optional<double> usage_of(const step::Record& time) {
    const double usage = time[resource_time::usage].number().value_or(0);
    if (usage < 0) time.fail("ScheduleUsage is negative");
    return usage == 0 ? std::nullopt : std::optional(usage);
  }

  /// What Open Planner Studio lists of a task's allocations.
  const open_planner_studio::Units& listed_units(Index task) {
    static const open_planner_studio::Units nothing;
    if (reader_.relations[Rel::plan_properties].to(reader_.members[task].record).empty()) return nothing;
    const auto [entry, is_new] = listed_units_.try_emplace(task);
    if (is_new) entry->second = open_planner_studio::units(reader_, task);
    return entry->second;
  }

  void add_pool(const Node& node) {
    const step::Record record = reader_.file.get(node.record);
    Resource pool{.key = record[root::global_id].text(),
                  .id = record[root::identification].text(),
                  .name = record[root::name].text(),
                  .kind = node.kind,
                  .calendar = assigned_calendar(reader_, node.record),
                  .capacity = open_planner_studio::capacity(reader_, node.record)};
    const std::optional<double> usage = usage_of(usage_record(record));
    if (pool.capacity.empty() && (node.tasks.size() > 1 || (node.tasks.empty() && usage))) {
      pool.capacity = {{long_ago, usage.value_or(1)}};
    }
    const PropertySet set = find_set(reader_.relations, node.record, resource_set().name);
    // A parent from P6 only groups, and neither does the capacity of 1 that is assumed above limit anything.
    pool.limits_pools_below = !set[own::source_key] && (node.tasks.empty() || usage || node.states_capacity);
    resource_set().read(set, pool, reader_.warnings);
    if (pool.is_consumed()) pool.capacity.clear();

    reader_.source.resource_of.set(node.record, count_of(reader_.project.resources));
    reader_.source.resources.push_back(node.record);
    reader_.project.resources.push_back(std::move(pool));
  }

  void add_assignment(const Node& node, Index pool, Index task) {
    const step::Record record = reader_.file.get(node.record);
    const step::Record time = usage_record(record);
    Task& served = reader_.project.tasks[task];
    Assignment assignment{.key = record[root::global_id].text(), .task = task, .resource = pool};
    const open_planner_studio::Units& listed = listed_units(task);
    const std::optional<double> usage = listed.contains(assignment.key) ? listed.at(assignment.key) : usage_of(time);
    assignment.units = usage.value_or(1);
    if (node.record != reader_.source.resources[pool]) assignment.calendar = assigned_calendar(reader_, node.record);

    if (node.tasks.size() > 1) {
      assignment.key += '/' + served.key;
      if (time[resource_time::work] && task == node.tasks.front()) {
        reader_.warnings.warn("shared_work", "the ScheduleWork of a resource that serves several tasks is left out",
                              label_of(record));
      }
    } else {
      assignment.work = reader_.times.length(time[resource_time::work]);
      if (assignment.work && assignment.work->seconds < 0) time.fail("ScheduleWork is negative");
      assignment.actual_work = reader_.times.length(time[resource_time::actual_work]);
      assignment.fixed_work = has_fixed_work(reader_, node.record);
      read_delay(time, task);
    }
    if (!assignment.work && !node.is_consumed()) assignment.work = work_by_productivity(reader_, node.record, task);

    const std::string contour = time[resource_time::contour].text();
    if (!contour.empty() && !step::equal_ignoring_case(contour, "Flat")) {
      reader_.warnings.warn("contour_flat", "a resource contour is treated as flat",
                            fmt::format("{} on {}", contour, served.label()));
    }
    std::optional<Instant>& status_time = reader_.source.reading.status_time;
    status_time = std::max(status_time, read_instant(time[resource_time::status_time]));
    states_usage_.push_back(usage.has_value());
    reader_.source.assignments.push_back(node.record);
    reader_.project.assignments.push_back(std::move(assignment));
  }

  /// A later step takes out those that are our own results.
  void read_delay(const step::Record& time, Index i) {
    const step::Value value = time[resource_time::levelling_delay];
    if (!value) return;
    Task& task = reader_.project.tasks[i];
    const std::optional<WorkTime> delay = reader_.times.length(value, reader_.source.units_of(reader_.project, task));
    if (!task.is_summary()) task.levelling_delay = std::max(task.levelling_delay, delay.value_or(WorkTime{}));
  }

  /// So that write-back states the property only where it means something.
  void ignore_limits_without_pools() {
    std::vector<Resource>& pools = reader_.project.resources;
    std::vector<bool> is_parent(pools.size());
    for (const Resource& pool : pools) {
      if (pool.parent != none) is_parent[pool.parent] = true;
    }
    for (Index pool = 0; pool < pools.size(); ++pool) pools[pool].limits_pools_below &= is_parent[pool];
  }

  /// Duration is the longest work / usage where it is missing or the work is fixed; then usage is work / duration where
  /// that is missing.
  void fit_durations_to_work() {
    std::vector<Assignment>& assignments = reader_.project.assignments;
    std::vector<std::optional<WorkTime>> longest(reader_.members.size());
    std::vector<bool> is_fixed(reader_.members.size());
    for (Index i = 0; i < assignments.size(); ++i) {
      const Assignment& assignment = assignments[i];
      const bool follows_duration = !states_usage_[i] && reader_.source.tasks[assignment.task].has_duration;
      if (!assignment.work || follows_duration || reader_.project.resources[assignment.resource].is_consumed())
        continue;
      longest[assignment.task] =
          std::max(longest[assignment.task], std::optional(assignment.work->times(1 / assignment.units)));
      if (assignment.fixed_work) is_fixed[assignment.task] = true;
    }
    for (Index i = 0; i < longest.size(); ++i) {
      TaskSource& source = reader_.source.tasks[i];
      if (!longest[i] || reader_.project.tasks[i].kind != TaskKind::task || (source.has_duration && !is_fixed[i]))
        continue;
      reader_.project.tasks[i].duration = *longest[i];
      source.writes_duration = source.has_duration;
    }
    std::erase_if(reader_.without_duration, [&](Index task) { return longest[task].has_value(); });

    for (Index i = 0; i < assignments.size(); ++i) {
      const WorkTime duration = reader_.project.tasks[assignments[i].task].duration;
      if (states_usage_[i] || assignments[i].work <= WorkTime{} || duration.is_zero()) continue;
      assignments[i].units = assignments[i].work->hours() / duration.hours();
    }
  }

  Reader& reader_;
  IndexOf node_of_;
  std::vector<Node> nodes_;
  std::unordered_map<Index, open_planner_studio::Units> listed_units_;
  std::vector<bool> states_usage_;  // of each assignment
  mutable std::vector<bool> above_tasks_;
};

}  // namespace

step::Record usage_record(const step::Record& resource) {
  const step::Value usage = resource[resource::usage];
  const step::Record time = usage.is_ref() ? usage.record() : step::Record();
  return time.is("IFCRESOURCETIME") ? time : step::Record();
}

void read_resources(Reader& reader) {
  if (!reader.file.all(resource_types).empty()) ResourceReader(reader).read();
}

}  // namespace ifcplan::ifc
