#include <algorithm>
#include <map>

#include "cost/cash_flow.hpp"
#include "cost/shares.hpp"
#include "cost/task_costs.hpp"
#include "cost/units.hpp"
#include "io/ifc/cost/cost_entities.hpp"
#include "io/ifc/cost/cost_writers.hpp"
#include "io/ifc/cost/series_writer.hpp"
#include "io/ifc/entities.hpp"
#include "io/ifc/write/steps.hpp"

namespace ifcplan::ifc {
namespace {

/// The assignments that one resource record stands for.
struct Allocation {
  std::vector<Index> as_read, now;
};

Series periodic_series(std::string name, const std::vector<cost::Outlay>& outlays, Period period,
                       std::string (*literal)(const Decimal&)) {
  Series series{.name = std::move(name)};
  if (outlays.empty()) return series;
  const cost::Timeline timeline = cost::Timeline::over(outlays, period);
  const std::vector<Decimal> exact = timeline.spread(outlays);
  const std::vector<Decimal> amounts = cost::share_out(cost::sum_of(exact).rounded(), exact);
  for (std::size_t place = 0; place < amounts.size(); ++place) {
    if (!amounts[place].is_zero()) series.entries.push_back({Instant{timeline.start(place)}, literal(amounts[place])});
  }
  series.end = Instant{timeline.start(timeline.size())};
  return series;
}

std::string work_literal(const Decimal& hours) {
  return step::typed("IFCDURATION", hours_literal(WorkTime{(hours * Decimal(seconds_per_hour)).to_integer()}));
}

class ResourceCostWriter {
 public:
  explicit ResourceCostWriter(CostWriting& writing)
      : writing_(writing),
        as_read_(writing.as_read),
        project_(writing.outcome.project),
        relations_(writing.source.document.relations()),
        properties_(relations_, writing.patch),
        series_(relations_, writing.patch),
        charges_(project_.assignments.size()) {
    if (writing.outcome.costs == nullptr) return;
    for (const Charge& charge : writing.outcome.costs->charges) {
      if (charge.assignment != none) charges_[charge.assignment].push_back(charge);
    }
  }

  void write() {
    const std::vector<Index> pools = match_by_key(as_read_.resources, project_.resources);
    const std::vector<Index> assignments = match_by_key(as_read_.assignments, project_.assignments);
    std::map<Id, Allocation> allocations;
    for (Index place = 0; place < count_of(assignments); ++place) {
      if (assignments[place] == none) continue;
      Allocation& allocation = allocations[writing_.source.assignments[place]];
      allocation.as_read.push_back(place);
      allocation.now.push_back(assignments[place]);
    }
    for (Index place = 0; place < count_of(pools); ++place) {
      if (pools[place] == none || project_.resources[pools[place]].rates == as_read_.resources[place].rates) continue;
      const Resource& pool = project_.resources[pools[place]];
      write_rates(writing_.source.resources[place], pool.rates, pool);
    }
    for (const auto& [record, allocation] : allocations) {
      write_own_rates(record, allocation);
      write_quantity(record, allocation);
      write_overtime(record, allocation);
      write_series(record, allocation);
    }
  }

 private:
  static Unit unit_of(const Resource& pool) { return cost::unit_called(pool.unit).value_or(Unit{pool.unit}); }

  template <class Field>
  [[nodiscard]] bool differs(const Allocation& allocation, Field Assignment::* field) const {
    return !std::ranges::equal(allocation.as_read, allocation.now, [&](Index old, Index now) {
      return as_read_.assignments[old].*field == project_.assignments[now].*field;
    });
  }

  bool has_place_for_costs(Id record, const Resource& pool) {
    if (writing_.patch.find(record).size() == resource::predefined_type && !writing_.source.document.is_2x3())
      return true;
    writing_.warnings.warn("rate_not_written", "a resource's record has no place for its rates and quantities",
                           pool.name);
    return false;
  }

  void write_rates(Id record, const std::vector<Rate>& rates, const Resource& pool) {
    const bool is_one_hourly = rates.size() == 1 && rates[0].kind == RateKind::standard && !rates[0].from;
    if (is_one_hourly && find_set(relations_, record, "OPS_Resource")) {
      properties_.put(record, "OPS_Resource", std::vector<Property>{{"CostPerHour", money_literal(rates[0].amount)}});
    } else if (has_place_for_costs(record, pool)) {
      writing_.patch.set(record, resource::base_costs, writing_.values.base_costs(rates, unit_of(pool)));
    }
  }

  void write_own_rates(Id record, const Allocation& allocation) {
    if (!differs(allocation, &Assignment::rates)) return;
    const Assignment& first = project_.assignments[allocation.now.front()];
    const Resource& pool = project_.resources[first.resource];
    std::vector<Rate> rates = first.rates;
    if (record == writing_.source.resources[as_read_.assignments[allocation.as_read.front()].resource]) {
      inherit_rates(rates, pool.rates);  // the record is its own pool
    }
    write_rates(record, rates, pool);
  }

  void write_quantity(Id record, const Allocation& allocation) {
    const Resource& pool = project_.resources[project_.assignments[allocation.now.front()].resource];
    if (!differs(allocation, &Assignment::quantity) || !has_place_for_costs(record, pool)) return;
    Decimal sum;
    for (const Index place : allocation.now) sum += project_.assignments[place].quantity.value_or(Decimal());
    const Id quantity = writing_.patch.add(writing_.values.quantity_body("Quantity", sum, unit_of(pool)));
    writing_.patch.set(record, resource::base_quantity, step::ref(quantity));
  }

  void write_overtime(Id record, const Allocation& allocation) {
    if (!differs(allocation, &Assignment::overtime)) return;
    const CostOptions options;
    const cost::RatePicker picker(project_, writing_.outcome.schedule, options);
    Decimal overtime;
    Decimal work;
    for (const Index place : allocation.now) {
      overtime += Decimal(project_.assignments[place].overtime.seconds);
      work += picker.work_of(project_.assignments[place]);
    }
    const auto hours = [&](const std::string& name, const Decimal& seconds) {
      constexpr int places = 8;  // enough to give the seconds back
      const Decimal number = (seconds / Decimal(seconds_per_hour)).rounded(places);
      return Property{name, writing_.values.quantity_body(name, number, ValueWriter::hour()), true};
    };
    std::vector<Property> quantities{hours("OvertimeWork", overtime)};
    if (find_set(relations_, record, labour_quantities).find("StandardWork"))
      quantities.push_back(hours("StandardWork", work - overtime));
    properties_.put(record, labour_quantities, quantities);
  }

  [[nodiscard]] Series actual_series(const Allocation& allocation) const {
    std::map<Instant, Decimal> amounts;
    for (const Index place : allocation.now) {
      for (const DatedAmount& entry : project_.assignments[place].actual_costs) amounts[entry.time] += entry.amount;
    }
    Series series{.name = "ActualCost", .end = project_.data_date.value_or(long_ago)};
    for (const auto& [time, amount] : amounts) {
      series.entries.push_back({time, money_literal(amount)});
      series.end = std::max(series.end, time);
    }
    return series;
  }

  void add_planned_series(const Allocation& allocation, const CostReport& costs, std::vector<Series>& all) const {
    const Schedule& schedule = writing_.outcome.schedule;
    const cost::RatePicker picker(project_, schedule, costs.options);
    std::vector<cost::Outlay> spending;
    std::vector<cost::Outlay> work;
    for (const Index place : allocation.now) {
      const Assignment& assignment = project_.assignments[place];
      std::ranges::copy(cost::outlays_of(schedule, charges_[place]), std::back_inserter(spending));
      if (project_.resources[assignment.resource].is_consumed()) continue;
      work.push_back({&schedule.calendars->of_task(assignment.task), cost::dates_of(schedule, assignment.task),
                      picker.work_of(assignment) / Decimal(seconds_per_hour)});
    }
    const bool is_4x3 = writing_.patch.file().schema().starts_with("IFC4X3");
    all.push_back(
        periodic_series(is_4x3 ? "ScheduleWorkProgression" : "ScheduleWork", work, costs.options.period, work_literal));
    all.push_back(periodic_series("ScheduleCost", spending, costs.options.period, money_literal));
  }

  void write_series(Id record, const Allocation& allocation) {
    if (writing_.source.document.is_2x3()) return;
    std::vector<Series> all;
    if (differs(allocation, &Assignment::actual_costs)) all.push_back(actual_series(allocation));
    if (writing_.outcome.costs != nullptr) add_planned_series(allocation, *writing_.outcome.costs, all);
    if (!all.empty()) series_.put(record, all);
  }

  CostWriting& writing_;
  const Project& as_read_;
  const Project& project_;
  const Relations& relations_;
  PropertyWriter properties_;
  SeriesWriter series_;
  std::vector<std::vector<Charge>> charges_;  // of each of the outcome's assignments
};

}  // namespace

void write_resource_costs(CostWriting& writing) {
  const bool is_as_read = &writing.as_read == &writing.outcome.project && writing.outcome.costs == nullptr;
  if (!writing.as_read.resources.empty() && !is_as_read) ResourceCostWriter(writing).write();
}

}  // namespace ifcplan::ifc
