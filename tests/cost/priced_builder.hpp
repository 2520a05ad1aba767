#pragma once

#include <string>
#include <vector>

#include "cost/price.hpp"
#include "model/bill.hpp"
#include "tests/support/builder.hpp"

namespace ifcplan::test {

/// A small project with prices. Add items in display order.
struct PricedBuilder : Builder {
  Index value(std::string_view amount, const std::string& category = {}) {
    CostValue added{.category = category};
    if (!amount.empty()) added.amount = decimal(amount);
    bill.values.push_back(added);
    return count_of(bill.values) - 1;
  }
  Index formula(Operator operation, std::vector<Index> components) {
    bill.values.push_back({.operation = operation, .components = std::move(components)});
    return count_of(bill.values) - 1;
  }
  Index item(const std::string& name, std::vector<Index> values, std::string_view count = {}, Index parent = none) {
    bill.items.push_back({.key = name, .name = name, .parent = parent, .values = std::move(values)});
    if (!count.empty()) {
      bill.items.back().quantities = {count_of(bill.measures)};
      bill.measures.push_back({decimal(count), 0});
    }
    return count_of(bill.items) - 1;
  }
  Index paid(const std::string& name, std::string_view per_hour) {
    const Index pool = resource(name, 100);
    project.resources[pool].rates = {{.name = "Standard", .amount = decimal(per_hour)}};
    return pool;
  }
  Expense& expense(Index task, std::string_view amount, Accrual accrual = Accrual::spread) {
    return project.expenses.emplace_back(Expense{.task = task, .amount = decimal(amount), .accrual = accrual});
  }
  Project& with_bill() {
    if (!bill.items.empty()) project.bill = std::make_shared<const Bill>(bill);
    done();
    return project;
  }
  CostReport priced(const CostOptions& options = {}) { return price(with_bill(), schedule(with_bill()), options); }

  Bill bill{.units = {{.size = Decimal(1)}}};
};

inline std::vector<std::string> period_amounts(const CostReport& report) {
  std::vector<std::string> amounts;
  amounts.reserve(report.cash_flow.size());
  for (const CashPeriod& period : report.cash_flow) amounts.push_back(period.amount.fixed());
  return amounts;
}

using Amounts = std::vector<std::string>;

}  // namespace ifcplan::test
