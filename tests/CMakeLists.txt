find_package(Catch2 2.13 REQUIRED)

# Optimising Catch's macros takes far longer than running them.
add_compile_options(-O0)
ifcplan_precompile(test_headers <catch2/catch.hpp>)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC ifcplan_engine Catch2::Catch2WithMain)
ifcplan_unite(test_support)
ifcplan_use_precompiled(test_support test_headers)

foreach(layer calendar model engine cost analysis io)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  if(sources)
    add_executable(test_${layer} ${sources})
    target_link_libraries(test_${layer} PRIVATE test_support ifcplan_${layer})
    ifcplan_unite(test_${layer})
    ifcplan_use_precompiled(test_${layer} test_headers)
    add_test(NAME ${layer} COMMAND test_${layer} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
endforeach()
