#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "io/step/file.hpp"

namespace ifcplan::ifc {

using step::Id;

/// One pair that a relationship record joins.
struct Edge {
  Id relating;
  Id related;
  Id relationship;
};

/// The pairs of one kind of relationship, each once. Those of one object are in the order of the file.
class Relation {
 public:
  Relation(const step::File& file, const std::vector<Edge>& edges);

  std::span<const Edge> all() const { return by_relating_.edges; }
  /// From the relating side: a parent's children, a control's objects, a task's resources.
  std::span<const Edge> from(Id relating) const { return by_relating_.find(relating); }
  /// From the related side: a child's parent, an object's controls, an object's property sets.
  std::span<const Edge> to(Id related) const { return by_related_.find(related); }

 private:
  struct Groups {
    Groups(const step::File& file, const std::vector<Edge>& ungrouped, Id Edge::* key);
    std::span<const Edge> find(Id id) const;

    step::IdTable group_of;
    std::vector<std::uint32_t> starts;
    std::vector<Edge> edges;
  };
  Groups by_related_;
  Groups by_relating_;
};

/// Each is noted as relating -> related.
enum class Rel {
  nests,            ///< parent -> children
  aggregates,       ///< whole -> parts
  declares,         ///< project -> definitions
  control,          ///< schedule, calendar or cost item -> objects
  process,          ///< task -> resources and inputs
  product,          ///< product -> the tasks that build it
  resource,         ///< resource -> objects
  type,             ///< type -> occurrences
  object,           ///< template or current object -> copies
  constraint,       ///< constraint -> objects
  time_control,     ///< IFC2X3's IfcScheduleTimeControl -> its task
  properties,       ///< property or quantity set -> objects; large in a building model
  plan_properties,  ///< the same, but only of the project, plans, schedules, calendars, processes and resources
};

/// The relationships of a file. Each kind is read when it is first asked for, by any thread.
class Relations {
 public:
  explicit Relations(const step::File& file) : file_(file) {}

  const step::File& file() const { return file_; }
  const Relation& operator[](Rel kind) const;

 private:
  static constexpr std::size_t kinds = static_cast<std::size_t>(Rel::plan_properties) + 1;
  const step::File& file_;
  mutable std::array<std::mutex, kinds> reading_;
  mutable std::array<std::unique_ptr<Relation>, kinds> relations_;
};

}  // namespace ifcplan::ifc
