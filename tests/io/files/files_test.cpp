#include <catch2/catch.hpp>

#include "io/files/encoding.hpp"
#include "io/files/zip.hpp"

using namespace ifcplan;
using namespace std::string_literals;

TEST_CASE("text is decoded by its mark or its bytes, and encodes back to them") {
  const auto [bytes, text] = GENERATE(table<std::string, std::string>({{"\xEF\xBB\xBF"
                                                                        "caf\xC3\xA9",
                                                                        "café"},
                                                                       {"\xFF\xFEo\0k\0\xE9\0"s, "oké"},
                                                                       {"\0o\0k"s, "ok"},
                                                                       {"caf\xE9 \x80\x81", "café €\xC2\x81"},
                                                                       {"\xC1\xE5\xF2\xEE\xED", "Бетон"}}));
  const Encoding encoding = detect_encoding(bytes);
  CHECK(decode(bytes, encoding, "a.csv") == text);
  CHECK(encode(text, encoding, "a.csv") == bytes);
}

TEST_CASE("bytes that an encoding lacks are refused with their line") {
  CHECK_THROWS_WITH(decode("a\r\nb\xE9", detect_encoding("", "utf8"), "a.csv"),
                    Catch::StartsWith("a.csv:2: the byte 0xe9"));
  CHECK_THROWS_WITH(encode("Б", detect_encoding("", "windows-1252"), "a.xer"), Catch::Contains("CP1252, has no \"Б\""));
}

TEST_CASE("an archive keeps its other entries, and damage is refused") {
  const InputFile first("a.zip", zip_with_entry(nullptr, "notes.txt", "kept"));
  const std::string bytes = zip_with_entry(&first, "model.ifc", std::string(5000, 'x'));
  const InputFile second("a.zip", bytes);
  CHECK(zip_entries(second) == std::vector<std::string>{"notes.txt", "model.ifc"});
  CHECK(read_zip_entry(second, "notes.txt") == "kept");
  CHECK(read_zip_entry(second, "model.ifc") == std::string(5000, 'x'));
  CHECK_THROWS_WITH(zip_entries({"a.zip", bytes.substr(0, 60)}), Catch::StartsWith("a.zip: the archive is damaged"));
  std::string damaged = bytes;
  damaged[damaged.find("model.ifc") + 12] ^= 1;
  CHECK_THROWS_WITH(read_zip_entry({"a.zip", damaged}, "model.ifc"), Catch::Contains("cannot be unpacked"));
}
