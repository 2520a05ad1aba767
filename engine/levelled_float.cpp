#include "engine/levelled_float.hpp"

#include "engine/backward_pass.hpp"

namespace ifcplan {
namespace {

/// The latest that a task may finish for the sake of those that wait for its resources.
struct FinishLimit {
  Instant finish = far_future;
  Index handover = none;
};

Span earlier_by(const WorkCalendar& calendar, Span dates, WorkTime length) {
  if (length.is_zero()) return dates;
  const Instant start = calendar.add(dates.start, -length);
  return {start, dates.start == dates.finish ? start : calendar.finish_at(calendar.position(dates.finish) - length)};
}

/// `late` are the dates that the handover's successor may have.
Instant latest_finish(const Network& network, const LevelledPass& levelled, const Handover& handover, Span late) {
  const auto part_of = [&](const Holding& holding) {
    return remaining_part(holding.stretch, network.project().tasks[holding.task], levelled.pass().work(holding.task));
  };
  const Holding& from = levelled.resources().holding(handover.from);
  const Holding& to = levelled.resources().holding(handover.to);
  const WorkCalendar& waiting = *network.activity(to.task).calendar;
  const Instant needed =
      to.stretch.from.is_zero() ? late.start : waiting.start_at(waiting.position(late.start) + part_of(to).from);
  if (from.stretch.to == Stretch::open_end) return needed;
  return network.activity(from.task).calendar->add(needed, levelled.pass().work(from.task) - part_of(from).to);
}

void sweep_back(const Network& network, const LevelledPass& levelled, Instant finish, std::vector<FinishLimit>& limits,
                std::vector<TaskDates>& dates) {
  const ResourceOrder& resources = levelled.resources();
  BackwardPass backward(network, levelled.pass());
  for (auto node = resources.order().rbegin(); node != resources.order().rend(); ++node) {
    if (network.kind(*node) != NodeKind::activity || network.activity(*node).status == Status::complete) {
      backward.place(*node, finish);
      continue;
    }
    const FinishLimit limit = limits[*node];
    backward.place(*node, std::min(finish, limit.finish));
    const WorkCalendar& calendar = *network.activity(*node).calendar;
    const Span own = levelled.pass().dates(*node);
    // A date that is missed already costs no float further back: a slip only matters once it moves this task.
    const Span late = backward.dates(*node).finish < own.finish ? own : backward.dates(*node);
    dates[*node].shown_float = calendar.work_between(own.finish, late.finish);
    const bool by_resource = limit.finish < finish && backward.driver(*node).cause == Cause::project_finish;
    dates[*node].float_driver = by_resource ? Driver{Cause::resource_link, 0, limit.handover} : backward.driver(*node);

    const Span offered = earlier_by(calendar, late, levelled.delay_on_top(*node));
    backward.offer(*node, offered);
    for (const Handover& handover : resources.into(*node)) {
      FinishLimit& before = limits[resources.holding(handover.from).task];
      const Instant latest = latest_finish(network, levelled, handover, offered);
      if (latest < before.finish) before = {latest, resources.place_of(handover)};
    }
  }
}

}  // namespace

void measure_levelled_float(const Network& network, const LevelledPass& levelled, Instant finish,
                            std::vector<TaskDates>& dates) {
  std::vector<FinishLimit> limits(dates.size());
  for (Index round = 0; round < levelled.rounds(); ++round) sweep_back(network, levelled, finish, limits, dates);
}

}  // namespace ifcplan
