#include "io/report/workbook/bill_formulas.hpp"

#include <catch2/catch.hpp>

namespace ifcplan {
namespace {

struct BillLine {
  int depth;
  std::string quantity, rate, amount;
  bool sums_children = false;
};

std::vector<report::Formula> formulas_for(const std::vector<BillLine>& lines) {
  Table table =
      Rows(lines, "items", "Bill")
          .add("quantity", "", ColumnType::decimal, [](const BillLine& line) { return Decimal::parse(line.quantity); })
          .add("rate", "", ColumnType::decimal, [](const BillLine& line) { return Decimal::parse(line.rate); })
          .add("amount", "", ColumnType::money, [](const BillLine& line) { return Decimal::parse(line.amount); })
          .add("sums_children", "", ColumnType::flag, &BillLine::sums_children)
          .table;
  table.depth = [&](std::size_t row) { return lines[row].depth; };
  return report::bill_formulas(table, {"C", "E", "F", "G"});
}

TEST_CASE("A line is its quantity times its rate, and a heading the sum of the level under it") {
  const auto formulas = formulas_for({{0, "", "", "130", true},
                                      {1, "", "", "30", true},
                                      {2, "3", "10", "30"},
                                      {1, "", "", "100"},
                                      {0, "2", "4", "8"}});
  CHECK(formulas[0].text == "=SUMIF(G3:G5,2,F3:F5)");
  CHECK(formulas[1].text == "=SUMIF(G4:G4,3,F4:F4)");
  CHECK(formulas[2].text == "=C4*E4");
  CHECK(formulas[3].text.empty());
  CHECK(formulas[5].text == "=SUMIF(G2:G6,1,F2:F6)");
  CHECK(formulas[5].value == 138);
}

TEST_CASE("Formulas round each line only if the bill did") {
  // Two lines of 0.125 are 0.25 unrounded, and 0.26 once each is rounded.
  const BillLine line{1, "0.5", "0.25", "0.13"};
  CHECK(formulas_for({{0, "", "", "0.25", true}, line, line})[1].text == "=C3*E3");
  const auto rounded = formulas_for({{0, "", "", "0.26", true}, line, line});
  CHECK(rounded[1].text == "=ROUND(C3*E3,2)");
  CHECK(rounded[0].value == 0.26);
}

TEST_CASE("An amount that no formula gives stays a number") {
  const auto formulas = formulas_for({{0, "2", "4", "9"}});
  CHECK(formulas[0].text.empty());
  CHECK(formulas[1].value == 9);
}

}  // namespace
}  // namespace ifcplan
