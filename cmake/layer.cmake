# Makes the current folder the library ifcplan_NAME. Further arguments go to target_link_libraries.
function(ifcplan_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
  add_library(ifcplan_${name} STATIC ${sources})
  set_target_properties(ifcplan_${name} PROPERTIES LINKER_LANGUAGE CXX)
  target_include_directories(ifcplan_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(ifcplan_${name} ${ARGN})
endfunction()
