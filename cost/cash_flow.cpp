#include "cost/cash_flow.hpp"

#include <algorithm>
#include <cmath>

#include "cost/shares.hpp"
#include "cost/task_costs.hpp"

namespace ifcplan::cost {
namespace {

/// In cents that end at `total`, or else at their own rounded sum.
std::vector<Decimal> running_totals(const Timeline& timeline, const std::vector<Outlay>& outlays,
                                    const std::optional<Decimal>& total = {}) {
  const std::vector<Decimal> exact = timeline.spread(outlays);
  std::vector<Decimal> sums = share_out(total ? *total : sum_of(exact).rounded(), exact);
  for (std::size_t period = 1; period < sums.size(); ++period) sums[period] += sums[period - 1];
  return sums;
}

/// The same from periods that are already split, so that each is the sum of its parts.
std::vector<Decimal> running_totals(const Timeline& timeline, const std::vector<CashPart>& parts) {
  std::vector<Decimal> sums;
  Decimal so_far;
  auto part = parts.begin();
  for (std::size_t period = 0; period < timeline.size(); ++period) {
    for (; part != parts.end() && part->period <= timeline.start(period); ++part) so_far += part->amount;
    sums.push_back(so_far);
  }
  return sums;
}

struct Receipt {
  Date day;
  Decimal amount;
};

/// Each month's work is valued on its last day, and the last month's when the work ends.
std::vector<Receipt> receipts_of(const std::vector<Outlay>& outlays, const Decimal& total, const PaymentTerms& terms,
                                 Funding& funding) {
  Date first = last_date;
  Date last = first_date;
  cover(outlays, first, last);
  const Timeline months(first, last, Period::month);
  const std::vector<Decimal> valued = share_out(total, months.spread(outlays));
  std::vector<Receipt> receipts;
  Decimal so_far;
  for (std::size_t month = 0; month < months.size(); ++month) {
    so_far += valued[month];
    const Decimal held = (so_far * terms.retention).rounded();
    receipts.push_back(
        {std::min(months.start(month + 1) - 1, last) + terms.delay_days, valued[month] - (held - funding.retention)});
    funding.retention = held;
  }
  receipts.back().amount += funding.retention;
  return receipts;
}

/// Day by day, whatever the period that is shown. A day's spending comes before its receipts.
void add_funding(Funding& funding, const std::vector<Outlay>& outlays, const std::vector<Receipt>& receipts,
                 const Decimal& total, Date start, double discount_rate) {
  Date first = receipts.front().day;
  Date last = receipts.back().day;
  cover(outlays, first, last);
  const Timeline days(first, last, Period::day);
  const std::vector<Decimal> spent = share_out(total, days.spread(outlays));
  constexpr double days_a_year = 365;
  Decimal owed;
  Decimal value_received;
  auto receipt = receipts.begin();
  for (std::size_t place = 0; place < days.size(); ++place) {
    const Date day = days.start(place);
    const Decimal discount = Decimal::from_double(std::pow(1 + discount_rate, -std::max(0, day - start) / days_a_year));
    owed += spent[place];
    funding.present_value += spent[place] * discount;
    if (owed > funding.peak) {
      funding.peak = owed;
      funding.peak_day = day;
    }
    for (; receipt != receipts.end() && receipt->day == day; ++receipt) {
      owed -= receipt->amount;
      value_received += receipt->amount * discount;
    }
  }
  funding.present_value = funding.present_value.rounded();
  funding.net_present_value = value_received.rounded() - funding.present_value;
}

void add_receipts(std::vector<CashPeriod>& periods, const Timeline& timeline, const std::vector<Receipt>& receipts) {
  std::vector<Decimal> received(periods.size());
  for (const Receipt& receipt : receipts) received[timeline.period_of(receipt.day)] += receipt.amount;
  Decimal so_far;
  for (std::size_t period = 0; period < periods.size(); ++period) {
    so_far += received[period];
    periods[period].receipts = received[period];
    periods[period].balance = so_far - periods[period].cumulative;
  }
}

}  // namespace

std::vector<Outlay> outlays_of(const Schedule& schedule, const std::vector<Charge>& charges) {
  std::vector<Outlay> outlays;
  outlays.reserve(charges.size());
  for (const Charge& charge : charges) {
    outlays.push_back(outlay_of(charge, schedule.calendars->of_task(charge.task), dates_of(schedule, charge.task)));
  }
  return outlays;
}

Curves curves_of(const Schedule& schedule, const std::vector<Charge>& charges, const std::vector<Outlay>& fixed) {
  Curves curves{.scheduled = outlays_of(schedule, charges)};
  for (const Charge& charge : charges) {
    const TaskDates& dates = schedule.tasks[charge.task];
    const Span scheduled = dates_of(schedule, charge.task);
    const auto on = [&](Span other) {
      if (!dates.dated || dates.status == Status::complete) other = scheduled;
      if (dates.status == Status::in_progress) other.start = scheduled.start;
      return outlay_of(charge, schedule.calendars->of_task(charge.task),
                       {other.start, std::max(other.start, other.finish)});
    };
    curves.early.push_back(on({dates.early_start, dates.early_finish}));
    curves.late.push_back(on({dates.late_start, dates.late_finish}));
  }
  for (auto* curve : {&curves.scheduled, &curves.early, &curves.late}) {
    curve->insert(curve->end(), fixed.begin(), fixed.end());
  }
  return curves;
}

void add_cash_flow(CostReport& report, const Project& project, const Schedule& schedule, const Curves& curves) {
  if (curves.scheduled.empty()) return;
  const Decimal total = report.total - report.unscheduled;
  Date first = last_date;
  Date last = first_date;
  for (const auto* curve : {&curves.scheduled, &curves.early, &curves.late}) cover(*curve, first, last);
  for (const auto* curve : {&curves.planned, &curves.earned, &curves.actual}) {
    if (*curve) cover(**curve, first, last);
  }
  std::vector<Receipt> receipts;
  if (const auto& terms = report.options.terms) {
    Funding& funding = report.funding.emplace();
    receipts = receipts_of(curves.scheduled, total, *terms, funding);
    add_funding(funding, curves.scheduled, receipts, total, schedule.start.date(), terms->discount_rate);
    last = std::max(last, receipts.back().day);
  }

  const Timeline timeline(first, last, report.options.period);
  const auto scheduled = report.cash_parts.empty() ? running_totals(timeline, curves.scheduled, total)
                                                   : running_totals(timeline, report.cash_parts);
  const auto early = running_totals(timeline, curves.early, total);
  const auto late = running_totals(timeline, curves.late, total);
  for (std::size_t period = 0; period < timeline.size(); ++period) {
    const Decimal amount = period == 0 ? scheduled[0] : scheduled[period] - scheduled[period - 1];
    report.cash_flow.push_back({timeline.start(period), amount, scheduled[period], early[period], late[period]});
  }
  const auto add_curve = [&](const std::optional<std::vector<Outlay>>& outlays,
                             std::optional<Decimal> CashPeriod::* field, Instant until) {
    if (!outlays) return;
    const auto sums = running_totals(timeline, *outlays);
    for (std::size_t period = 0; period < sums.size() && Instant{timeline.start(period)} <= until; ++period) {
      report.cash_flow[period].*field = sums[period];
    }
  };
  add_curve(curves.planned, &CashPeriod::planned, far_future);
  add_curve(curves.earned, &CashPeriod::earned, project.data_date.value_or(long_ago));
  add_curve(curves.actual, &CashPeriod::actual, project.data_date.value_or(long_ago));
  if (!receipts.empty()) add_receipts(report.cash_flow, timeline, receipts);
}

}  // namespace ifcplan::cost
