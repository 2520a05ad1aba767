#pragma once

#include <set>
#include <vector>

#include "engine/usage.hpp"

namespace ifcplan {

/// A task holds units of a resource whenever its calendar works within the span.
struct ResourceUse {
  Index task = none;
  Span span;
  const WorkCalendar* calendar = nullptr;
  Units units = 0;
};

enum class UseOf : std::uint8_t {
  limited_resources,  // the remaining work, of resources that have a capacity
  remaining_work,
  whole_project  // also the work that is done, and that of summaries and levels of effort
};

/// For every resource.
std::vector<std::vector<ResourceUse>> resource_uses(const Project& project, const Schedule& schedule, UseOf scope);

/// Working time with one level of usage.
struct UsagePiece {
  Span span;
  WorkTime work;
  Units units = 0;
};

/// Walks through the times at which a task takes or gives back one resource, or its capacity changes.
class UsageSweep {
 public:
  /// Both must outlive it.
  UsageSweep(const Resource& resource, const std::vector<ResourceUse>& uses);

  /// Moves to the next span in which some task holds the resource. False after the last.
  bool advance();
  [[nodiscard]] Span span() const { return span_; }
  [[nodiscard]] Units capacity() const { return capacity_; }
  /// What the tasks need if all their calendars work at once.
  [[nodiscard]] Units total() const { return total_; }
  /// The usage within a part of the span, in order. It is valid until the next call.
  const std::vector<UsagePiece>& pieces(Span part);
  /// Up to `most` of the tasks that work at a time within the span.
  std::vector<Index> tasks_at(Instant time, std::size_t most);
  [[nodiscard]] std::vector<const WorkCalendar*> loaded_calendars() const;
  [[nodiscard]] const std::vector<const WorkCalendar*>& calendars() const { return calendars_; }

 private:
  struct Event {
    Instant time;
    Index use;
    Index calendar;
    bool takes;
  };
  void apply(const Event& event);
  void add_mixed_pieces(Span part);

  const Resource* resource_;
  const std::vector<ResourceUse>* uses_;
  std::vector<const WorkCalendar*> calendars_;
  std::vector<Event> events_;
  std::size_t next_event_ = 0;
  std::size_t next_step_ = 0;

  Span span_{long_ago, long_ago};
  Units capacity_ = 0;
  Units total_ = 0;
  std::vector<Units> loads_;  // by calendar
  // The uses that were held after this many events. Only overloads ask for them, so they are brought up to date then.
  std::set<Index> held_;
  std::size_t events_in_held_ = 0;
  std::vector<UsagePiece> pieces_;
};

}  // namespace ifcplan
