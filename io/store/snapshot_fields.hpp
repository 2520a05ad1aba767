#pragma once

#include <tuple>
#include <utility>

#include "cost/options.hpp"
#include "model/bill.hpp"

// The fields that a snapshot keeps of each part of a project. A new field of the model needs its entry here.
namespace ifcplan::store {

template <class Part>
inline constexpr std::tuple<> fields;

// NOLINTBEGIN(cppcoreguidelines-macro-usage): only a macro can make the name from the member.
#define FIELD(name) std::pair(#name, &Part::name)
#define FIELDS(Type, ...)                   \
  template <>                               \
  inline constexpr auto fields<Type> = [] { \
    using Part = Type;                      \
    return std::tuple{__VA_ARGS__};         \
  }()
// NOLINTEND(cppcoreguidelines-macro-usage)

FIELDS(Span, FIELD(start), FIELD(finish));
FIELDS(Shift, FIELD(start), FIELD(finish));
FIELDS(Recurrence, FIELD(type), FIELD(days), FIELD(weekdays), FIELD(months), FIELD(position), FIELD(interval),
       FIELD(occurrences));
FIELDS(DayRule, FIELD(name), FIELD(first), FIELD(last), FIELD(recurrence), FIELD(shifts));
FIELDS(CalendarRules, FIELD(name), FIELD(working), FIELD(exceptions));
FIELDS(Calendar, FIELD(key), FIELD(rules), FIELD(base), FIELD(day_length));
FIELDS(Constraint, FIELD(kind), FIELD(date), FIELD(advisory));
FIELDS(Progress, FIELD(actual_start), FIELD(actual_finish), FIELD(remaining), FIELD(completion), FIELD(resume));
FIELDS(StoredDates, FIELD(start), FIELD(finish));
FIELDS(Task, FIELD(key), FIELD(id), FIELD(name), FIELD(parent), FIELD(calendar), FIELD(kind), FIELD(milestone),
       FIELD(calendar_use), FIELD(elapsed), FIELD(external), FIELD(priority), FIELD(duration), FIELD(levelling_delay),
       FIELD(anchor), FIELD(held), FIELD(constraints), FIELD(progress), FIELD(stored));
FIELDS(Link, FIELD(predecessor), FIELD(successor), FIELD(type), FIELD(elapsed), FIELD(lag), FIELD(ratio));
FIELDS(CapacityStep, FIELD(from), FIELD(units));
FIELDS(Rate, FIELD(kind), FIELD(name), FIELD(amount), FIELD(from), FIELD(until), FIELD(impact_unit), FIELD(condition));
FIELDS(DatedAmount, FIELD(time), FIELD(amount));
FIELDS(Resource, FIELD(key), FIELD(id), FIELD(name), FIELD(kind), FIELD(parent), FIELD(calendar), FIELD(capacity),
       FIELD(rates), FIELD(accrual), FIELD(unit));
FIELDS(Assignment, FIELD(key), FIELD(task), FIELD(resource), FIELD(calendar), FIELD(units), FIELD(work),
       FIELD(fixed_work), FIELD(overtime), FIELD(quantity), FIELD(rates), FIELD(actual_work), FIELD(actual_costs));
FIELDS(Expense, FIELD(task), FIELD(name), FIELD(category), FIELD(amount), FIELD(accrual), FIELD(actual));
FIELDS(BaselineTask, FIELD(key), FIELD(start), FIELD(finish), FIELD(duration), FIELD(cost));
FIELDS(Baseline, FIELD(key), FIELD(name), FIELD(tasks));
FIELDS(Element, FIELD(key), FIELD(name), FIELD(type), FIELD(tasks));
FIELDS(Unit, FIELD(name), FIELD(dimension), FIELD(size));
FIELDS(Measure, FIELD(number), FIELD(unit), FIELD(name));
FIELDS(CostValue, FIELD(name), FIELD(category), FIELD(condition), FIELD(unit), FIELD(amount), FIELD(basis), FIELD(kind),
       FIELD(operation), FIELD(components), FIELD(from), FIELD(until));
FIELDS(CostItem, FIELD(key), FIELD(id), FIELD(name), FIELD(parent), FIELD(taken_off), FIELD(values), FIELD(quantities),
       FIELD(tasks), FIELD(assignments), FIELD(elements));
FIELDS(ExchangeRate, FIELD(from), FIELD(to), FIELD(rate), FIELD(date));
FIELDS(Bill, FIELD(key), FIELD(name), FIELD(items), FIELD(values), FIELD(measures), FIELD(units),
       FIELD(exchange_rates));
FIELDS(Rules, FIELD(lag_calendar), FIELD(out_of_sequence), FIELD(float_type), FIELD(critical), FIELD(critical_float));
FIELDS(Project, FIELD(key), FIELD(name), FIELD(start), FIELD(data_date), FIELD(finish_by), FIELD(calendar),
       FIELD(rules), FIELD(currency), FIELD(calendars), FIELD(tasks), FIELD(links), FIELD(resources),
       FIELD(assignments), FIELD(expenses), FIELD(baselines), FIELD(elements), FIELD(bill));
FIELDS(CostOptions, FIELD(basis), FIELD(rounding), FIELD(price_date), FIELD(conditions), FIELD(overhead_per_day),
       FIELD(penalty_per_day), FIELD(deadline));

#undef FIELDS
#undef FIELD

}  // namespace ifcplan::store
