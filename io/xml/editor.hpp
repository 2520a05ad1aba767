#pragma once

#include <string>

#include "io/planning/splices.hpp"
#include "io/xml/tag.hpp"

namespace ifcplan::xml {

/// Changes a document in its text, so that all else keeps its bytes. New elements copy their neighbours' layout.
class Editor {
 public:
  explicit Editor(const Document& document) : text_(document.text()), splices_(text_) {}

  /// Makes `tags` the only children of their names. Call it once for a parent.
  void set(Element parent, const Order& order, Tags tags);
  void remove(Element element);
  void insert_after(Element sibling, const Tag& tag);

  std::string result() { return splices_.result(); }

 private:
  /// From its "<" to the ">" that closes it.
  std::string_view text_of(Element element) const;
  std::string_view blanks_before(Element element) const;
  std::string written(const Tag& tag, Element neighbour) const;
  void set_one(Element old, const Tag& tag);
  void insert(Element parent, const Order& order, const Tag& tag);

  std::string_view text_;
  planning::Splices splices_;
};

}  // namespace ifcplan::xml
