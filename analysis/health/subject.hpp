#pragma once

#include <vector>

#include "analysis/health/checks.hpp"
#include "engine/network.hpp"

namespace ifcplan::health {

/// The schedule under review, and what the checks count over.
struct Subject {
  Subject(const Project& reviewed, const Schedule& its_schedule, const Baseline* chosen);

  const Project& project;
  const Schedule& schedule;
  const Baseline* baseline;  // or null
  Network network;
  std::vector<Index> activities;               // the project's own tasks and milestones, in display order
  std::vector<Index> tasks;                    // of those, the unfinished ones that are no milestones
  std::vector<Index> links;                    // into unfinished work, but for those of levels of effort
  std::vector<const BaselineTask*> baselined;  // for every task; null where the baseline lacks it

  [[nodiscard]] std::string length(Index task, WorkTime work) const;
  /// Whether working time of the task lies between the two.
  [[nodiscard]] bool is_later(Index task, Instant time, Instant than) const;
};

/// Sets the value from the findings: their number, or their share of `total`. Of nothing there is no share.
void count_findings(Check& check, std::size_t total);

// Each fills in a check that has its name and limit.
void open_ends(const Subject& subject, Check& check);
void leads(const Subject& subject, Check& check);
void lags(const Subject& subject, Check& check);
void link_types(const Subject& subject, Check& check);
void dangling_ends(const Subject& subject, Check& check);
void redundant_links(const Subject& subject, Check& check);
void out_of_sequence(const Subject& subject, Check& check);

void invalid_dates(const Subject& subject, Check& check);
void missed_tasks(const Subject& subject, Check& check);
void critical_path_test(const Subject& subject, Check& check);
void critical_path_length_index(const Subject& subject, Check& check);
void baseline_execution_index(const Subject& subject, Check& check);

}  // namespace ifcplan::health
