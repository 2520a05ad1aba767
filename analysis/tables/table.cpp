#include "analysis/tables/table.hpp"

namespace ifcplan {

// Neither is inlined, because each has a call for every column.

[[gnu::noinline]] CellFunction::CellFunction(const void* value, Call caller, void (*deleter)(const void*))
    : value_(value, deleter), call_(caller) {}

[[gnu::noinline]] Table& Table::add(std::string column, std::string heading, ColumnType type, const CellFunction& value,
                                    Audience audience) {
  columns.push_back({std::move(column), std::move(heading), type, audience, value});
  return *this;
}

}  // namespace ifcplan
