#pragma once

#include "analysis/tables/result.hpp"
#include "engine/levelling/level.hpp"

namespace ifcplan {

/// For rows that have a `resource`.
template <class Row>
Rows<Row>& add_resource_columns(Rows<Row>& rows, const Project& project) {
  const auto key = [&](const Row& row) { return project.resources[row.resource].key; };
  const auto label = [&](const Row& row) { return project.resources[row.resource].label(); };
  return rows.add("resource_key", "Resource key", ColumnType::text, key, Audience::programs)
      .add("resource", "Resource", ColumnType::text, label);
}

/// Adds `overloads`, with a headline and a warning if there are any, to a schedule_result.
void add_overloads(Result& result, const Project& project, const std::vector<Overload>& overloads);

/// Adds `usage`. With the schedule from before levelling it has the peaks of that too.
void add_usage(Result& result, const Project& project, const Schedule& schedule, Period period,
               const Schedule* before = nullptr);

/// Adds `levelling`, `delays`, `peaks` and `overloads`, their headlines, and the levelling columns of `tasks`.
/// The project holds the order (see keep_order); it and the levelling must outlive the result.
void add_levelling_tables(Result& result, const Project& project, const Levelling& levelling, const Schedule& before);

}  // namespace ifcplan
