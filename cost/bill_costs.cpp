#include "cost/bill_costs.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "cost/item_tasks.hpp"
#include "cost/units.hpp"

namespace ifcplan::cost {
namespace {

bool is_money(const PricedTerm& term) { return term.worth.impact_unit.empty(); }

/// Prices the items from the last to the first, so that children come before their parent.
class BillPricer {
 public:
  BillPricer(const Project& project, const Schedule& schedule, const CostOptions& options, const TaskCosts& tasks)
      : project_(project),
        bill_(*project.bill),
        schedule_(schedule),
        options_(options),
        tasks_(tasks),
        links_(project),
        formulas_(bill_, project.currency, options),
        needs_dates_(!bill_.exchange_rates.empty() || std::ranges::any_of(bill_.values, [](const CostValue& value) {
          return value.from || value.until;
        })) {}

  BillCosts run(const ItemWatcher& watcher) {
    costs_.items.resize(bill_.items.size());
    costs_.parts.reserve(bill_.items.size());
    for (Index item = count_of(bill_.items); item-- > 0;) {
      std::optional<Subtotals> children;
      if (!open_.empty() && open_.back().first == item) {
        children = std::move(open_.back().second);
        open_.pop_back();
      }
      const Scope scope{&bill_.items[item], item, date_of(item), children ? &*children : nullptr};
      price_item(scope);
      if (watcher) watcher(scope, terms_, formulas_);
    }
    if (!open_.empty()) {
      costs_.total = open_.back().second.all;
      costs_.priced = open_.back().second.priced;
    }
    drop_replaced();
    costs_.categories = formulas_.categories();
    costs_.notes = std::move(formulas_.notes);
    costs_.computed = std::move(formulas_.computed);
    return std::move(costs_);
  }

 private:
  struct Impact {
    Index item;
    std::string_view unit;
    Decimal amount;
  };

  std::optional<Date> date_of(Index item) {
    const Index source = links_.source(item);
    if (options_.price_date || !needs_dates_ || source == none) return options_.price_date;
    const auto [entry, is_new] = dates_.try_emplace(source, last_date);
    if (is_new) {
      for (const Index task : links_.own(source)) {
        entry->second = std::min(entry->second, dates_of(schedule_, task).start.date());
      }
    }
    return entry->second;
  }

  void price_item(const Scope& scope) {
    worths_.clear();
    terms_.clear();
    formulas_.add_terms(scope.owner->values, scope, worths_);
    std::erase_if(worths_, [](const Worth& worth) { return !worth.known && !worth.rolls_up; });
    const Decimal factor = take_factors(scope);
    for (const Worth& worth : worths_) {
      terms_.push_back(extend(worth, scope));
      if (!is_money(terms_.back())) {
        impacts_.push_back({scope.item, worth.impact_unit, terms_.back().amount});
      } else if (factor != one_) {
        terms_.back().amount = terms_.back().amount * factor;
      }
    }

    ItemCost& cost = costs_.items[scope.item];
    const std::size_t first_part = costs_.parts.size();
    bool keeps_children = true;
    if (std::ranges::any_of(terms_, is_money)) {
      keeps_children = add_up_terms(scope, cost);
    } else if (scope.children != nullptr) {
      cost.amount = scope.children->all * factor;
      cost.priced = scope.children->priced;
      add_part(scope, 0, cost.amount - scope.children->all);
    } else {
      take_from_tasks(scope, cost);
    }
    if (options_.rounding == Rounding::line) {
      const Decimal exact = std::exchange(cost.amount, cost.amount.rounded());
      add_part(scope, costs_.parts.size() > first_part ? costs_.parts.back().category : 0, cost.amount - exact);
    }
    if (cost.amount.abs() > largest_) Formulas::fail(scope, "it is too large to be an amount");
    cost.sums_children = scope.children != nullptr && keeps_children && cost.amount == scope.children->all;
    if (!keeps_children && scope.children != nullptr) replacing_.push_back(scope.item);
    describe(scope, cost);
    pass_up(scope, cost, first_part, keeps_children);
  }

  /// A ratio among an item's own values multiplies the others.
  Decimal take_factors(const Scope& scope) {
    Decimal factor = one_;
    const auto is_factor = [](const Worth& worth) { return worth.is_ratio; };
    if (scope.children == nullptr && std::ranges::all_of(worths_, is_factor)) return factor;
    for (const Worth& worth : worths_) {
      if (!worth.is_ratio) continue;
      factor = factor * worth.number;
      if (factor.abs() > largest_) Formulas::fail(scope, "it is too large to be an amount");
      formulas_.note(scope, "bare_ratio", "its other values are multiplied by " + worth.number.text());
    }
    std::erase_if(worths_, is_factor);
    return factor;
  }

  PricedTerm extend(const Worth& worth, const Scope& scope) {
    const CostItem& item = *scope.owner;
    PricedTerm term{.worth = worth, .amount = worth.number};
    if (worth.rolls_up) return term;
    if (worth.basis == none) {
      if (item.quantities.empty() || item.taken_off) return term;
      term.unit = bill_.measures[item.quantities.front()].unit;
      term.quantity = quantity_in(bill_, item, term.unit, false);
      if (!term.quantity) Formulas::fail(scope, "its quantities do not convert to one unit: " + units_of(item));
      term.amount = worth.number * *term.quantity;
      return term;
    }
    const Measure& basis = bill_.measures[worth.basis];
    const Unit& unit = bill_.units[basis.unit];
    term.unit = basis.unit;
    if (!item.quantities.empty()) term.quantity = quantity_in(bill_, item, basis.unit, true);
    if (!term.quantity && (item.quantities.empty() || item.taken_off) && unit.dimension == Dimension::time) {
      term.quantity = duration_in(item, unit);
      term.time_related = term.quantity.has_value();
    }
    if (term.quantity) {
      term.amount = worth.number * *term.quantity;
      if (basis.number != one_) term.amount = term.amount / basis.number;
    } else if (item.quantities.empty()) {
      formulas_.note(scope, "rate_without_quantity", formulas_.label(worth.value) + " is per " + unit_label(unit));
    } else {
      Formulas::fail(scope, formulas_.label(worth.value) + " is per " + unit_label(unit) + ", but its quantity is in " +
                                units_of(item) + ", which does not convert");
    }
    return term;
  }

  [[nodiscard]] std::string units_of(const CostItem& item) const {
    std::vector<std::string> names;
    std::string text;
    for (const Index quantity : item.quantities) {
      const std::string name = unit_label(bill_.units[bill_.measures[quantity].unit]);
      if (std::ranges::find(names, name) != names.end()) continue;
      text += (names.empty() ? "" : " and ") + name;
      names.push_back(name);
    }
    return text;
  }

  [[nodiscard]] std::optional<Decimal> duration_in(const CostItem& item, const Unit& unit) const {
    std::optional<Decimal> sum;
    if (!unit.size) return sum;
    for (const Index task : links_.outermost(item.tasks)) {
      sum = sum.value_or(Decimal()) + Decimal(schedule_.tasks[task].duration.seconds) /
                                          working_seconds(unit, schedule_.calendars->of_task(task).usual());
    }
    return sum;
  }

  /// Gives whether the children's amounts are part of the item's.
  bool add_up_terms(const Scope& scope, ItemCost& cost) {
    bool rolls_up = false;
    bool covered = false;  // some term holds all that the children cost
    for (const PricedTerm& term : terms_) {
      if (!is_money(term)) continue;
      cost.amount += term.amount;
      cost.priced = cost.priced || term.worth.known;
      rolls_up = rolls_up || term.worth.rolls_up;
      const bool covers = term.worth.rolls_all && !std::exchange(covered, true);
      add_part(scope, term.worth.category, covers ? term.amount - scope.children->all : term.amount,
               term.time_related ? PartKind::time_related : PartKind::measured);
    }
    if (rolls_up && !covered) {
      for (const auto& [category, amount] : scope.children->by_category) add_part(scope, category, -amount);
    }
    if (scope.children != nullptr) check_roll_ups(scope, rolls_up, covered);
    return rolls_up;
  }

  void check_roll_ups(const Scope& scope, bool rolls_up, bool covered) {
    if (!rolls_up && scope.children->priced) {
      formulas_.note(scope, "replaced_children", "the items under it come to " + scope.children->all.fixed());
    }
    const auto is_bare_category = [&](const PricedTerm& term) {
      return term.worth.rolls_up && !term.worth.rolls_all && !term.amount.is_zero() &&
             bill_.values[term.worth.value].components.empty();
    };
    if (const auto twice = std::ranges::find_if(terms_, is_bare_category); covered && twice != terms_.end()) {
      formulas_.note(scope, "counted_twice", "it adds * and " + bill_.values[twice->worth.value].category);
    }
  }

  void take_from_tasks(const Scope& scope, ItemCost& cost) {
    if (scope.owner->values.empty()) {
      for (const Index task : links_.outermost(scope.owner->tasks)) {
        cost.amount += tasks_.of_task[task];
        if (!tasks_.of_task[task].is_zero() && !claimed_.insert(task).second) {
          formulas_.note(scope, "counted_twice",
                         "another item takes the cost of " + project_.tasks[task].label() + " too");
        }
      }
      for (const Index assignment : separate_assignments(project_, *scope.owner)) {
        cost.amount += tasks_.of_assignment[assignment];
      }
    }
    cost.priced = !cost.amount.is_zero();
    add_part(scope, 0, cost.amount, PartKind::from_tasks);
    if (!cost.priced) formulas_.note(scope, "unpriced_item", "it has no price");
  }

  void add_part(const Scope& scope, Index category, const Decimal& amount, PartKind kind = PartKind::measured) {
    if (!amount.is_zero()) costs_.parts.push_back({scope.item, category, kind, amount});
  }

  /// The quantity and unit to show: those that every term is priced by, else the item's own.
  void describe(const Scope& scope, ItemCost& cost) const {
    const auto first = std::ranges::find_if(terms_, is_money);
    const auto is_like_first = [&](const PricedTerm& term) {
      return !is_money(term) ||
             (term.quantity && bill_.units[term.unit].dimension == bill_.units[first->unit].dimension);
    };
    cost.time_related = std::ranges::any_of(terms_, &PricedTerm::time_related);
    if (first != terms_.end() && first->quantity && std::ranges::all_of(terms_, is_like_first)) {
      cost.quantity = first->quantity;
      cost.unit = first->unit;
      cost.rate = rate_of(*first);
    } else if (!scope.owner->quantities.empty()) {
      cost.unit = bill_.measures[scope.owner->quantities.front()].unit;
      cost.quantity = quantity_in(bill_, *scope.owner, cost.unit, true);
    }
  }

  /// For one of `shown`'s unit. It is no quotient of the amount, which may be rounded or for a quantity of zero.
  [[nodiscard]] Decimal rate_of(const PricedTerm& shown) const {
    if (terms_.size() == 1 && shown.worth.basis == none && shown.amount == shown.worth.number * *shown.quantity) {
      return shown.worth.number;
    }
    Decimal sum;
    const bool by_amounts = !shown.quantity->is_zero();
    for (const PricedTerm& term : terms_) {
      if (!is_money(term)) continue;
      if (by_amounts) {
        sum += term.amount;
      } else {
        const Decimal each = convert(one_, bill_.units[shown.unit], bill_.units[term.unit]).value_or(one_);
        sum += term.worth.number * each / (term.worth.basis == none ? one_ : bill_.measures[term.worth.basis].number);
      }
    }
    return by_amounts ? sum / *shown.quantity : sum;
  }

  void pass_up(const Scope& scope, const ItemCost& cost, std::size_t first_part, bool keeps_children) {
    if (open_.empty() || open_.back().first != scope.owner->parent)
      open_.emplace_back(scope.owner->parent, Subtotals{});
    Subtotals& above = open_.back().second;
    above.all += cost.amount;
    above.priced = above.priced || cost.priced;
    for (const PricedTerm& term : terms_) above.by_category.try_emplace(term.worth.category);
    for (const BillPart& part : std::span(costs_.parts).subspan(first_part)) {
      above.by_category[part.category] += part.amount;
    }
    if (scope.children == nullptr || !keeps_children) return;
    for (const auto& [category, amount] : scope.children->by_category) above.by_category[category] += amount;
  }

  /// Leaves out what lies under an item whose own price stands for it.
  void drop_replaced() {
    if (!replacing_.empty()) {
      std::ranges::reverse(replacing_);
      for (Index item = 0; item < count_of(bill_.items); ++item) {
        const Index parent = bill_.items[item].parent;
        if (parent == none) continue;
        costs_.items[item].counted = costs_.items[parent].counted && !std::ranges::binary_search(replacing_, parent);
      }
      std::erase_if(costs_.parts, [&](const BillPart& part) { return !costs_.items[part.item].counted; });
    }
    for (const Impact& impact : impacts_) costs_.impacts[std::string(impact.unit)] += impact.amount;
  }

  const Project& project_;
  const Bill& bill_;
  const Schedule& schedule_;
  const CostOptions& options_;
  const TaskCosts& tasks_;
  const ItemTasks links_;
  Formulas formulas_;
  const bool needs_dates_;
  const Decimal one_{1};
  const Decimal largest_ = largest_amount();

  BillCosts costs_;
  std::vector<std::pair<Index, Subtotals>> open_;  // the parents whose children are being priced
  std::vector<Index> replacing_;
  std::vector<Impact> impacts_;
  std::unordered_map<Index, Date> dates_;
  std::unordered_set<Index> claimed_;
  std::vector<Worth> worths_;
  std::vector<PricedTerm> terms_;
};

}  // namespace

std::optional<Decimal> quantity_in(const Bill& bill, const CostItem& item, Index unit, bool same_dimension) {
  std::optional<Decimal> sum;
  for (const Index place : item.quantities) {
    const Measure& quantity = bill.measures[place];
    if (same_dimension && bill.units[quantity.unit].dimension != bill.units[unit].dimension) continue;
    const auto number = convert(quantity.number, bill.units[quantity.unit], bill.units[unit]);
    if (!number) return std::nullopt;
    sum = sum ? *sum + *number : *number;
  }
  return sum;
}

std::vector<Index> separate_assignments(const Project& project, const CostItem& item) {
  std::vector<Index> kept = item.assignments;
  std::erase_if(kept, [&](Index assignment) {
    Index task = project.assignments[assignment].task;
    while (task != none && std::ranges::find(item.tasks, task) == item.tasks.end()) task = project.tasks[task].parent;
    return task != none;
  });
  return kept;
}

bool draws_on_tasks(const Project& project) {
  return project.bill && std::ranges::any_of(project.bill->items, [](const CostItem& item) {
           return item.values.empty() && !(item.tasks.empty() && item.assignments.empty());
         });
}

BillCosts price_bill(const Project& project, const Schedule& schedule, const CostOptions& options,
                     const TaskCosts& tasks, const ItemWatcher& watcher) {
  if (!project.bill) return {};
  return BillPricer(project, schedule, options, tasks).run(watcher);
}

}  // namespace ifcplan::cost
