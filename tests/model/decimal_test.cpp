#include "model/decimal.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "tests/support/builder.hpp"

namespace ifcplan::test {

TEST_CASE("a decimal keeps the digits that it was given") {
  CHECK(decimal("0.1") + decimal("0.2") == decimal("0.3"));
  CHECK(decimal("-12.50").text() == "-12.5");
  CHECK(decimal("1.").text() == "1");
  CHECK(decimal("100").text() == "100");
  CHECK(decimal("+.5").text() == "0.5");
  CHECK(decimal("1.E-5").text() == "0.00001");
  CHECK(decimal("-0.0").text() == "0");
  CHECK(decimal("1.5e20").text() == "150000000000000000000");
  CHECK(decimal("123456789012345678901.234567890123").text() == "123456789012345678901.234567890123");
  CHECK(Decimal::from_double(0.1) == decimal("0.1"));
  CHECK(decimal("-36122.66").to_double() == -36122.66);
  CHECK(Decimal::scaled(-1250, 2) == decimal("-12.5"));
  CHECK(decimal("-7.9").to_integer() == -7);
}

TEST_CASE("what is no number is refused") {
  for (const char* text : {"", ".", "-", "1,5", "1.2.3", "1e", "e5", "nan", "inf", " 1", "1e999", "1e99999999999"}) {
    CAPTURE(text);
    CHECK_FALSE(Decimal::parse(text));
  }
  CHECK_THROWS_AS(Decimal(1) / Decimal(), std::domain_error);
}

TEST_CASE("halves round away from zero") {
  CHECK(decimal("2.665").fixed() == "2.67");
  CHECK(decimal("-2.665").fixed() == "-2.67");
  CHECK(decimal("2.66499999999999999999").fixed() == "2.66");
  CHECK(decimal("-0.004").fixed() == "0.00");
  CHECK(decimal("0.5").fixed(0) == "1");
  CHECK(decimal("99.995").rounded() == Decimal(100));
}

TEST_CASE("a quotient rounds as integer arithmetic says, even on a half") {
  std::mt19937_64 random(5);
  for (int round = 0; round < 2000; ++round) {
    const auto mills = static_cast<std::int64_t>(random() % 1'000'000'000) * 5;
    const Decimal divisor(static_cast<std::int64_t>(random() % (round % 2 == 0 ? 1000 : 100'000'000'000)) + 1);
    CAPTURE(mills, divisor);
    REQUIRE((Decimal::scaled(mills, 3) / divisor * divisor).rounded() == Decimal::scaled((mills + 5) / 10, 2));
  }
  CHECK(decimal("1") / decimal("-0.08") == decimal("-12.5"));
}

}  // namespace ifcplan::test
