#include "io/xml/tag.hpp"

#include <algorithm>

namespace ifcplan::xml {

Tag flat_copy(Element element) {
  Tags children;
  for (const auto& child : element.children()) children.emplace_back(child.name(), std::string(child.text()));
  return {element.name(), std::move(children)};
}

Order::Order(std::string_view names) {
  while (!names.empty()) {
    const auto name = names.substr(0, names.find(' '));
    ranks_.emplace(name, static_cast<int>(ranks_.size()));
    names.remove_prefix(std::min(name.size() + 1, names.size()));
  }
}

int Order::rank(std::string_view name) const {
  const auto found = ranks_.find(name);
  return found == ranks_.end() ? -1 : found->second;
}

Tags Order::sorted(Tags tags) const {
  std::vector<std::pair<int, std::size_t>> places;
  for (std::size_t i = 0; i < tags.size(); ++i) places.emplace_back(rank(tags[i].name), i);
  std::ranges::sort(places);
  Tags ordered;
  ordered.reserve(tags.size());
  for (const auto& [position, place] : places) ordered.push_back(std::move(tags[place]));
  return ordered;
}

void append_escaped(std::string& out, std::string_view text) {
  for (const char letter : text) {
    if (letter == '&') {
      out += "&amp;";
    } else if (letter == '<') {
      out += "&lt;";
    } else if (letter == '>') {
      out += "&gt;";
    } else {
      out += static_cast<unsigned char>(letter) < ' ' && letter != '\n' && letter != '\t' ? ' ' : letter;
    }
  }
}

void append(std::string& out, const Tag& tag, const Layout& layout) {
  if (tag.is_absent()) return;
  out.append(layout.line).append("<").append(layout.prefix).append(tag.name).append(">");
  append_escaped(out, tag.text);
  if (!tag.children.empty()) {
    const Layout inner{layout.line + std::string(layout.step), layout.step, layout.prefix};
    for (const auto& child : tag.children) append(out, child, inner);
    out += layout.line;
  }
  out.append("</").append(layout.prefix).append(tag.name).append(">");
}

}  // namespace ifcplan::xml
