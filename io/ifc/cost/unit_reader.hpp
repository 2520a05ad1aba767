#pragma once

#include <array>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/ifc/document.hpp"
#include "model/bill.hpp"
#include "model/diagnostics.hpp"

namespace ifcplan::ifc {

/// A number's own digits. An InputError if it is absent or no number.
Decimal decimal_of(const step::Value& value);
/// The code of an IfcMonetaryUnit, in upper case.
std::string currency_of(const step::Record& unit);

/// Adds a file's units to a list, each once.
class UnitReader {
 public:
  UnitReader(const Document& document, std::vector<Unit>& units, Diagnostics& warnings);

  Index read(const step::Record& unit);
  /// The unit of a quantity that names none.
  Index usual(Dimension dimension);
  /// The project's, or empty.
  [[nodiscard]] const std::string& currency() const { return currency_; }

 private:
  [[nodiscard]] Unit unit_of(const step::Record& unit, std::size_t depth) const;
  Index add(Unit unit);

  std::vector<Unit>& units_;
  Diagnostics& warnings_;
  std::unordered_map<Id, Index> places_;
  std::array<Index, 7> usual_{};
  std::string currency_;
};

}  // namespace ifcplan::ifc
