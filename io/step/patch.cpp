#include "io/step/patch.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "io/step/scan.hpp"

namespace ifcplan::step {
namespace {

/// Gathers small pieces in a buffer that stays in the cache, and passes large ones straight on.
class BufferedSink {
 public:
  explicit BufferedSink(const std::function<void(std::string_view)>& sink) : sink_(sink) { buffer_.reserve(capacity); }

  void put(std::string_view text) {
    if (buffer_.size() + text.size() > capacity) flush();
    if (text.size() >= capacity) {
      sink_(text);
    } else {
      buffer_ += text;
    }
  }
  void flush() {
    if (!buffer_.empty()) sink_(buffer_);
    buffer_.clear();
  }

 private:
  static constexpr std::size_t capacity = std::size_t{384} << 10;
  const std::function<void(std::string_view)>& sink_;
  std::string buffer_;
};

}  // namespace

Edit& Edit::set(int position, std::string_view value) {
  if (position > record_.size()) {
    record_.fail(fmt::format("it has {} attributes, but needs at least {}", record_.size(), position));
  }
  const std::uint32_t bit = 1U << (position - 1);
  const std::string_view old = record_[position].source();
  Extent& extent = extents_[position - 1];
  size_ = size_ + value.size() - ((changed_ & bit) != 0 ? extent.size : old.size());
  if (old == value) {
    changed_ &= ~bit;
    return *this;
  }
  changed_ |= bit;
  extent = {static_cast<std::uint32_t>(values_.size()), static_cast<std::uint32_t>(value.size())};
  values_.resize(values_.size() + value.size());
  std::ranges::copy(value, values_.data() + extent.offset);
  return *this;
}

void Edit::copy_to(char* out) const {
  const char* kept = record_.source().data();
  for (std::uint32_t left = changed_; left != 0; left &= left - 1) {
    const int i = std::countr_zero(left);
    const std::string_view old = record_[i + 1].source();
    if (old.data() - kept == 1) {
      *out++ = *kept;
    } else {
      out = std::copy(kept, old.data(), out);
    }
    out = std::copy_n(values_.data() + extents_[i].offset, extents_[i].size, out);
    kept = old.data() + old.size();
  }
  std::copy(kept, record_.source().data() + record_.source().size(), out);
}

std::string Edit::body() const {
  std::string text(size(), ' ');
  copy_to(text.data());
  const char* at = text.data() + 1;
  const char* const semicolon = &text.back();
  take_digits(at, semicolon);
  return {skip_blank(skip_blank(at, semicolon) + 1, semicolon), semicolon};
}

char* Rewrites::allocate(std::size_t size) {
  if (free_.size() < size) {
    const std::size_t block = blocks_.empty() ? first_block_ : std::size_t{2} << 20;
    const Pages& pages = blocks_.emplace_back(std::max(size, block));
    free_ = {static_cast<char*>(pages.data()), pages.size()};
  }
  char* const start = free_.data();
  free_ = free_.subspan(size);
  return start;
}

std::string_view Rewrites::keep(std::string_view text) {
  char* const start = allocate(text.size());
  return {start, std::ranges::copy(text, start).out};
}

void Rewrites::add(const Edit& edit) {
  if (edit.empty()) return;
  const std::size_t size = edit.size();
  char* const text = allocate(size);
  edit.copy_to(text);
  entries_.push_back({edit.record().id(), edit.record().source(), {text, size}});
}

Patch::Patch(const File& file)
    : file_(file), next_id_(file.last_id() + 1), positions_(std::min<Id>(next_id_, file.bytes().size() / 8) + 400'000) {
  // Untouched room is free, and spares a large patch from moving its list.
  own_.entries_.reserve(file.bytes().size() / 256);
}

Record Patch::find(Id id) const {
  const auto position = positions_.find(id);
  if (!position) return file_.find(id);
  const std::string_view text = own_.entries_[*position].new_text;
  return text.empty() ? Record() : Record(file_, text);
}

Patch::Entry& Patch::entry(Id id) {
  if (const auto position = positions_.find(id)) return own_.entries_[*position];
  const std::string_view text = id > file_.last_id() ? std::string_view() : file_.get(id).source();
  positions_.set(id, static_cast<std::uint32_t>(own_.entries_.size()));
  return own_.entries_.emplace_back(Entry{id, text, text});
}

void Patch::set(Id id, int position, std::string_view value) {
  const Record record = is_changed(id) ? find(id) : file_.get(id);
  apply(Edit(record).set(position, value));
}

void Patch::apply(const Edit& edit) {
  if (edit.empty()) return;
  const std::size_t size = edit.size();
  char* const text = own_.allocate(size);
  edit.copy_to(text);
  entry(edit.record().id()).new_text = {text, size};
}

void Patch::apply(Rewrites rewrites) {
  for (const Entry& rewrite : rewrites.entries_) {
    positions_.set(rewrite.id, static_cast<std::uint32_t>(own_.entries_.size()));
    own_.entries_.push_back(rewrite);
  }
  std::ranges::move(rewrites.blocks_, std::back_inserter(adopted_));
}

void Patch::replace(Id id, std::string_view body) {
  Entry& changed = entry(id);
  if (!changed.old_text.empty()) {
    const Record old(file_, changed.old_text);
    if (Edit(old).body() == body) {
      changed.new_text = changed.old_text;
      return;
    }
  }
  fmt::memory_buffer text;
  fmt::format_to(std::back_inserter(text), "#{}={};", id, body);
  changed.new_text = own_.keep({text.data(), text.size()});
}

void Patch::remove(Id id) { entry(id).new_text = {}; }

Id Patch::add(std::string_view type, std::initializer_list<std::string_view> attributes) {
  return add(body(type, attributes));
}

Id Patch::add(std::string_view body) {
  const Id id = reserve();
  replace(id, body);
  return id;
}

Id Patch::reserve() { return entry(next_id_++).id; }

std::string Patch::new_global_id(std::string_view seed) const {
  return global_id(fmt::format("{}#{}", seed, next_id_));
}

void Patch::write(const std::function<void(std::string_view)>& sink) const {
  std::vector<const Entry*> rewritten;
  for (const Entry& changed : own_.entries_) {
    if (!changed.old_text.empty()) rewritten.push_back(&changed);
  }
  const auto start = [](const Entry* changed) { return changed->old_text.data(); };
  if (!std::ranges::is_sorted(rewritten, {}, start)) std::ranges::stable_sort(rewritten, {}, start);

  BufferedSink out(sink);
  const std::string_view bytes = file_.bytes();
  const std::string_view line_end = file_.line_end();
  const char* const data_end = bytes.data() + file_.data_end();
  const char* kept = bytes.data();
  for (const Entry* changed : rewritten) {
    out.put({kept, start(changed)});
    out.put(changed->new_text);
    kept = start(changed) + changed->old_text.size();
    const bool empties_line = changed->new_text.empty() && is_space(start(changed)[-1]);
    if (empties_line && std::string_view(kept, data_end).starts_with(line_end)) kept += line_end.size();
  }
  out.put({kept, data_end});
  for (const Entry& added : own_.entries_) {
    if (!added.old_text.empty() || added.new_text.empty()) continue;
    out.put(added.new_text);
    out.put(line_end);
  }
  out.put(bytes.substr(file_.data_end()));
  out.flush();
}

std::string Patch::str() const {
  std::string text;
  write([&](std::string_view piece) { text += piece; });
  return text;
}

std::string body(std::string_view type, std::initializer_list<std::string_view> attributes) {
  return fmt::format("{}({})", type, fmt::join(attributes, ","));
}

}  // namespace ifcplan::step
