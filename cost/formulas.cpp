#include "cost/formulas.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "calendar/time_text.hpp"
#include "cost/currency.hpp"
#include "cost/units.hpp"
#include "model/error.hpp"
#include "model/limits.hpp"

namespace ifcplan::cost {
namespace {

// Formulas that share components can double their work at every level.
constexpr std::size_t steps_for_any_bill = 1'000'000;
constexpr std::size_t steps_per_entry = 200;
constexpr int trusted_places = 30;

bool is_dated(const CostValue& value) { return value.from || value.until; }
bool is_sum(const CostValue& value) { return !value.components.empty() && value.operation == Operator::add; }

/// Higher is better: one in force, then one that has lapsed, then one that has not begun; and the later of equals.
std::pair<int, Date> rank(const CostValue& value, std::optional<Date> date) {
  const Date from = value.from.value_or(first_date);
  if (!date) return {2, from == first_date && value.until ? from + (*value.until - last_date) : from};
  if (from > *date) return {0, from};
  return value.until && *value.until < *date ? std::pair(1, *value.until) : std::pair(2, from);
}

std::string series_of(const CostValue& value) { return folded(value.name) + '\n' + folded(value.category); }

/// Whether a formula has lost, to a condition or a date, a part without which the others mean nothing. A sum can do
/// without any part, a difference without any but the first, and a product without a ratio.
bool lacks_operand(const Bill& bill, const CostValue& formula, const std::vector<Index>& kept) {
  if (formula.operation == Operator::add || kept.size() == formula.components.size()) return false;
  std::set<std::string> dated;
  for (const Index part : kept) {
    if (is_dated(bill.values[part])) dated.insert(series_of(bill.values[part]));
  }
  const std::set<Index> present(kept.begin(), kept.end());
  const auto is_lost = [&](Index part) {
    const CostValue& value = bill.values[part];
    return !present.contains(part) && !(value.condition.empty() && dated.contains(series_of(value)));
  };
  if (formula.operation != Operator::multiply && is_lost(formula.components.front())) return true;
  return formula.operation != Operator::subtract && std::ranges::any_of(formula.components, [&](Index part) {
           return is_lost(part) && bill.values[part].kind != ValueKind::ratio;
         });
}

bool is_positive_whole(const Decimal& number) {
  const Decimal clean = number.rounded(trusted_places);
  return clean > Decimal() && clean == clean.truncated();
}

}  // namespace

Decimal largest_amount() { return Decimal::scaled(1, -20); }

/// Keeps the path from the item to the value in hand, which finds loops and bounds the recursion.
class Formulas::Visit {
 public:
  Visit(Formulas& formulas, Index value, const Scope& scope) : path_(formulas.path_) {
    if (const auto first = std::ranges::find(path_, value); first != path_.end()) {
      std::string loop;
      for (auto step = first; step != path_.end(); ++step) loop += formulas.label(*step) + " -> ";
      fail(scope, "its formula loops: " + loop + formulas.label(value));
    }
    if (path_.size() >= limits::nesting) {
      fail(scope, "its formulas are nested more than " + std::to_string(limits::nesting) + " deep");
    }
    if (formulas.steps_left_-- == 0) fail(scope, "its formulas repeat their components too often to work out");
    path_.push_back(value);
  }
  ~Visit() { path_.pop_back(); }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;

 private:
  std::vector<Index>& path_;
};

Formulas::Formulas(const Bill& bill, std::string currency, const CostOptions& options)
    : bill_(bill),
      currency_(std::move(currency)),
      options_(options),
      steps_left_(steps_for_any_bill + steps_per_entry * (bill.items.size() + bill.values.size())) {}

void Formulas::fail(const Scope& scope, const std::string& cause) {
  throw InputError(std::string(scope.noun) + " \"" + scope.owner->label() + "\": " + cause);
}

void Formulas::note(const Scope& scope, std::string code, std::string text) {
  notes.push_back({std::move(code), scope.item, std::move(text)});
}

std::string Formulas::label(Index value) const {
  const CostValue& stated = bill_.values[value];
  if (!stated.name.empty()) return stated.name;
  if (!stated.category.empty() && stated.category != "*") return stated.category;
  return stated.record == 0 ? "a value" : "#" + std::to_string(stated.record);
}

Index Formulas::category_of(const CostValue& value) {
  if (value.category.empty() || value.category == "*") return 0;
  const auto [entry, is_new] = categories_.try_emplace(folded(value.category), count_of(category_names_));
  if (is_new) category_names_.push_back(value.category);
  return entry->second;
}

std::vector<Index> Formulas::applicable(std::span<const Index> values, const Scope& scope) {
  std::vector<Index> kept;
  kept.reserve(values.size());
  bool any_dated = false;
  for (const Index value : values) {
    const CostValue& stated = bill_.values[value];
    const auto is_asked = [&](const std::string& asked) { return folded(asked) == folded(stated.condition); };
    if (stated.condition.empty() || std::ranges::any_of(options_.conditions, is_asked)) {
      kept.push_back(value);
      any_dated = any_dated || is_dated(stated);
    } else {
      note(scope, "conditional_value", label(value) + " needs --condition \"" + stated.condition + "\"");
    }
  }
  if (any_dated) keep_dated(kept, scope);
  return kept;
}

void Formulas::keep_dated(std::vector<Index>& values, const Scope& scope) {
  // Values with no name, category or date are separate prices, and no successor of one another.
  const auto stands_alone = [](const CostValue& value) {
    return !is_dated(value) && value.name.empty() && value.category.empty();
  };
  std::map<std::string, std::pair<int, Date>> best;
  for (const Index value : values) {
    const CostValue& stated = bill_.values[value];
    if (stands_alone(stated)) continue;
    auto& top = best.try_emplace(series_of(stated), rank(stated, scope.date)).first->second;
    top = std::max(top, rank(stated, scope.date));
  }
  std::erase_if(values, [&](Index value) {
    const CostValue& stated = bill_.values[value];
    if (stands_alone(stated)) return false;
    const auto own = rank(stated, scope.date);
    if (own != best.at(series_of(stated))) return true;
    if (own.first == 0) note(scope, "future_value", label(value) + " applies only from " + to_iso(own.second));
    if (own.first == 1) note(scope, "lapsed_value", label(value) + " lapsed on " + to_iso(own.second));
    return own.first == 0;
  });
}

Decimal Formulas::in_project_currency(Index value, const Scope& scope) {
  const CostValue& stated = bill_.values[value];
  const Decimal amount = stated.amount.value_or(Decimal());
  if (stated.kind != ValueKind::money || stated.unit.empty() || stated.unit == currency_) return amount;
  const auto [entry, is_new] = exchange_factors_.try_emplace({stated.unit, scope.date});
  std::optional<Decimal>& factor = entry->second;
  if (is_new) factor = exchange_factor(bill_.exchange_rates, stated.unit, currency_, scope.date);
  if (!factor) {
    fail(scope, label(value) + " is in " + stated.unit + ", and the file has no exchange rate to " +
                    (currency_.empty() ? "the project's currency, which it does not name" : currency_));
  }
  return amount * *factor;
}

void Formulas::record(Index value, const Decimal& amount, const Scope& scope) {
  computed.push_back({value, amount});
  const CostValue& stated = bill_.values[value];
  if (!stated.amount || stated.kind == ValueKind::faulty) return;
  const Decimal stored = in_project_currency(value, scope);
  if ((stored - amount).abs() > Decimal::scaled(5, 3)) {
    note(scope, "stale_amount", "stores " + stored.fixed() + " but comes to " + amount.fixed());
  }
}

std::optional<Decimal> Formulas::rebased(const Worth& worth, Index basis) const {
  if (worth.basis == none || basis == none || worth.basis == basis) return worth.number;
  const Measure& own = bill_.measures[worth.basis];
  const Measure& wanted = bill_.measures[basis];
  const auto bought = convert(wanted.number, bill_.units[wanted.unit], bill_.units[own.unit]);
  if (!bought) return std::nullopt;
  return worth.number * *bought / own.number;
}

Worth Formulas::worth(Index value, const Scope& scope) {
  const Visit visit(*this, value, scope);
  const CostValue& stated = bill_.values[value];
  if (stated.basis != none && bill_.measures[stated.basis].number.is_zero()) {
    fail(scope, label(value) + " divides by zero: its UnitBasis is 0");
  }
  Worth result;
  if (!stated.components.empty()) {
    result = of_formula(value, scope);
  } else if (scope.children != nullptr && !stated.category.empty() && stated.kind != ValueKind::impact) {
    result = of_roll_up(value, scope);
  } else {
    if (stated.kind == ValueKind::faulty) fail(scope, label(value) + " " + stated.unit);
    result.number = in_project_currency(value, scope);
    result.basis = stated.basis;
    result.known = stated.amount.has_value();
    result.is_ratio = stated.kind == ValueKind::ratio;
    result.is_money = stated.kind == ValueKind::money;
    if (stated.kind == ValueKind::impact) result.impact_unit = stated.unit;
  }
  if (result.number.abs() > largest_amount()) fail(scope, label(value) + " is too large to be an amount");
  result.value = value;
  result.category = category_of(stated);
  return result;
}

Worth Formulas::of_roll_up(Index value, const Scope& scope) {
  const CostValue& stated = bill_.values[value];
  Worth result{
      .known = scope.children->priced, .is_money = true, .rolls_up = true, .rolls_all = stated.category == "*"};
  if (result.rolls_all) {
    result.number = scope.children->all;
  } else if (const auto found = scope.children->by_category.find(category_of(stated));
             found != scope.children->by_category.end()) {
    result.number = found->second;
  } else {
    // The stored amount may be a price that was meant as such, so it is reported and never written over.
    note(scope, "empty_roll_up",
         "no item under it has the category " + stated.category +
             (stated.amount ? ", so the stored " + stated.amount->fixed() + " counts as 0" : ""));
    return result;
  }
  record(value, result.number, scope);
  return result;
}

Worth Formulas::of_formula(Index value, const Scope& scope) {
  const CostValue& stated = bill_.values[value];
  if (stated.operation == Operator::modulo && stated.components.size() != 2) {
    fail(scope, label(value) + " takes a remainder, which needs exactly two components");
  }
  const bool adds = stated.operation == Operator::add || stated.operation == Operator::subtract;
  std::vector<Index> operands = applicable(stated.components, scope);
  if (lacks_operand(bill_, stated, operands)) return {};

  Worth result{.basis = adds ? stated.basis : none};
  for (std::size_t place = 0; place < operands.size(); ++place) {
    Worth operand = worth(operands[place], scope);
    if (result.basis == none && (adds || place == 0 || stated.operation == Operator::multiply)) {
      result.basis = operand.basis;
    }
    if (adds) {
      const auto number = rebased(operand, result.basis);
      if (!number) fail(scope, label(value) + " adds prices whose units do not convert");
      operand.number = *number;
    }
    if (place == 0) {
      operand.basis = result.basis;
      result = operand;
    } else {
      combine(result, operand, value, scope);
    }
  }
  if (stated.basis != none) {
    // A build-up such as 40 an hour x 0.5, stated for one m2, is for that m2 whatever its parts are for.
    result.number = rebased(result, stated.basis).value_or(result.number);
    result.basis = stated.basis;
  }
  if (result.known && !result.is_ratio && result.impact_unit.empty()) record(value, result.number, scope);
  return result;
}

void Formulas::multiply(Worth& left, const Worth& right, Index formula, const Scope& scope) const {
  left.number = left.number * right.number;
  left.known = left.known && right.known;
  if (left.impact_unit.empty()) left.impact_unit = right.impact_unit;
  if (left.impact_unit.empty() || !(left.is_money || right.is_money)) return;

  // A price times a measure is money, and has used up the price's basis.
  const std::string_view measured = std::exchange(left.impact_unit, {});
  if (left.basis == none) return;
  const Measure& basis = bill_.measures[std::exchange(left.basis, none)];
  const Unit& priced = bill_.units[basis.unit];
  const auto unit = std::ranges::find(bill_.units, measured, &Unit::name);
  const auto number = unit == bill_.units.end() ? std::nullopt : convert(left.number, *unit, priced);
  if (!number) {
    fail(scope, label(formula) + " multiplies a price per " + unit_label(priced) + " by " + std::string(measured) +
                    ", which does not convert");
  }
  left.number = *number / basis.number;
}

void Formulas::combine(Worth& left, const Worth& right, Index formula, const Scope& scope) const {
  const Operator operation = bill_.values[formula].operation;
  if (operation == Operator::add || operation == Operator::subtract) {
    if (left.impact_unit != right.impact_unit) fail(scope, label(formula) + " adds amounts of different kinds");
    left.number += operation == Operator::add ? right.number : -right.number;
    left.known = left.known || right.known;
  } else if (operation == Operator::multiply) {
    multiply(left, right, formula, scope);
  } else if (right.number.rounded(trusted_places).is_zero()) {
    fail(scope, label(formula) + " divides by zero");
  } else if (operation == Operator::divide) {
    left.number = left.number / right.number;
  } else {
    if (!is_positive_whole(left.number) || !is_positive_whole(right.number)) {
      fail(scope, label(formula) + " takes a remainder, which needs positive whole numbers");
    }
    const Decimal times = (left.number / right.number).rounded(trusted_places).truncated();
    left.number -= times * right.number;
  }
  if (left.number.abs() > largest_amount()) fail(scope, label(formula) + " is too large to be an amount");
  left.is_money = left.is_money || right.is_money;
  left.is_ratio = left.is_ratio && right.is_ratio;
  left.rolls_up = left.rolls_up || right.rolls_up;
  left.rolls_all = left.rolls_all || right.rolls_all;
}

void Formulas::add_terms(std::span<const Index> values, const Scope& scope, std::vector<Worth>& terms) {
  for (const Index value : applicable(values, scope)) {
    if (is_sum(bill_.values[value])) {
      open(value, scope, terms);
    } else {
      terms.push_back(worth(value, scope));
    }
  }
}

void Formulas::open(Index value, const Scope& scope, std::vector<Worth>& terms) {
  const Visit visit(*this, value, scope);
  const CostValue& stated = bill_.values[value];
  if (stated.basis != none && bill_.measures[stated.basis].number.is_zero()) {
    fail(scope, label(value) + " divides by zero: its UnitBasis is 0");
  }
  const std::size_t first = terms.size();
  add_terms(stated.components, scope, terms);
  const Index category = category_of(stated);
  Index basis = stated.basis;
  std::optional<Decimal> sum = Decimal();
  bool known = false;
  for (Worth& term : std::span(terms).subspan(first)) {
    if (category != 0 && !term.rolls_up) term.category = category;
    if (term.basis == none) term.basis = stated.basis;
    if (basis == none) basis = term.basis;
    term.is_ratio = false;  // the formula says to add it
    known = known || term.known;
    const auto number = term.impact_unit.empty() ? rebased(term, basis) : std::nullopt;
    sum = sum && number ? std::optional(*sum + *number) : std::nullopt;
  }
  if (sum && known) record(value, *sum, scope);
}

}  // namespace ifcplan::cost
