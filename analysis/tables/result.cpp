#include "analysis/tables/result.hpp"

#include <fmt/core.h>

#include "model/error.hpp"

namespace ifcplan {
namespace {

template <class List>
auto* named(List& list, std::string_view name) {
  for (auto& item : list) {
    if (item.name == name) return &item;
  }
  return static_cast<decltype(list.data())>(nullptr);
}

}  // namespace

const Column* Table::column(std::string_view column_name) const { return named(columns, column_name); }
const Table* Result::find(std::string_view name) const { return named(tables, name); }
Table* Result::find(std::string_view name) { return named(tables, name); }

const Table& Result::get(std::string_view name) const {
  if (const Table* table = find(name)) return *table;
  std::string known;
  for (const Table& table : tables) known += (known.empty() ? "" : ", ") + table.name;
  throw UsageError(fmt::format("there is no table \"{}\"; this result has: {}", name, known));
}

}  // namespace ifcplan
