cmake_minimum_required(VERSION 3.25)
project(ifcplan VERSION 0.1.0 DESCRIPTION "Construction scheduling and cost analysis for IFC, P6 and MS Project"
        LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(IFCPLAN_TESTS "Build the tests" OFF)
option(IFCPLAN_FUZZ "Build the fuzzers" OFF)
option(IFCPLAN_UNITY "Compile each folder as one unit" ON)
option(IFCPLAN_HOT_AND_COLD "Compile in a few large units, and optimise only the hot ones fully" OFF)
set(IFCPLAN_SANITIZE "" CACHE STRING "The sanitizers to build with")

include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/precompile.cmake)
include(cmake/layer.cmake)
if(IFCPLAN_HOT_AND_COLD)
  include(cmake/hot_and_cold.cmake)
endif()

foreach(folder base calendar model engine cost analysis io cli)
  add_subdirectory(${folder})
endforeach()

if(IFCPLAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(IFCPLAN_FUZZ)
  add_subdirectory(fuzz)
endif()

include(cmake/package.cmake)
