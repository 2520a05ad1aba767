file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ifcplan ${sources})
target_link_libraries(ifcplan PRIVATE ifcplan_io CLI11::CLI11)
set_property(SOURCE arguments.cpp PROPERTY COMPILE_DEFINITIONS IFCPLAN_VERSION="${PROJECT_VERSION}")
