find_package(Catch2 2.13 REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC ifcplan_model Catch2::Catch2WithMain)
ifcplan_unite(test_support)

foreach(layer calendar model engine cost analysis io)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(sources)
    add_executable(test_${layer} ${sources})
    target_link_libraries(test_${layer} PRIVATE test_support ifcplan_${layer})
    ifcplan_unite(test_${layer})
    # Optimising Catch's macros takes far longer than running them.
    target_compile_options(test_${layer} PRIVATE -O0)
    add_test(NAME ${layer} COMMAND test_${layer} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()
