#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cost/report.hpp"
#include "engine/schedule.hpp"

namespace ifcplan::cost {

/// A task's start and finish. A summary with nothing under it stands at the project's start.
inline Span dates_of(const Schedule& schedule, Index task) {
  const TaskDates& dates = schedule.tasks[task];
  return dates.dated ? Span{dates.start, dates.finish} : Span{schedule.start, schedule.start};
}

Accrual accrual_of(const Resource& resource, const Rate& rate);

/// One rate, applied to a stretch of an assignment.
struct RateUse {
  const Rate* rate = nullptr;
  Decimal usage;  // seconds of work, units of a quantity, or 1
  bool overtime = false;
  WorkTime from, to, length;  // as a Charge's

  [[nodiscard]] bool is_money() const { return rate->impact_unit.empty(); }
  [[nodiscard]] bool is_hourly() const { return rate->kind == RateKind::standard || rate->kind == RateKind::overtime; }
  /// In hours, where the rate is.
  [[nodiscard]] Decimal quantity() const { return is_hourly() ? usage / Decimal(seconds_per_hour) : usage; }
  [[nodiscard]] Decimal amount() const { return rate->amount * quantity(); }
};

/// Chooses the rates of assignments by name, date and condition.
class RatePicker {
 public:
  RatePicker(const Project& project, const Schedule& schedule, const CostOptions& options)
      : project_(project), schedule_(schedule), options_(options) {}

  /// Each result holds until the next call.
  const std::vector<RateUse>& planned(const Assignment& assignment);
  /// Its actual work at the hourly rates, and what was due on arrival. None without such work or such a rate.
  std::optional<Decimal> actual_by_work(const Assignment& assignment);
  /// In seconds, overtime included.
  [[nodiscard]] Decimal work_of(const Assignment& assignment) const;
  /// The same where it is plainly a whole number, which needs no decimal arithmetic.
  [[nodiscard]] std::optional<std::int64_t> exact_work_of(const Assignment& assignment) const;

  Diagnostics warnings;

 private:
  struct Effort {
    Decimal work, overtime;
    std::optional<Decimal> operating;
    bool is_actual = false;
    bool is_first = true;  // of the assignment's pieces: what is paid once is paid here
  };
  void gather(const Assignment& assignment);
  void apply(const Assignment& assignment, Span dates, const Effort& effort);
  /// False if no piece lies within the task.
  bool apply_to_pieces(const Assignment& assignment, const Effort& effort);
  void apply_part(const Assignment& assignment, const Effort& effort, const RateUse& part, Span dates);
  [[nodiscard]] std::vector<const Rate*> rates_at(Instant time) const;
  [[nodiscard]] std::string label(const Assignment& assignment) const;

  const Project& project_;
  const Schedule& schedule_;
  const CostOptions& options_;
  std::vector<const Rate*> rates_;
  bool dated_ = false;
  std::vector<RateUse> uses_;
};

}  // namespace ifcplan::cost
