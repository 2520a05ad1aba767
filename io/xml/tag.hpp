#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "io/xml/document.hpp"

namespace ifcplan::xml {

/// An element to be written. One with neither text nor children stands for "no such element".
struct Tag {
  Tag(std::string_view tag_name, std::string content) : name(tag_name), text(std::move(content)) {}
  Tag(std::string_view tag_name, std::vector<Tag> content) : name(tag_name), children(std::move(content)) {}

  bool is_absent() const { return text.empty() && children.empty(); }
  bool operator==(const Tag&) const = default;

  std::string_view name;
  std::string text;
  std::vector<Tag> children;
};
using Tags = std::vector<Tag>;

/// An element and those of its children that hold text.
Tag flat_copy(Element element);

/// The names of an element's children in the order of its schema, separated by blanks.
class Order {
 public:
  explicit Order(std::string_view names);
  /// -1 for a name that is not listed.
  int rank(std::string_view name) const;
  Tags sorted(Tags tags) const;

 private:
  std::unordered_map<std::string_view, int> ranks_;
};

struct Layout {
  std::string line;  // what comes before each element: a line end and the indent
  std::string_view step;
  std::string_view prefix;  // of names, with its colon
};

/// Appends the line and the element. Characters that XML cannot hold become blanks.
void append(std::string& out, const Tag& tag, const Layout& layout);
void append_escaped(std::string& out, std::string_view text);

}  // namespace ifcplan::xml
