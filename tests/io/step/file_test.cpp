#include "io/step/file.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "model/error.hpp"
#include "tests/io/step/step_text.hpp"

namespace ifcplan::step {
using Catch::Contains;
using testing::step_text;

TEST_CASE("attributes are read whatever lies between them") {
  const std::string text = "\xEF\xBB\xBF" + step_text(R"(/* #9=A(); it's */ #7 /*#*/ = IfcTask ( 'a;)''/*#1=' , $,*,
    .T., -1.5E2,( #2 , /* ) */ #123456789012),IFCDURATION ( 'P1D' ) , ((1,2),()), '\S\'' ) /* x */ ;#2=B();
    #123456789012=(A(1)B(2));)");
  const File file(text, "t.ifc");
  const Record task = file.get(7);
  CHECK(file.schema() == "IFC4");
  CHECK(file.all("IFCTASK").id(0) == 7);
  CHECK(task.is("IFCTASK"));
  CHECK(task.size() == 9);
  CHECK(task[1].text() == "a;)'/*#1=");
  CHECK((task[2].is_null() && task[3].is_null() && task[10].is_null()));
  CHECK(task[4].boolean() == true);
  CHECK(task[5].number() == -150);
  CHECK(task[6].refs() == std::vector<Id>{2, 123456789012});
  CHECK(task[7].type() == "IFCDURATION");
  CHECK(task[7].text() == "P1D");
  CHECK((*task[8].items()).source() == "(1,2)");
  CHECK(task[9].text() == "§");
  CHECK(file.type_of(2) == "B");
  CHECK(file.get(123456789012).type().empty());
  CHECK_FALSE(file.find(9));
}

TEST_CASE("a record reads the same with and without blanks, wherever its values fall") {
  const std::vector<std::string> values{"$",
                                        "'a,b)''('",
                                        "(#1,(2.,'),'))",
                                        "IFCLABEL('x;=')",
                                        ".T.",
                                        "#1234567",
                                        "''",
                                        "'" + std::string(130, ',') + "'",
                                        R"('\S\'')",
                                        R"('\\')",
                                        "'/*'"};
  std::mt19937 random(2);
  for (int round = 0; round < 300; ++round) {
    std::vector<std::string> chosen(1 + random() % 30);
    for (std::string& value : chosen) value = values[random() % (round % 2 == 0 ? 8 : values.size())];
    const Id id = random() >> (random() % 32);
    const std::string text = step_text(fmt::format("#{}=A({});#{}=A( {} );{}", id, fmt::join(chosen, ","), id + 1,
                                                   fmt::join(chosen, " , "), std::string(64, ' ')));
    const File file(text, "t.ifc");
    for (const Record& record : {file.get(id), file.get(id + 1)}) {
      std::vector<std::string> found;
      for (int position = 1; position <= record.size(); ++position) found.emplace_back(record[position].source());
      REQUIRE(found == chosen);
    }
  }
}

TEST_CASE("several DATA sections share one numbering") {
  const std::string text = step_text("#1=A(#2);\nENDSEC;\nDATA('more',('IFC4'));\n#2=B(5);\n");
  CHECK(File(text, "t.ifc").get(1)[1].record()[1].integer() == 5);
}

TEST_CASE("a fault is named with its line") {
  const auto open = [](const std::string& data) {
    const std::string text = step_text(data);
    const File file(text, "t.ifc", 4);
    for (const Record& record : file.all("A")) record[1].record();
  };
  CHECK_THROWS_WITH(open("#1=A($);\n#2T=A($);\n"), Contains("t.ifc:7") && Contains("#2T"));
  CHECK_THROWS_WITH(open("#1=A($)\n#2=A($);\n"), Contains("t.ifc:6") && Contains("semicolon"));
  CHECK_THROWS_WITH(open("#1=A($);\n#2=A($)\n"), Contains("t.ifc:7") && Contains("semicolon"));
  CHECK_THROWS_WITH(open("#1=A('x);\n#2=A($);\n"), Contains("t.ifc:6") && Contains("apostrophe"));
  CHECK_THROWS_WITH(open("#1=A($);\n#2=A($);\n#1=A($);\n"), Contains("t.ifc:8") && Contains("two records"));
  CHECK_THROWS_WITH(open("#1=A($);\r#2=A(#5);\n"), Contains("#2 A: refers to #5, which is not in the file"));
  CHECK_THROWS_WITH(open("#1=A('x');\n"), "t.ifc:6: #1 A: expected a reference such as #12, found 'x'");
  CHECK_THROWS_WITH(open("#1=A($,,1);\n"), Contains("attribute 2"));
}

TEST_CASE("a file cut off anywhere is refused") {
  const std::string text = step_text("#1=A('x',(#2));/* c */\n#2=B(1.);\n");
  for (std::size_t size = 0; size < text.rfind("21;") + 2; ++size) {
    CHECK_THROWS_AS(File(text.substr(0, size), "t.ifc"), InputError);
  }
}

TEST_CASE("the index does not depend on where the file is split among threads") {
  std::mt19937 random(1);
  for (const std::string name : {"plain", "x;\n#99=A($);", "/* ;#3=A(1); "}) {
    std::string data;
    for (int id = 200; id > 100; --id) {
      data += fmt::format("#{}={}('{}',{});{}", id, id % 2 == 0 ? 'A' : 'B', name, id, std::string(random() % 4, '\n'));
    }
    const std::string text = step_text(data);
    for (const std::size_t stretch : {7, 64, 333, 100000}) {
      const File file(text, "t.ifc", stretch);
      REQUIRE(file.count("A") == 50);
      Id expected = 200;
      for (const Record& record : file.all({"A", "B"})) {
        REQUIRE(record.id() == expected);
        REQUIRE(file.get(expected)[2].integer() == static_cast<std::int64_t>(expected));
        --expected;
      }
      CHECK(expected == 100);
      CHECK_FALSE(file.contains(99));
    }
  }
}

}  // namespace ifcplan::step
