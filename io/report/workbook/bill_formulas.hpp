#pragma once

#include <string>
#include <vector>

#include "analysis/tables/table.hpp"

namespace ifcplan::report {

struct Formula {
  std::string text;  // empty where the amount is a plain number
  double value = 0;
};

/// The letters of the bill's columns in its sheet.
struct BillLetters {
  std::string quantity, rate, amount, level;
};

/// A formula for each row of the `items` table, whose first is in row 2 of the sheet, and last one for the total.
/// An item gets one only where it gives the item's own amount, so the sheet never recalculates to another total.
std::vector<Formula> bill_formulas(const Table& items, const BillLetters& letters);

}  // namespace ifcplan::report
