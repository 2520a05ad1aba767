#include "engine/usage.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "engine/usage_sweep.hpp"

namespace ifcplan {
namespace {

constexpr std::size_t tasks_named = 20;
/// Keeps sums over millions of tasks within 64 bits.
constexpr double most_units = 1e6;

double in_units(Units units) { return static_cast<double>(units) / one_unit; }

/// What `rows_of` gives for the sweep of each resource, in the order of the resources.
template <class Row, class RowsOf>
std::vector<Row> sweep_resources(const Project& project, const Schedule& schedule, UseOf scope, const RowsOf& rows_of) {
  const auto uses = resource_uses(project, schedule, scope);
  std::vector<std::vector<Row>> rows(uses.size());
  const auto sweep_one = [&](std::size_t resource) {
    UsageSweep sweep(project.resources[resource], uses[resource]);
    rows[resource] = rows_of(sweep, static_cast<Index>(resource));
  };
  for_each_in_parallel(uses.size(), sweep_one, threads_for(project.assignments.size()));
  std::vector<Row> all;
  for (std::vector<Row>& own : rows) std::ranges::move(own, std::back_inserter(all));
  return all;
}

std::vector<Overload> overloads_of(UsageSweep& sweep, Index resource) {
  std::vector<Overload> found;
  std::vector<const WorkCalendar*> involved;  // in the latest overload
  while (sweep.advance()) {
    if (sweep.total() <= sweep.capacity()) continue;
    bool goes_on = false;
    for (const UsagePiece& piece : sweep.pieces(sweep.span())) {
      if (piece.units <= sweep.capacity()) continue;
      goes_on = goes_on || std::ranges::any_of(involved, [&](const WorkCalendar* calendar) {
                  return calendar->work_between(found.back().span.finish, piece.span.start).is_zero();
                });
      if (!goes_on) found.push_back({resource, piece.span});
      goes_on = true;
      Overload& overload = found.back();
      overload.span.finish = piece.span.finish;
      if (in_units(piece.units - sweep.capacity()) > overload.excess) {
        overload.excess = in_units(piece.units - sweep.capacity());
        overload.units = in_units(piece.units);
        overload.capacity = in_units(sweep.capacity());
        overload.tasks = sweep.tasks_at(piece.span.start, tasks_named);
      }
    }
    if (goes_on) involved = sweep.loaded_calendars();
  }
  return found;
}

Span span_of(Date first_day, Period period) { return {Instant{first_day}, Instant{next_period(first_day, period)}}; }

std::vector<PeriodUsage> periods_of(UsageSweep& sweep, Index resource, Period period) {
  std::vector<PeriodUsage> rows;
  while (sweep.advance()) {
    const Span span = sweep.span();
    if (rows.empty()) rows.push_back({resource, period_start(span.start.date(), period)});
    for (;; rows.push_back({resource, next_period(rows.back().period, period)})) {
      PeriodUsage& row = rows.back();
      const Span whole = span_of(row.period, period);
      for (const UsagePiece& piece :
           sweep.pieces({std::max(span.start, whole.start), std::min(span.finish, whole.finish)})) {
        row.work_hours += in_units(piece.units) * piece.work.hours();
        row.peak = std::max(row.peak, in_units(piece.units));
      }
      if (whole.finish >= span.finish) break;
    }
  }
  return rows;
}

}  // namespace

Units needed_units(double units) {
  return static_cast<Units>(std::floor(std::clamp(units, 0.0, most_units) * one_unit + 0.25));
}

Units available_units(double units) {
  return static_cast<Units>(std::ceil(std::clamp(units, 0.0, most_units * most_units) * one_unit - 0.25));
}

bool holds_resource(const Project& project, const Assignment& assignment) {
  return project.tasks[assignment.task].kind == TaskKind::task &&
         !project.resources[assignment.resource].is_consumed() && needed_units(assignment.units) > 0;
}

std::vector<Overload> find_overloads(const Project& project, const Schedule& schedule) {
  return sweep_resources<Overload>(project, schedule, UseOf::limited_resources, overloads_of);
}

std::optional<double> most_capacity(const Resource& resource, Span span) {
  if (resource.capacity.empty()) return std::nullopt;
  double most = 0;
  for (const CapacityStep& step : resource.capacity) {
    if (step.from < span.finish) most = step.from <= span.start ? step.units : std::max(most, step.units);
  }
  return most;
}

std::vector<PeriodUsage> usage_by_period(const Project& project, const Schedule& schedule, Period period) {
  const std::vector<Overload> overloads = find_overloads(project, schedule);
  return sweep_resources<PeriodUsage>(project, schedule, UseOf::whole_project, [&](UsageSweep& sweep, Index resource) {
    auto [overload, end] = std::ranges::equal_range(overloads, resource, {}, &Overload::resource);
    std::vector<PeriodUsage> rows = periods_of(sweep, resource, period);
    for (PeriodUsage& row : rows) {
      const Span span = span_of(row.period, period);
      WorkTime open;
      for (const WorkCalendar* calendar : sweep.calendars()) {
        open = std::max(open, calendar->work_between(span.start, span.finish));
      }
      row.average = open.is_zero() ? 0 : std::min(row.peak, row.work_hours / open.hours());
      row.capacity = most_capacity(project.resources[resource], span);
      while (overload != end && overload->span.finish <= span.start) ++overload;
      row.overloaded = row.peak > 0 && overload != end && overload->span.start < span.finish;
    }
    return rows;
  });
}

std::vector<UsageTotal> usage_totals(const Project& project, const Schedule& schedule) {
  return sweep_resources<UsageTotal>(project, schedule, UseOf::remaining_work, [](UsageSweep& sweep, Index) {
    UsageTotal total;
    while (sweep.advance()) {
      for (const UsagePiece& piece : sweep.pieces(sweep.span())) {
        total.peak = std::max(total.peak, in_units(piece.units));
        total.squares += in_units(piece.units) * in_units(piece.units) * piece.work.hours();
      }
    }
    return std::vector{total};
  });
}

}  // namespace ifcplan
