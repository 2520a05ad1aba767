#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "io/step/patch.hpp"

namespace ifcplan::ifc::create {

using step::Id;

/// Adds the records that are only parts of others (lags, work times, metrics), and removes those that fall out of use.
class Parts {
 public:
  explicit Parts(step::Patch& patch) : patch_(patch) {}

  /// What `value` refers to is about to be replaced. `add` hands those records out again where their text is wanted,
  /// so writing the same thing twice changes nothing.
  void release(const step::Value& value);
  void release(Id part);
  Id add(const std::string& body);
  Id add(std::string_view type, std::initializer_list<std::string_view> attributes) {
    return add(step::body(type, attributes));
  }

  /// Removes the released records to which nothing refers any more. Call it last.
  void sweep();

 private:
  step::Patch& patch_;
  std::set<Id> released_;
  std::multimap<std::string, Id> spare_;
};

}  // namespace ifcplan::ifc::create
