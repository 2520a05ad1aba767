#include "engine/levelling/waits.hpp"

#include <algorithm>
#include <map>

#include "engine/levelling/calendar_placer.hpp"
#include "engine/levelling/level.hpp"
#include "engine/link_rule.hpp"

namespace ifcplan {
namespace {

using namespace levelling;

Span remaining_span(const TaskDates& dates) { return {dates.resume, dates.finish}; }

bool holds_any(const Demands& demands, const Schedule& schedule, Index task) {
  const TaskDates& dates = schedule.tasks[task];
  return !demands.of[task].empty() &&
         !schedule.calendars->of_task(task).work_between(dates.resume, dates.finish).is_zero();
}

/// The users of each pool, by their finish.
std::vector<std::vector<Index>> users_by_finish(const Demands& demands, const Schedule& schedule) {
  std::vector<std::vector<Index>> users(demands.pools.size());
  for (Index task = 0; task < schedule.tasks.size(); ++task) {
    if (!holds_any(demands, schedule, task)) continue;
    for (const Demand& demand : demands.of[task]) users[demands.lanes[demand.lane].pool].push_back(task);
  }
  for (std::vector<Index>& tasks : users) {
    std::ranges::stable_sort(tasks, {}, [&](Index task) { return schedule.tasks[task].finish; });
  }
  return users;
}

/// The last of `users` to finish within the span.
Index last_to_finish(const Schedule& schedule, const std::vector<Index>& users, Span span) {
  const auto after =
      std::ranges::upper_bound(users, span.finish, {}, [&](Index task) { return schedule.tasks[task].finish; });
  return after == users.begin() || schedule.tasks[*(after - 1)].finish <= span.start ? none : *(after - 1);
}

/// For one pool: the earliest late start among the tasks that start at or after a time.
class LateStarts {
 public:
  [[nodiscard]] Instant from(Instant time) const {
    const auto entry = stairs_.lower_bound(time);
    return entry == stairs_.end() ? far_future : entry->second;
  }
  void add(Instant start, Instant late_start) {
    if (from(start) <= late_start) return;
    const auto entry = stairs_.insert_or_assign(start, late_start).first;
    while (entry != stairs_.begin() && std::prev(entry)->second >= late_start) stairs_.erase(std::prev(entry));
  }

 private:
  std::map<Instant, Instant> stairs_;  // both rise
};

Instant next_fall(const Pool& pool, Instant from) {
  for (auto step = std::ranges::lower_bound(pool.supply, from, {}, &Supply::from); step != pool.supply.end(); ++step) {
    if (step->units < (step - 1)->units) return step->from;
  }
  return far_future;
}

/// The late pass must know which task starts each summary, and levelling can change that.
ForwardPass levelled_pass(const Problem& problem, const Schedule& schedule) {
  const std::vector<Instant> starts = starts_of(schedule);
  ForwardPass pass = problem.early;
  pass.run({.releases = starts, .levelled = true});
  pass.begin({});
  return pass;
}

/// A late pass in which a task also stays ahead of all that follow it on one of its resources.
class LevelledLatePass {
 public:
  LevelledLatePass(const Problem& problem, const Schedule& schedule)
      : problem_(problem),
        schedule_(schedule),
        levelled_(levelled_pass(problem, schedule)),
        pass_(problem.network, levelled_),
        pools_(problem.demands.pools.size()),
        floats_(schedule.tasks.size()) {}

  std::vector<std::optional<WorkTime>> run() {
    // A lead can put a task ahead of its predecessor on a resource. Then one round does not see all that follows it.
    constexpr int most_rounds = 20;
    const std::vector<Node> nodes = latest_first();
    for (int round = 0; round < most_rounds; ++round) {
      const auto before = floats_;
      for (const Node node : nodes) place(node);
      if (floats_ == before) break;
    }
    return std::move(floats_);
  }

 private:
  [[nodiscard]] std::vector<Node> latest_first() const {
    const Network& network = problem_.network;
    std::vector<Instant> keys(network.node_count(), long_ago);
    for (const Node node : network.order()) {
      if (network.kind(node) == NodeKind::activity) keys[node] = schedule_.tasks[node].resume;
      for (const Edge& edge : network.into(node)) keys[node] = std::max(keys[node], keys[edge.other]);
    }
    std::vector<Node> nodes(network.order().rbegin(), network.order().rend());
    std::ranges::stable_sort(nodes, std::greater{}, [&](Node node) { return keys[node]; });
    return nodes;
  }

  void place(Node node) {
    const Demands& demands = problem_.demands;
    const bool holds = node < floats_.size() && holds_any(demands, schedule_, node);
    const auto needs = holds ? demands.of[node] : std::span<const Demand>{};
    Instant limit = schedule_.finish;
    for (const Demand& demand : needs) {
      const Index pool = demands.lanes[demand.lane].pool;
      const Instant finish = schedule_.tasks[node].finish;
      limit = std::min({limit, pools_[pool].from(finish), next_fall(demands.pools[pool], finish)});
    }
    pass_.place(node, limit);
    if (problem_.network.kind(node) != NodeKind::activity || schedule_.tasks[node].status == Status::complete) return;

    const Span own = remaining_span(schedule_.tasks[node]);
    const Span late = pass_.dates(node).finish < own.finish ? own : pass_.dates(node);
    pass_.offer(node, late);
    floats_[node] = problem_.calendar(node).work_between(own.finish, late.finish);
    for (const Demand& demand : needs) pools_[demands.lanes[demand.lane].pool].add(own.start, late.start);
  }

  const Problem& problem_;
  const Schedule& schedule_;
  ForwardPass levelled_;
  BackwardPass pass_;
  std::vector<LateStarts> pools_;
  std::vector<std::optional<WorkTime>> floats_;
};

}  // namespace

std::vector<ResourceWait> resource_waits(const Project& project, const Schedule& schedule) {
  const Network network(project);
  const Problem problem(network);
  const Demands& demands = problem.demands;
  const std::vector<std::vector<Index>> users = users_by_finish(demands, schedule);
  Bookings bookings(demands, Direction::forward);
  for (Index task = 0; task < project.tasks.size(); ++task) {
    if (holds_any(demands, schedule, task)) bookings.book(task, remaining_span(schedule.tasks[task]));
  }

  std::vector<ResourceWait> waits(project.tasks.size());
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const WorkTime delay = project.tasks[task].levelling_delay;
    if (delay <= WorkTime{} || !problem.can_wait[task] || !holds_any(demands, schedule, task)) continue;
    const WorkCalendar& calendar = problem.calendar(task);
    const Span own = remaining_span(schedule.tasks[task]);
    const auto earlier = [&](WorkTime by) {
      return dates_at(calendar, calendar.position(own.start) - by, problem.early.work(task));
    };
    ResourceWait& wait = waits[task];
    bookings.book(task, own, 0, -1);
    for (const WorkTime by : {WorkTime{1}, delay}) {
      for (const Demand& demand : demands.of[task]) {
        const Index pool = demands.lanes[demand.lane].pool;
        const Index resource = demands.pools[pool].resource;
        if (std::ranges::count(wait.resources, resource) > 0 || bookings.has_room(demand, earlier(by))) continue;
        if (wait.resources.empty()) wait.after = last_to_finish(schedule, users[pool], {earlier(by).start, own.start});
        wait.resources.push_back(resource);
      }
    }
    bookings.book(task, own);
  }
  return waits;
}

std::vector<std::optional<WorkTime>> levelled_floats(const Project& project, const Schedule& schedule) {
  const Network network(project);
  const Problem problem(network);
  std::vector<std::optional<WorkTime>> floats = LevelledLatePass(problem, schedule).run();
  // A summary has the least float of the tasks under it.
  const auto order = network.outline().order();
  for (auto task = order.rbegin(); task != order.rend(); ++task) {
    const Index parent = project.tasks[*task].parent;
    if (parent != none && floats[*task])
      floats[parent] = std::min(floats[parent].value_or(*floats[*task]), *floats[*task]);
  }
  return floats;
}

}  // namespace ifcplan
