#pragma once

#include <cstddef>
#include <tuple>
#include <utility>

#include "cost/options.hpp"
#include "model/bill.hpp"

// The fields that a snapshot keeps of each part of a project. This is a released format: a field is stored under its
// name here, an enumerator as its number, and a default value not at all, so none of these may change.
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
       FIELD(levelled_start), FIELD(anchor), FIELD(held), FIELD(constraints), FIELD(progress), FIELD(stored));
FIELDS(Link, FIELD(predecessor), FIELD(successor), FIELD(type), FIELD(elapsed), FIELD(lag), FIELD(ratio));
FIELDS(CapacityStep, FIELD(from), FIELD(units));
FIELDS(Rate, FIELD(kind), FIELD(name), FIELD(amount), FIELD(from), FIELD(until), FIELD(impact_unit), FIELD(condition));
FIELDS(DatedAmount, FIELD(time), FIELD(amount));
FIELDS(Resource, FIELD(key), FIELD(id), FIELD(name), FIELD(kind), FIELD(parent), FIELD(calendar), FIELD(capacity),
       FIELD(limits_pools_below), FIELD(rates), FIELD(accrual), FIELD(unit));
FIELDS(WorkPiece, FIELD(offset), FIELD(length), FIELD(units));
FIELDS(ResourceLink, FIELD(predecessor), FIELD(successor), FIELD(resource), FIELD(predecessor_piece),
       FIELD(successor_piece));
FIELDS(ShownCritical, FIELD(rule), FIELD(days), FIELD(length));
FIELDS(Assignment, FIELD(key), FIELD(task), FIELD(resource), FIELD(calendar), FIELD(units), FIELD(pieces), FIELD(work),
       FIELD(fixed_work), FIELD(overtime), FIELD(operating), FIELD(quantity), FIELD(rates), FIELD(actual_work),
       FIELD(actual_costs), FIELD(stored_cost));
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
       FIELD(assignments), FIELD(resource_links), FIELD(shown_critical), FIELD(expenses), FIELD(baselines),
       FIELD(elements), FIELD(bill));
FIELDS(CostOptions, FIELD(basis), FIELD(rounding), FIELD(price_date), FIELD(conditions), FIELD(overhead_per_day),
       FIELD(penalty_per_day), FIELD(deadline));

#undef FIELDS
#undef FIELD

/// How many members of a part are not in its list on purpose.
template <class Part>
inline constexpr std::size_t left_out = 0;
template <>
inline constexpr std::size_t left_out<StoredDates> = 6;  // early and late dates, and floats
template <>
inline constexpr std::size_t left_out<Measure> = 1;  // its record in the file, as in the next two
template <>
inline constexpr std::size_t left_out<CostValue> = 1;
template <>
inline constexpr std::size_t left_out<CostItem> = 1;
template <>
inline constexpr std::size_t left_out<Rules> = rule_switches.size();  // stored by their own list
template <>
inline constexpr std::size_t left_out<CostOptions> = 5;  // those that change no total

template <auto enumerator, int number>
inline constexpr bool is_stored_as = static_cast<int>(enumerator) == number;

static_assert(is_stored_as<RecurrenceType::by_weekday_count, 7> && is_stored_as<TaskKind::wbs_summary, 4> &&
                  is_stored_as<MilestoneKind::finish, 2> && is_stored_as<CalendarUse::any_resource, 3> &&
                  is_stored_as<ConstraintKind::expected_finish, 10> && is_stored_as<LinkType::start_finish, 3> &&
                  is_stored_as<ResourceKind::product, 5> && is_stored_as<RateKind::per_use, 3> &&
                  is_stored_as<Accrual::at_finish, 2> && is_stored_as<Dimension::other, 6> &&
                  is_stored_as<Operator::modulo, 4> && is_stored_as<ValueKind::faulty, 4> &&
                  is_stored_as<LagCalendar::elapsed, 3> && is_stored_as<OutOfSequence::progress_override, 1> &&
                  is_stored_as<FloatType::smallest, 2> && is_stored_as<CriticalRule::longest_path, 1> &&
                  is_stored_as<ShownCritical::Rule::float_up_to, 3> && is_stored_as<CostBasis::tasks, 1> &&
                  is_stored_as<Rounding::line, 1>,
              "run stores hold these numbers, so a new enumerator goes at the end");

}  // namespace ifcplan::store
