#include "io/report/workbook/bill_formulas.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ifcplan::report {
namespace {

std::optional<Decimal> decimal_at(const Table& items, std::string_view name, std::size_t row) {
  const Cell cell = items.column(name)->cell(row);
  const auto* value = std::get_if<Decimal>(&cell);
  return value != nullptr ? std::optional(*value) : std::nullopt;
}

/// A row whose parent is still to come, as the bill is walked from its end.
struct Waiting {
  int depth = 0;
  std::size_t last = 0;  // of all that is under it
  Decimal value;
};

Waiting take_children(std::vector<Waiting>& waiting, int depth, std::size_t row) {
  Waiting sum{depth, row};
  for (; !waiting.empty() && waiting.back().depth > depth; waiting.pop_back()) {
    sum.last = waiting.back().last;
    sum.value += waiting.back().value;
  }
  return sum;
}

/// By level, since a list of the children could be longer than a formula may be.
std::string sum_of_level(const BillLetters& letters, int depth, std::size_t first, std::size_t last) {
  return fmt::format("=SUMIF({0}{2}:{0}{3},{4},{1}{2}:{1}{3})", letters.level, letters.amount, first + 2, last + 2,
                     depth + 1);
}

std::vector<Formula> formulas_with(const Table& items, const BillLetters& letters, bool rounds_lines) {
  std::vector<Formula> formulas(items.rows + 1);
  std::vector<Waiting> waiting;
  for (std::size_t row = items.rows; row-- > 0;) {
    Waiting item = take_children(waiting, items.depth(row), row);
    const auto amount = decimal_at(items, "amount", row);
    const auto quantity = decimal_at(items, "quantity", row);
    const auto rate = decimal_at(items, "rate", row);
    std::string text;
    if (item.last > row && items.column("sums_children")->cell(row) == Cell{true}) {
      text = sum_of_level(letters, item.depth + 1, row + 1, item.last);
    } else if (quantity && rate) {
      item.value = rounds_lines ? (*quantity * *rate).rounded() : *quantity * *rate;
      const std::string product = fmt::format("{0}{2}*{1}{2}", letters.quantity, letters.rate, row + 2);
      text = rounds_lines ? "=ROUND(" + product + ",2)" : "=" + product;
    }
    if (!text.empty() && amount && item.value.rounded() == amount->rounded()) {
      formulas[row] = {text, item.value.to_double()};
    } else {
      item.value = amount.value_or(Decimal{});
    }
    waiting.push_back(item);
  }
  formulas.back() = {sum_of_level(letters, 0, 0, items.rows - 1), take_children(waiting, -1, 0).value.to_double()};
  return formulas;
}

}  // namespace

std::vector<Formula> bill_formulas(const Table& items, const BillLetters& letters) {
  // Whichever way the bill was rounded is the one whose formulas hold.
  const std::vector<Formula> exact = formulas_with(items, letters, false);
  const std::vector<Formula> by_line = formulas_with(items, letters, true);
  const auto plain_numbers = [](const auto& formulas) { return std::ranges::count(formulas, "", &Formula::text); };
  return plain_numbers(by_line) < plain_numbers(exact) ? by_line : exact;
}

}  // namespace ifcplan::report
