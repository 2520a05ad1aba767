# Parsing the standard headers takes longer than parsing a typical source file, so they are parsed once.
# Sources still include what they use: the lint preset has no precompiled header, and fails where one does not.
# None of our own headers is here, because a change to it would rebuild everything.
set(ifcplan_common_headers
    <algorithm> <array> <atomic> <bit> <charconv> <chrono> <cmath> <cstdint> <cstring> <deque> <filesystem> <functional>
    <map> <memory> <mutex> <numeric> <optional> <set> <span> <stdexcept> <string> <string_view> <tuple> <unordered_map>
    <unordered_set> <utility> <variant> <vector> <fmt/format.h>)

# Makes the target `name`, which precompiles the common headers and any further arguments.
function(ifcplan_precompile name)
  file(CONFIGURE OUTPUT ${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PUBLIC fmt::fmt Threads::Threads)
  target_precompile_headers(${name} PRIVATE ${ifcplan_common_headers} ${ARGN})
endfunction()

function(ifcplan_use_precompiled target name)
  target_link_libraries(${target} PRIVATE fmt::fmt)
  target_precompile_headers(${target} REUSE_FROM ${name})
endfunction()

ifcplan_precompile(ifcplan_headers)
