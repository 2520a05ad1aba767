#include "cost/changes.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

#include "cost/bill_costs.hpp"
#include "cost/units.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"
#include "model/names.hpp"

namespace ifcplan {
namespace {

Bill& own_bill(Project& project) {
  if (!project.bill) throw InputError("the project has no bill");
  auto copy = std::make_shared<Bill>(*project.bill);
  project.bill = copy;
  return *copy;
}

/// The items, with all that is under them, once each and in order.
std::vector<Index> with_descendants(const Bill& bill, std::span<const Index> items) {
  std::vector<bool> chosen(bill.items.size());
  for (const Index item : items) chosen[item] = true;
  std::vector<Index> all;
  for (Index item = 0; item < count_of(bill.items); ++item) {
    const Index parent = bill.items[item].parent;
    if (parent != none && chosen[parent]) chosen[item] = true;
    if (chosen[item]) all.push_back(item);
  }
  return all;
}

bool is_parent(const Bill& bill, Index item) {
  return item + 1 < count_of(bill.items) && bill.items[item + 1].parent == item;
}

Index add_value(Bill& bill, CostValue value) {
  value.record = 0;
  bill.values.push_back(std::move(value));
  return count_of(bill.values) - 1;
}

Index add_measure(Bill& bill, Measure measure) {
  bill.measures.push_back(std::move(measure));
  return count_of(bill.measures) - 1;
}

/// Whether a value, or one within it, passes a test.
template <class Test>
bool any_within(const Bill& bill, std::span<const Index> values, Test test) {
  std::vector<Index> waiting(values.begin(), values.end());
  std::unordered_set<Index> seen;
  for (std::size_t next = 0; next < waiting.size(); ++next) {
    const CostValue& value = bill.values[waiting[next]];
    if (!seen.insert(waiting[next]).second) continue;
    if (test(value)) return true;
    waiting.insert(waiting.end(), value.components.begin(), value.components.end());
  }
  return false;
}

bool rolls_up(const Bill& bill, Index item, std::span<const Index> values) {
  return is_parent(bill, item) && any_within(bill, values, [](const CostValue& value) {
           return value.components.empty() && !value.category.empty();
         });
}

/// The unit that an item's rate is for, if any of its prices says.
Index priced_unit(const Bill& bill, const CostItem& item) {
  Index unit = none;
  any_within(bill, item.values, [&](const CostValue& value) {
    if (value.basis != none && value.kind != ValueKind::impact) unit = bill.measures[value.basis].unit;
    return unit != none;
  });
  return unit;
}

/// A copy of a value at `factor` times its worth. A sum stays a sum, so that its parts keep their categories and dates.
Index scaled_value(Bill& bill, Index place, const Decimal& factor, std::size_t depth = 0) {
  CostValue value = bill.values[place];
  const bool is_price = value.kind == ValueKind::money || value.kind == ValueKind::number;
  if (!is_price && value.components.empty()) return place;
  if (value.amount) value.amount = *value.amount * factor;
  if (value.operation == Operator::add && depth < 3) {
    for (Index& part : value.components) part = scaled_value(bill, part, factor, depth + 1);
  } else if (!value.components.empty()) {
    const Index inner =
        add_value(bill, {.basis = value.basis, .operation = value.operation, .components = value.components});
    value.operation = Operator::multiply;
    value.components = {inner, add_value(bill, {.name = "Change", .amount = factor, .kind = ValueKind::ratio})};
  }
  return add_value(bill, std::move(value));
}

void change_rate_of(Bill& bill, Index place, const AmountChange& change) {
  std::vector<Index> values = bill.items[place].values;
  if (change.kind == AmountChange::Kind::percent) {
    for (Index& value : values) {
      if (!rolls_up(bill, place, {&value, 1})) value = scaled_value(bill, value, change.applied_to(Decimal(1)));
    }
  } else {
    CostValue price{.name = change.kind == AmountChange::Kind::add ? "Change" : "", .amount = change.number};
    const Index unit = priced_unit(bill, bill.items[place]);
    if (unit != none) price.basis = add_measure(bill, {.number = Decimal(1), .unit = unit});
    if (values.size() == 1) price.category = bill.values[values.front()].category;
    if (change.kind == AmountChange::Kind::set) {
      std::erase_if(values, [&](Index value) { return bill.values[value].kind != ValueKind::impact; });
    }
    values.push_back(add_value(bill, std::move(price)));
  }
  bill.items[place].values = std::move(values);
}

void change_quantity_of(Bill& bill, CostItem& item, const AmountChange& change) {
  if (change.kind == AmountChange::Kind::percent) {
    for (Index& place : item.quantities) {
      const Measure old = bill.measures[place];
      place = add_measure(bill, {change.applied_to(old.number), old.unit, old.name});
    }
    return;
  }
  Index unit = priced_unit(bill, item);
  if (unit == none && !item.quantities.empty()) unit = bill.measures[item.quantities.front()].unit;
  if (unit == none) {
    unit = count_of(bill.units);
    bill.units.push_back({.size = Decimal(1)});
  }
  const Decimal old = cost::quantity_in(bill, item, unit, true).value_or(Decimal());
  const std::string name = item.quantities.empty() ? "Quantity" : bill.measures[item.quantities.front()].name;
  // Values without a basis are per the first quantity's unit, which must therefore stay what it was.
  const Index kept_unit = item.quantities.empty() ? unit : bill.measures[item.quantities.front()].unit;
  const auto number = cost::convert(change.applied_to(old), bill.units[unit], bill.units[kept_unit]);
  if (!number)
    throw InputError("cost item \"" + item.label() + "\" has quantities of several kinds; change them by a percentage");
  std::erase_if(item.quantities, [&](Index place) {
    return bill.units[bill.measures[place].unit].dimension == bill.units[unit].dimension;
  });
  item.quantities.insert(item.quantities.begin(), add_measure(bill, {*number, kept_unit, name}));
}

/// Changes the prices that have a name, copying each formula on the way to one, since other items may share them.
class ValueChanger {
 public:
  ValueChanger(Bill& bill, std::string_view pattern, const AmountChange& change)
      : bill_(bill), pattern_(pattern), change_(change) {}

  Index changed(Index place, bool on_parent, std::size_t depth = 0) {
    if (depth > limits::nesting) return place;  // pricing refuses it
    const auto [entry, is_new] = copies_[on_parent ? 1 : 0].try_emplace(place, place);
    Index& copy = entry->second;
    if (!is_new) return copy;
    CostValue value = bill_.values[place];
    const bool fits = fits_pattern(pattern_, value.name) || fits_pattern(pattern_, value.category);
    if (value.components.empty()) {
      if (!fits || !value.amount || (on_parent && !value.category.empty())) return place;
      value.amount = change_.applied_to(*value.amount);
      ++count;
    } else if (fits && !on_parent) {
      ++count;
      if (change_.kind == AmountChange::Kind::percent)
        return copy = scaled_value(bill_, place, change_.applied_to(Decimal(1)));
      const Index old =
          add_value(bill_, {.basis = value.basis, .operation = value.operation, .components = value.components});
      value.operation = Operator::add;
      value.amount.reset();
      value.components = {add_value(bill_, {.amount = change_.number})};
      if (change_.kind == AmountChange::Kind::add) value.components.push_back(old);
    } else {
      for (Index& part : value.components) part = changed(part, on_parent, depth + 1);
      if (value.components == bill_.values[place].components) return place;
      value.amount.reset();
    }
    return copy = add_value(bill_, std::move(value));
  }

  std::size_t count = 0;

 private:
  Bill& bill_;
  std::string_view pattern_;
  const AmountChange& change_;
  std::array<std::unordered_map<Index, Index>, 2> copies_;
};

/// Gives whether there was a rate to change. Several names add up to the rate, so a sum that is set or added goes to
/// the first name, and setting it clears the others.
bool change_rates(std::vector<Rate>& rates, RateKind kind, const AmountChange& change) {
  std::optional<std::string> first;
  for (Rate& rate : rates) {
    const bool follows = rate.kind == RateKind::overtime && change.kind == AmountChange::Kind::percent;
    if ((rate.kind != kind && !follows) || !rate.impact_unit.empty()) continue;
    if (!first && !follows) first = rate.name;
    if (change.kind == AmountChange::Kind::percent || rate.name == first) {
      rate.amount = change.applied_to(rate.amount);
    } else if (change.kind == AmountChange::Kind::set) {
      rate.amount = Decimal();
    }
  }
  return first.has_value();
}

void renumber(std::vector<Index>& places, std::span<const Index> new_place) {
  for (Index& place : places) place = new_place[place];
  std::erase(places, none);
}

}  // namespace

Decimal AmountChange::applied_to(const Decimal& old) const {
  if (kind == Kind::set) return number;
  return old + (kind == Kind::add ? number : old * number / Decimal(100));
}

std::vector<Index> find_items(const Project& project, std::string_view pattern) {
  std::vector<Index> found;
  if (!project.bill) return found;
  for (const auto field : {&CostItem::key, &CostItem::id, &CostItem::name}) {
    // Keys are arbitrary letters, which a pattern such as `1*` would fit by chance.
    if (field == &CostItem::key && pattern != "*" && pattern.find('*') != std::string_view::npos) continue;
    for (Index item = 0; item < count_of(project.bill->items); ++item) {
      if (fits_pattern(pattern, project.bill->items[item].*field)) found.push_back(item);
    }
    if (!found.empty()) break;
  }
  return found;
}

void change_item_rate(Project& project, std::span<const Index> items, const AmountChange& change) {
  Bill& bill = own_bill(project);
  bool any = false;
  for (const Index item : with_descendants(bill, items)) {
    const std::vector<Index>& values = bill.items[item].values;
    const bool scales = change.kind == AmountChange::Kind::percent;
    if (scales ? values.empty() : is_parent(bill, item) && (values.empty() || rolls_up(bill, item, values))) continue;
    change_rate_of(bill, item, change);
    any = true;
  }
  if (!any && !items.empty())
    throw InputError("cost item \"" + bill.items[items.front()].label() + "\" has no rate to change");
}

void change_item_quantity(Project& project, std::span<const Index> items, const AmountChange& change) {
  Bill& bill = own_bill(project);
  bool any = false;
  for (const Index place : with_descendants(bill, items)) {
    CostItem& item = bill.items[place];
    if (item.quantities.empty() && (is_parent(bill, place) || change.kind != AmountChange::Kind::set)) continue;
    change_quantity_of(bill, item, change);
    any = true;
  }
  if (!any && !items.empty()) {
    throw InputError("cost item \"" + bill.items[items.front()].label() + "\" has no quantity to change");
  }
}

std::size_t change_value(Project& project, std::string_view pattern, const AmountChange& change,
                         std::span<const Index> items) {
  if (!project.bill) return 0;
  Bill& bill = own_bill(project);
  ValueChanger changer(bill, pattern, change);
  const auto change_item = [&](Index item) {
    for (Index& value : bill.items[item].values) value = changer.changed(value, is_parent(bill, item));
  };
  for (const Index item : with_descendants(bill, items)) change_item(item);
  for (Index item = 0; items.empty() && item < count_of(bill.items); ++item) change_item(item);
  return changer.count;
}

void change_resource_rate(Project& project, Index resource, const AmountChange& change) {
  Resource& pool = project.resources[resource];
  const RateKind usual = pool.is_consumed() ? RateKind::per_unit : RateKind::standard;
  bool any = false;
  for (const RateKind kind : {usual, RateKind::per_unit, RateKind::per_use}) {
    if (any) break;
    any = change_rates(pool.rates, kind, change);
    for (Assignment& assignment : project.assignments) {
      if (assignment.resource == resource) any = change_rates(assignment.rates, kind, change) || any;
    }
  }
  if (any) return;
  if (change.kind == AmountChange::Kind::percent)
    throw InputError("resource \"" + pool.name + "\" has no rate to change");
  pool.rates.push_back({.kind = usual, .name = pool.is_consumed() ? "Material" : "Standard", .amount = change.number});
}

void renumber_cost_links(Project& project, std::span<const Index> new_task, std::span<const Index> new_assignment) {
  for (Element& element : project.elements) renumber(element.tasks, new_task);
  if (!project.bill) return;
  for (CostItem& item : own_bill(project).items) {
    renumber(item.tasks, new_task);
    renumber(item.assignments, new_assignment);
  }
}

void book_added_hours(Project& project, const Schedule& schedule, const Project& base, const Schedule& base_schedule) {
  std::unordered_map<std::string_view, Index> base_tasks;
  for (Index task = 0; task < count_of(base.tasks); ++task) base_tasks.emplace(base.tasks[task].key, task);
  const CostOptions options;
  const cost::RatePicker picker(project, schedule, options);
  for (Assignment& assignment : project.assignments) {
    const auto before = base_tasks.find(project.tasks[assignment.task].key);
    const TaskDates& dates = schedule.tasks[assignment.task];
    if (before == base_tasks.end() || !dates.dated || dates.status == Status::complete || dates.duration.is_zero() ||
        project.resources[assignment.resource].is_consumed()) {
      continue;
    }
    const WorkCalendar& regular = base_schedule.calendars->of_task(before->second);
    const WorkCalendar& now = schedule.calendars->of_task(assignment.task);
    if (regular.rules() == now.rules()) continue;
    WorkTime added;
    for (const Span shift : now.working_spans({dates.resume, dates.finish})) {
      added += WorkTime{(shift.finish - shift.start).seconds} - regular.work_between(shift.start, shift.finish);
    }
    const Decimal share = Decimal(std::min(added, dates.duration).seconds) / Decimal(dates.duration.seconds);
    const Decimal standard = picker.work_of(assignment) - Decimal(assignment.overtime.seconds);
    if (standard > Decimal()) assignment.overtime += WorkTime{(standard * share).rounded(0).to_integer()};
  }
}

}  // namespace ifcplan
