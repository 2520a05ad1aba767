#include <catch2/catch.hpp>
#include <map>
#include <random>

#include "tests/cost/priced_builder.hpp"

namespace ifcplan::test {
namespace {

/// Nested tasks on two calendars, with resources, expenses and a bill of awkward amounts.
class RandomPricedJob : public PricedBuilder {
 public:
  explicit RandomPricedJob(unsigned seed) : random_(seed) {
    const Index nights = calendar("Nights", {1, 2, 3, 4, 5, 6}, {shift(21, 5)});
    for (const char* name : {"Crew", "Crane", "Pump"}) {
      Resource& pool = project.resources[paid(name, amount())];
      pool.rates.push_back({RateKind::standard, "Standard", decimal(amount()), at("2027-03-10 11:00")});
      pool.rates.push_back({RateKind::per_use, "Deployment", decimal(amount())});
      pool.accrual = static_cast<Accrual>(below(3));
    }
    Index phase = none;
    Index previous = none;
    for (int number = 0; number < 14; ++number) {
      if (below(4) == 0) phase = summary("S" + std::to_string(number), below(2) == 0 ? phase : none);
      const std::string name = "T" + std::to_string(number);
      const Index added = below(7) == 0 ? milestone(name, phase) : task(name, hours(1 + below(150)), phase);
      if (below(3) == 0) project.tasks[added].calendar = nights;
      if (previous != none && below(2) == 0) link(previous, added);
      if (below(3) != 0) assign(added, below(3), 0.25 * (1 + below(9)));
      if (below(3) == 0) expense(added, amount(), static_cast<Accrual>(below(3)));
      previous = added;
    }
    for (int section = 0; section < 3; ++section) add_section("Section " + std::to_string(section));
  }

  Index below(unsigned limit) { return static_cast<Index>(random_() % limit); }
  std::string amount() { return Decimal::scaled(static_cast<std::int64_t>(below(900'000)) - 50'000, 3).text(); }

 private:
  void add_section(const std::string& name) {
    std::vector<Index> values;
    const Index style = below(5);
    if (style >= 1 && style <= 2) values.push_back(value("", "*"));
    if (style == 2) values.push_back(formula(Operator::divide, {value("", "Material"), value("7")}));
    if (style == 3) values.push_back(value("", "Labour"));
    if (style == 4) values.push_back(value(amount()));
    const Index parent = item(name, values);
    for (int line = 0; line < 5; ++line) {
      values = {value(amount(), "Material"), value(amount(), below(2) == 0 ? "Labour" : "")};
      item(name + std::to_string(line), below(6) == 0 ? std::vector<Index>{} : values, amount(), parent);
    }
    for (Index place = parent; place < count_of(bill.items); ++place) {
      for (Index links = below(3); links > 0; --links)
        bill.items[place].tasks.push_back(below(count_of(project.tasks)));
    }
  }

  std::mt19937 random_;
};

template <class List, class Field>
Decimal cents_in(const List& list, Field field) {
  Decimal sum;
  for (const auto& entry : list) {
    const Decimal amount = std::invoke(field, entry);
    REQUIRE(amount == amount.rounded());
    sum += amount;
  }
  return sum;
}

void check_tasks_add_up(const Project& project, const CostReport& report) {
  TaskCost roots;
  for (Index task = 0; task < count_of(project.tasks); ++task) {
    if (project.tasks[task].parent != none) continue;
    roots.cost += report.tasks[task].cost;
    roots.bill += report.tasks[task].bill;
  }
  CHECK(roots.cost == report.tasks_total);
  if (report.basis == CostBasis::items) CHECK(roots.bill + report.unscheduled == report.items_total);
}

}  // namespace

TEST_CASE("periods and every breakdown add up to the total, to the cent") {
  for (unsigned seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    RandomPricedJob job(seed);
    const bool of_bill = seed % 2 == 0;
    const CostOptions options{.basis = of_bill ? CostBasis::items : CostBasis::tasks,
                              .rounding = static_cast<Rounding>(job.below(2)),
                              .overhead_per_day = decimal(job.amount()),
                              .penalty_per_day = decimal(job.amount()),
                              .deadline = at("2027-03-20"),
                              .period = static_cast<Period>(seed % 3),
                              .flow_by = static_cast<Breakdown>(job.below(of_bill ? 2 : 3)),
                              .terms = PaymentTerms{decimal("0.035"), 45, 0.07}};
    const CostReport report = job.priced(options);
    const Decimal scheduled = report.total - report.unscheduled;
    CHECK(cents_in(report.cash_flow, &CashPeriod::amount) == scheduled);
    CHECK(cents_in(report.cash_flow, [](const CashPeriod& period) { return *period.receipts; }) == scheduled);
    CHECK(report.cash_flow.back().early == scheduled);
    CHECK(report.cash_flow.back().late == scheduled);
    CHECK(cents_in(report.cash_parts, &CashPart::amount) == scheduled);
    CHECK(cents_in(report.by_wbs, &Share::amount) == report.total);
    CHECK(cents_in(report.by_category, &Share::amount) == report.total);
    if (!of_bill) CHECK(cents_in(report.by_resource, &Share::amount) == report.total);
    check_tasks_add_up(job.project, report);
    CHECK(total_cost(job.project, schedule(job.project), options).total == report.total);

    // Sharing out would also hide a real gap, so the unrounded amounts are compared too.
    CHECK((report.earned_value[0].bac + report.overhead + report.penalty - scheduled).abs() <= decimal("0.01"));
    std::map<Date, Decimal> by_period;
    for (const CashPart& part : report.cash_parts) by_period[part.period] += part.amount;
    for (const CashPeriod& period : report.cash_flow) CHECK(by_period[period.period] == period.amount);
    CostOptions unsplit = options;
    unsplit.flow_by.reset();
    const CostReport whole = job.priced(unsplit);
    for (const CashPeriod& period : whole.cash_flow) {
      CHECK((by_period[period.period] - period.amount).abs() < decimal("1.00"));
    }
  }
}

TEST_CASE("the cash flow equals a walk over every hour") {
  for (unsigned seed = 0; seed < 15; ++seed) {
    CAPTURE(seed);
    RandomPricedJob job(seed);
    job.project.assignments.clear();
    job.project.expenses.clear();
    for (Index task = 0; task < count_of(job.project.tasks); ++task) {
      if (job[task].kind == TaskKind::task) job.expense(task, job.amount());
    }
    const auto period = static_cast<Period>(seed % 3);
    const CostReport report = job.priced({.basis = CostBasis::tasks, .period = period});
    const Schedule dates = schedule(job.project);
    std::map<Date, double> walked;
    for (const Expense& expense : job.project.expenses) {
      const TaskDates& task = dates.tasks[expense.task];
      for (Instant time = task.start; time < task.finish; time = time + ElapsedTime{seconds_per_hour}) {
        if (!dates.calendars->of_task(expense.task).works_at(time)) continue;
        walked[period_start(time.date(), period)] += expense.amount.to_double() / task.duration.hours();
      }
    }
    for (const CashPeriod& row : report.cash_flow)
      CHECK(row.amount.to_double() == Approx(walked[row.period]).epsilon(0).margin(0.01));
  }
}

}  // namespace ifcplan::test
