#include "io/step/patch.hpp"

#include <catch2/catch.hpp>

#include "tests/io/step/step_text.hpp"

namespace ifcplan::step {
using testing::step_text;

TEST_CASE("a patch changes only the bytes of the values that it sets") {
  const std::string text = step_text("#5= A( 1, /* keep */ 'x' ,$);\r\n#2=B(1);\r\n#3= C(2);\r\n");
  const File file(text, "t.ifc");
  Patch patch(file);
  patch.replace(3, "C(2)");
  CHECK(patch.str() == text);

  const Id later = patch.reserve();
  const Id added = patch.add("D", {ref(later), null});
  patch.replace(later, "E()");
  patch.remove(2);
  patch.set(5, 3, refs({added, 3}));
  patch.set(5, 2, quote("y"));
  patch.set(added, 2, real(1));
  CHECK(patch.find(5)[2].text() == "y");
  CHECK_FALSE(patch.find(2));
  CHECK(patch.str() == step_text("#5= A( 1, /* keep */ 'y' ,(#7,#3));\r\n#3= C(2);\r\n#6=E();\r\n#7=D(#6,1.);\r\n"));
}

TEST_CASE("records gathered apart join a patch, and can be copied") {
  const std::string text = step_text("#1=A(1);\n#2= A(2);\n");
  const File file(text, "t.ifc");
  const Record second = file.get(2);
  Rewrites rewrites;
  rewrites.add(Edit(second).set(1, "20"));
  Patch patch(file);
  patch.apply(std::move(rewrites));
  patch.set(1, 1, "10");
  patch.add(Edit(second).set(1, "30").body());
  CHECK(patch.str() == step_text("#1=A(10);\n#2= A(20);\n#3=A(30);\n"));
  CHECK_THROWS_WITH(patch.set(1, 2, "0"), Catch::Contains("needs at least 2"));
}

}  // namespace ifcplan::step
