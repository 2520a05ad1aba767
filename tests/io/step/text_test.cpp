#include "io/step/text.hpp"

#include <catch2/catch.hpp>

#include "io/step/literals.hpp"

namespace ifcplan::step {

TEST_CASE("every string escape decodes") {
  CHECK(decode_string("it''s") == "it's");
  CHECK(decode_string(R"(a\\b)") == "a\\b");
  CHECK(decode_string(R"(\X\E9\X\0A)") == "é\n");
  CHECK(decode_string(R"(\X2\00E903A9\X0\!)") == "éΩ!");
  CHECK(decode_string(R"(\X4\0001F3D7\X0\)") == "🏗");
  CHECK(decode_string(R"(\S\i\S\'\S\\)") == "é§Ü");
  CHECK(decode_string(R"(\PE\\S\0\PA\\S\0)") == "А°");
}

TEST_CASE("strings decode as exporters really write them") {
  CHECK(decode_string(R"(\X2\D83CDFD7\X0\)") == "🏗");
  CHECK(decode_string(R"(\X2\D83C\X0\)") == "\uFFFD");
  CHECK(decode_string("m³") == "m³");
  CHECK(decode_string("m\xB3 \x80") == "m³ €");
  CHECK(decode_string(R"(C:\Xfer\Plans\)") == R"(C:\Xfer\Plans\)");
  CHECK(decode_string("one\r\n line\\X2\\00\nE9\\X0\\") == "one lineé");
}

TEST_CASE("quoted text is ASCII and reads back") {
  CHECK(quote("it's é\\") == R"('it''s \X2\00E9\X0\\\')");
  for (const std::string text : {"", "plain", "é🏗Ω\n'\\S\\'", "\\X2\\00E9\\X0\\"}) {
    const std::string quoted = quote(text);
    CHECK(decode_string(quoted.substr(1, quoted.size() - 2)) == text);
  }
}

TEST_CASE("a real always has its point") {
  CHECK(real(2) == "2.");
  CHECK(real(-0.25) == "-0.25");
  CHECK(real(1e-7) == "1.E-07");
}

TEST_CASE("a GlobalId is the compressed UUID of its seed") {
  // ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_URL, "tower").hex)
  CHECK(global_id("tower") == "'0GO9VKWXHRkRkjsHyDGNGi'");
}

}  // namespace ifcplan::step
