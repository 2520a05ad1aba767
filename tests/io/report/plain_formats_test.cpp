#include <catch2/catch.hpp>
#include <cmath>

#include "io/report/csv.hpp"
#include "io/report/json.hpp"
#include "io/report/terminal.hpp"
#include "io/report/text_grid.hpp"
#include "io/report/unicode.hpp"
#include "tests/support/builder.hpp"

namespace ifcplan {
namespace {

struct Order {
  std::string name;
  std::optional<Decimal> amount;
  Instant due = test::at("2027-03-01 08:00");
  double share = 0.125;
};

Table orders_table(std::vector<Order> orders) {
  return Rows(std::move(orders), "orders", "Orders", "orders")
      .add(
          "key", "Key", ColumnType::integer, [](const Order& order) { return order.name.size(); }, Audience::programs)
      .add("name", "Name", ColumnType::text, &Order::name)
      .add("amount", "Amount", ColumnType::money, &Order::amount)
      .add("due", "Due", ColumnType::time, &Order::due)
      .add("share", "Share", ColumnType::ratio, &Order::share, Audience::sheets)
      .table;
}

template <class Input>
std::string written_by(void (*write)(const Input&, const std::function<void(std::string_view)>&), const Input& input) {
  std::string text;
  write(input, [&](std::string_view part) { text += part; });
  return text;
}

TEST_CASE("a table that several threads write keeps every row, in order") {
  std::vector<Order> orders;
  std::string expected = "\xEF\xBB\xBFname,amount,due,share\r\n";
  for (int number = 0; number < 9'500; ++number) {
    orders.push_back({"Pour " + std::to_string(number)});
    expected += orders.back().name + ",,2027-03-01 08:00:00,0.125\r\n";
  }
  const bool is_same = written_by(write_csv, orders_table(orders)) == expected;  // too long to print
  CHECK(is_same);
}

TEST_CASE("CSV follows RFC 4180, and no text becomes a formula") {
  const Table table =
      orders_table({{"Say \"yes\",\nthen pour", test::decimal("-1250.005")}, {"=1+1"}, {" @SUM(A1)"}, {"a;=b"}});
  CHECK(written_by(write_csv, table) ==
        "\xEF\xBB\xBFname,amount,due,share\r\n"
        "\"Say \"\"yes\"\",\nthen pour\",-1250.01,2027-03-01 08:00:00,0.125\r\n"
        "'=1+1,,2027-03-01 08:00:00,0.125\r\n"
        "' @SUM(A1),,2027-03-01 08:00:00,0.125\r\n"
        "\"a;=b\",,2027-03-01 08:00:00,0.125\r\n");
}

TEST_CASE("JSON nests dotted names, and a list inside a record") {
  Result result;
  result.warnings.warn("late", "it is late");
  result.tables.push_back(
      Table{"risk", "Risk", 1, "risk", true}
          .add("finish.p10", "P10", ColumnType::date, [](std::size_t) { return test::day("2027-03-01"); })
          .add("runs", "Runs", ColumnType::number, [](std::size_t) { return std::nan(""); })
          .add("finish.p50", "P50", ColumnType::flag, [](std::size_t) { return true; }));
  result.tables.push_back(orders_table({{"a\"\\\n\xFF", Decimal(3)}}));
  result.tables.back().json_path = "risk.orders";
  CHECK(written_by(write_json, result) == R"({
  "format": 1,
  "warnings": [
    {"code":"late","message":"it is late"}
  ],
  "risk": {
    "finish": {
      "p10": "2027-03-01",
      "p50": true
    },
    "runs": null,
    "orders": [
      {"key":5,"name":"a\"\\\u000a�","amount":"3.00","due":"2027-03-01T08:00:00","share":0.125}
    ]
  }
}
)");
}

TEST_CASE("Bytes that are not UTF-8 are replaced, one by one") {
  CHECK(report::valid_utf8("é基😀") == "é基😀");
  CHECK(report::valid_utf8("\xC0\xAF") == "��");            // too long a form
  CHECK(report::valid_utf8("\xED\xA0\x80") == "���");       // a surrogate
  CHECK(report::valid_utf8("a\xE5\x9F") == "a��");          // cut short
  CHECK(report::valid_utf8("\xF4\x90\x80\x80") == "����");  // beyond Unicode
}

TEST_CASE("No control code reaches the terminal") { CHECK(printable("a\x1b[2Jb\r\n\xC2\x9B\x07") == "a�[2Jb  ��"); }

TEST_CASE("Wide characters and accents line up") {
  const Table table = orders_table({{"基礎工事", Decimal(1234567)}, {"Be\xCC\x81ton", Decimal(5)}});
  CHECK(table_text(table, {}) ==
        "Name            Amount  Due\n"
        "基礎工事  1,234,567.00  2027-03-01 08:00\n"
        "Be\xCC\x81ton             5.00  2027-03-01 08:00\n");
}

TEST_CASE("A table gives up clocks, then the ends of names, then columns, but never a digit") {
  const Table table = orders_table({{"Reinforced concrete to the raft", Decimal(1234567)}});
  CHECK(table_text(table, {.width = 48}) ==
        "Name                          Amount  Due\n"
        "Reinforced concrete t…  1,234,567.00  2027-03-01\n");
  CHECK(table_text(table, {.width = 32}) ==
        "Name                      Amount\n"
        "Reinforced concre…  1,234,567.00\n"
        "No room for: Due\n");
}

TEST_CASE("Sentences wrap at blanks, and a word too long for a line is split") {
  using Lines = std::vector<std::string>;
  CHECK(report::wrapped("pour the slab today", 8) == Lines{"pour the", "slab", "today"});
  CHECK(report::wrapped("基礎工事中", 5) == Lines{"基礎", "工事", "中"});
  CHECK(report::wrapped("", 5) == Lines{""});
}

TEST_CASE("A summary shows the levels of a tree that fit") {
  std::vector<Order> orders(42, {"Item"});
  orders[0].name = "Frame";
  orders[21].name = "Roof";
  Result result{.title = "Tower", .headlines = {{"Finish", "soon"}}, .terminal_tables = {"orders"}};
  result.tables.push_back(orders_table(orders));
  result.tables.back().depth = [](std::size_t row) { return row % 21 == 0 ? 0 : 1; };
  CHECK(summary_text(result, {}) ==
        "Tower\nFinish  soon\n\nOrders\n"
        "Name   Due\n"
        "Frame  2027-03-01 08:00\n"
        "Roof   2027-03-01 08:00\n"
        "… 40 more: --table orders\n");
}

}  // namespace
}  // namespace ifcplan
