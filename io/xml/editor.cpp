#include "io/xml/editor.hpp"

#include <algorithm>
#include <ranges>

namespace ifcplan::xml {
namespace {

/// The end of the tag, comment or the like that starts at `at`. The document is known to be well formed.
std::size_t end_of_markup(std::string_view text, std::size_t at) {
  using Brackets = std::pair<std::string_view, std::string_view>;
  for (const auto& [opener, closer] : {Brackets{"<!--", "-->"}, Brackets{"<![CDATA[", "]]>"}, Brackets{"<?", "?>"}}) {
    if (text.substr(at).starts_with(opener)) return text.find(closer, at + opener.size()) + closer.size();
  }
  for (at = text.find_first_of("\"'>", at); text[at] != '>'; at = text.find_first_of("\"'>", at + 1)) {
    at = text.find(text[at], at + 1);
  }
  return at + 1;
}

}  // namespace

std::string_view Editor::text_of(Element element) const {
  const auto start = element.offset();
  auto end = start;
  int depth = 0;
  do {
    const auto at = text_.find('<', end);
    end = end_of_markup(text_, at);
    const char kind = text_[at + 1];
    if (kind == '/') {
      --depth;
    } else if (kind != '!' && kind != '?' && text_[end - 2] != '/') {
      ++depth;
    }
  } while (depth > 0);
  return text_.substr(start, end - start);
}

std::string_view Editor::blanks_before(Element element) const {
  const auto before = text_.substr(0, element.offset());
  return before.substr(before.find_last_not_of(" \t\r\n") + 1);
}

std::string Editor::written(const Tag& tag, Element neighbour) const {
  const auto line = blanks_before(neighbour);
  const auto from_name = text_.substr(neighbour.offset() + 1);
  const auto full_name = from_name.substr(0, from_name.find_first_of(" \t\r\n/>"));
  std::string_view step = line.ends_with('\t') ? "\t" : "  ";
  if (line.empty()) step = {};
  std::string out;
  append(out, tag, {std::string(line), step, full_name.substr(0, full_name.find(':') + 1)});
  return out;
}

void Editor::remove(Element element) {
  const auto blanks = blanks_before(element);
  splices_.replace({blanks.data(), blanks.size() + text_of(element).size()}, {});
}

void Editor::insert_after(Element sibling, const Tag& tag) {
  const auto old = text_of(sibling);
  splices_.replace(old.substr(old.size()), written(tag, sibling));
}

void Editor::set_one(Element old, const Tag& tag) {
  if (tag.children.empty() && old.text() == tag.text && old.children().empty()) return;
  if (!tag.children.empty() && flat_copy(old) == tag) return;
  const auto blanks = blanks_before(old);
  splices_.replace({blanks.data(), blanks.size() + text_of(old).size()}, written(tag, old));
}

/// After the last child that the schema puts no later.
void Editor::insert(Element parent, const Order& order, const Tag& tag) {
  const auto children = parent.children();
  if (tag.is_absent() || children.empty()) return;
  const int rank = order.rank(tag.name);
  for (const auto& child : std::views::reverse(children)) {
    const int other = order.rank(child.name());
    if (other >= 0 && other <= rank) return insert_after(child, tag);
  }
  splices_.replace(blanks_before(children.front()).substr(0, 0), written(tag, children.front()));
}

void Editor::set(Element parent, const Order& order, Tags tags) {
  tags = order.sorted(std::move(tags));
  for (auto tag = tags.begin(); tag != tags.end();) {
    const auto name = tag->name;
    const auto has_next = [&] { return tag != tags.end() && tag->name == name; };
    for (const auto& old : parent.children(name)) {
      if (has_next()) {
        set_one(old, *tag++);
      } else {
        remove(old);
      }
    }
    while (has_next()) insert(parent, order, *tag++);
  }
}

}  // namespace ifcplan::xml
