#include "cost/rate_picker.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "cost/standing.hpp"
#include "cost/units.hpp"

namespace ifcplan::cost {

Accrual accrual_of(const Resource& resource, const Rate& rate) {
  // Bringing in a crane is paid when it comes; a subcontract's lump sum as the work is done.
  const bool is_lump_sum = resource.kind == ResourceKind::subcontract || resource.is_consumed();
  const bool on_arrival = rate.kind == RateKind::per_use && resource.accrual == Accrual::spread && !is_lump_sum;
  return on_arrival ? Accrual::at_start : resource.accrual;
}

std::string RatePicker::label(const Assignment& assignment) const {
  return project_.resources[assignment.resource].name + " on " + project_.tasks[assignment.task].label();
}

std::optional<std::int64_t> RatePicker::exact_work_of(const Assignment& assignment) const {
  if (assignment.work || !assignment.pieces.empty()) {
    return assignment.work_within(schedule_.tasks[assignment.task].duration).seconds;
  }
  // Whole units, halves and the like are the same in binary and in decimals.
  constexpr std::int64_t parts = 16;
  constexpr double most_parts = 1e9;
  const double in_parts = assignment.units * parts;
  std::int64_t work = 0;
  if (!(std::abs(in_parts) < most_parts) || in_parts != std::trunc(in_parts) ||
      __builtin_mul_overflow(schedule_.tasks[assignment.task].duration.seconds, static_cast<std::int64_t>(in_parts),
                             &work) ||
      work % parts != 0) {
    return std::nullopt;
  }
  return work / parts;
}

Decimal RatePicker::work_of(const Assignment& assignment) const {
  if (const auto seconds = exact_work_of(assignment)) return Decimal(*seconds);
  return Decimal(schedule_.tasks[assignment.task].duration.seconds) * Decimal::from_double(assignment.units);
}

void RatePicker::gather(const Assignment& assignment) {
  rates_.clear();
  uses_.clear();
  dated_ = false;
  const auto take = [&](const Rate& rate) {
    if (!is_met(rate.condition, options_.conditions)) {
      warnings.warn("conditional_rate", "a rate with a condition is left out",
                    label(assignment) + " needs --condition \"" + rate.condition + "\"");
      return;
    }
    rates_.push_back(&rate);
    dated_ = dated_ || rate.from || rate.until;
  };
  for (const Rate& rate : assignment.rates) take(rate);
  const auto own = static_cast<std::ptrdiff_t>(rates_.size());
  for (const Rate& rate : project_.resources[assignment.resource].rates) {
    const auto replaces = [&](const Rate* other) { return other->is_version_of(rate); };
    if (std::none_of(rates_.begin(), rates_.begin() + own, replaces)) take(rate);
  }
}

std::vector<const Rate*> RatePicker::rates_at(Instant time) const {
  const auto rank = [&](const Rate& one) {
    return standing_at(time.seconds, one.from.value_or(long_ago).seconds, one.until.value_or(far_future).seconds);
  };
  std::vector<const Rate*> chosen;
  for (const Rate* rate : rates_) {
    const auto is_version = [&](const Rate* other) { return other->is_version_of(*rate); };
    const auto rival = std::ranges::find_if(chosen, is_version);
    if (rival != chosen.end() && rank(**rival) > rank(*rate)) continue;
    if (rival != chosen.end() && rank(**rival) < rank(*rate)) std::erase_if(chosen, is_version);
    chosen.push_back(rate);
  }
  return chosen;
}

void RatePicker::apply_part(const Assignment& assignment, const Effort& effort, const RateUse& part, Span dates) {
  const auto is_overtime_rate = [](const Rate* rate) {
    return rate->kind == RateKind::overtime && rate->impact_unit.empty();
  };
  const Resource& resource = project_.resources[assignment.resource];
  const bool pays_overtime = !effort.overtime.is_zero() && std::ranges::any_of(rates_, is_overtime_rate);
  const std::vector<const Rate*> in_force = dated_ ? rates_at(dates.start) : std::vector<const Rate*>{};
  for (const Rate* rate : dated_ ? in_force : std::as_const(rates_)) {
    RateUse use = part;
    use.rate = rate;
    const bool is_paid_on_arrival =
        rate->kind == RateKind::per_use && accrual_of(resource, *rate) == Accrual::at_start && !effort.work.is_zero();
    if (effort.is_actual && !use.is_hourly() && !is_paid_on_arrival) continue;
    if (rate->kind == RateKind::standard) {
      use.usage = pays_overtime && use.is_money() ? effort.work - effort.overtime : effort.work;
      // Fuel burns in overtime too.
      if ((assignment.operating || pays_overtime) && folded(rate->name) == "operation") {
        use.usage = effort.operating.value_or(effort.work);
      }
    } else if (rate->kind == RateKind::overtime) {
      if (!pays_overtime) continue;
      use.usage = effort.overtime;
      use.overtime = true;
    } else if (rate->kind == RateKind::per_use) {
      if (!part.from.is_zero() || !effort.is_first) continue;
      use.usage = Decimal(1);
      use.to = use.length;
    } else if (assignment.quantity) {
      if (!effort.is_first) continue;
      use.usage = *assignment.quantity;
    } else {
      warnings.warn("no_quantity", "a resource has a unit rate but no quantity, so it costs nothing",
                    label(assignment));
    }
    if (use.to - use.from != use.length) {
      use.usage = use.usage * Decimal((use.to - use.from).seconds) / Decimal(use.length.seconds);
    }
    if (rate->until && *rate->until < dates.finish) {
      warnings.warn("lapsed_rate", "a rate that has lapsed with no successor still applies", label(assignment));
    }
    if (rate->from && *rate->from > dates.start) {
      warnings.warn("future_rate", "work before a resource's first rate is charged at that rate", label(assignment));
    }
    uses_.push_back(use);
  }
}

void RatePicker::apply(const Assignment& assignment, Span dates, const Effort& effort) {
  const WorkCalendar& calendar = schedule_.calendars->of_task(assignment.task);
  const WorkTime length = dated_ ? calendar.work_between(dates.start, dates.finish) : WorkTime{};
  if (length.seconds <= 0) {
    apply_part(assignment, effort, {.to = WorkTime{1}, .length = WorkTime{1}}, dates);
    return;
  }
  std::vector<Instant> cuts{dates.start, dates.finish};
  for (const Rate* rate : rates_) {
    for (const auto& cut : {rate->from, rate->until}) {
      if (cut && *cut > dates.start && *cut < dates.finish) cuts.push_back(*cut);
    }
  }
  std::ranges::sort(cuts);
  for (std::size_t cut = 1; cut < cuts.size(); ++cut) {
    const RateUse part{.from = calendar.work_between(dates.start, cuts[cut - 1]),
                       .to = calendar.work_between(dates.start, cuts[cut]),
                       .length = length};
    if (part.from != part.to) apply_part(assignment, effort, part, {cuts[cut - 1], cuts[cut]});
  }
}

bool RatePicker::apply_to_pieces(const Assignment& assignment, const Effort& effort) {
  const WorkTime duration = schedule_.tasks[assignment.task].duration;
  const auto length_of = [&](const WorkPiece& piece) {
    return std::clamp(duration - piece.offset, WorkTime{}, piece.length);
  };
  std::int64_t all = 0;
  for (const WorkPiece& piece : assignment.pieces) all += length_of(piece).times(piece.units).seconds;
  if (all == 0) return false;

  const WorkCalendar& calendar = schedule_.calendars->of_task(assignment.task);
  const Span dates = dates_of(schedule_, assignment.task);
  // A task that has started may take more or less time than planned, and its pieces with it.
  const double pace = calendar.work_between(dates.start, dates.finish).hours() / duration.hours();
  bool is_first = true;
  for (const WorkPiece& piece : assignment.pieces) {
    const WorkTime length = length_of(piece);
    const std::int64_t own = length.times(piece.units).seconds;
    if (own == 0) continue;
    const auto share = [&](const Decimal& whole) { return own == all ? whole : whole * Decimal(own) / Decimal(all); };
    Effort part{
        .work = share(effort.work), .overtime = share(effort.overtime), .is_first = std::exchange(is_first, false)};
    if (effort.operating) part.operating = share(*effort.operating);
    const std::size_t first = uses_.size();
    apply(assignment,
          {calendar.add(dates.start, piece.offset.times(pace)),
           calendar.add(dates.start, (piece.offset + length).times(pace))},
          part);
    for (RateUse& use : std::span(uses_).subspan(first)) {
      const double scale = length.hours() / use.length.hours();
      use.from = piece.offset + use.from.times(scale);
      use.to = piece.offset + use.to.times(scale);
      use.length = duration;
    }
  }
  return true;
}

const std::vector<RateUse>& RatePicker::planned(const Assignment& assignment) {
  gather(assignment);
  if (rates_.empty() || project_.tasks[assignment.task].external) return uses_;
  Effort effort{.work = work_of(assignment)};
  if (!assignment.overtime.is_zero()) effort.overtime = std::min(Decimal(assignment.overtime.seconds), effort.work);
  if (assignment.operating) effort.operating = Decimal(assignment.operating->seconds);
  if (assignment.pieces.empty() || !apply_to_pieces(assignment, effort)) {
    apply(assignment, dates_of(schedule_, assignment.task), effort);
  }
  return uses_;
}

std::optional<Decimal> RatePicker::actual_by_work(const Assignment& assignment) {
  if (!assignment.actual_work) return std::nullopt;
  gather(assignment);
  Span dates = dates_of(schedule_, assignment.task);
  if (project_.data_date) dates.finish = std::max(dates.start, std::min(dates.finish, *project_.data_date));
  apply(assignment, dates, {.work = Decimal(assignment.actual_work->seconds), .is_actual = true});
  Decimal cost;
  bool is_hourly = false;
  for (const RateUse& use : uses_) {
    if (!use.is_money()) continue;
    cost += use.amount();
    is_hourly = is_hourly || use.is_hourly();
  }
  return is_hourly ? std::optional(cost) : std::nullopt;
}

}  // namespace ifcplan::cost
