#pragma once

#include <vector>

#include "cost/formulas.hpp"
#include "io/ifc/cost/value_reader.hpp"

namespace ifcplan::ifc {

/// The standard's name for the plain rate of a resource of this kind.
std::string usual_rate_name(ResourceKind kind);

/// Turns BaseCosts, with their formulas, bases, dates and currencies, into plain rates.
class RateList {
 public:
  RateList(Reader& reader, ValueReader& values);

  /// The rates that these values give for a pool. `has_quantity` says that the resource states one that is not a time.
  std::vector<Rate> rates(const std::vector<Id>& values, Id owner, Index pool, bool has_quantity);

  /// For each pool, the unit that its rates per unit are for; none until a rate or a quantity settles it.
  std::vector<Index> pool_units;

 private:
  struct Context {
    CostItem owner;
    Index pool = none;
    bool has_quantity = false;
  };
  /// What a component takes from the values above it.
  struct Heading {
    std::string name, category, condition;
    Index basis = none;
    std::optional<Date> from, until;
    std::size_t depth = 0;
  };
  void add(Index place, Heading heading, const Context& context, std::vector<Rate>& rates);
  void set_kind(Rate& rate, const Heading& heading, const Context& context, const cost::Scope& scope);
  void set_time(Rate& rate, const CostValue& value) const;

  Reader& reader_;
  ValueReader& values_;
  CostOptions options_;
  cost::Formulas formulas_;
  std::size_t visits_ = 0;  // of one resource's values
};

}  // namespace ifcplan::ifc
