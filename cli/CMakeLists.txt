ifcplan_layer(cli PUBLIC ifcplan_io PRIVATE CLI11::CLI11)
target_compile_definitions(ifcplan_cli PRIVATE IFCPLAN_VERSION="${PROJECT_VERSION}")
if(IFCPLAN_SANITIZE)
  target_compile_definitions(ifcplan_cli PRIVATE IFCPLAN_SANITIZED)
endif()

# The linker keeps the first copy of an inline function that it meets, so the fully optimised objects come first.
get_property(hot_objects GLOBAL PROPERTY IFCPLAN_HOT_OBJECTS)
file(CONFIGURE OUTPUT empty.cpp CONTENT "")
add_executable(ifcplan ${CMAKE_CURRENT_BINARY_DIR}/empty.cpp ${hot_objects})
target_link_libraries(ifcplan PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,ifcplan_cli>)
