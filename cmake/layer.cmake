# Compiles each folder of a target as one unit, which cuts a full build to a third. So names in anonymous namespaces
# must differ within a folder. A file that includes a slow library header stays apart.
function(ifcplan_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${IFCPLAN_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  list(FILTER sources INCLUDE REGEX "\\.cpp$")
  foreach(source ${sources})
    file(STRINGS ${source} slow_headers REGEX "^#include <(boost|CLI|toml\\+\\+|nlohmann)/" LIMIT_COUNT 1)
    if(NOT slow_headers)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# Makes the current folder the library ifcplan_NAME. Further arguments go to target_link_libraries.
function(ifcplan_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  add_library(ifcplan_${name} STATIC ${sources})
  target_include_directories(ifcplan_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(ifcplan_${name} ${ARGN})
  ifcplan_unite(ifcplan_${name})
endfunction()
