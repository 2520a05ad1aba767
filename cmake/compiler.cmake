find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # ccache passes over whatever uses a precompiled header, unless it gets these settings.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE})
  add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>"
                      "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

# Another compiler's new warnings must not stop a user's build.
if("${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}" MATCHES "^(GNU 12|Clang 19)\\."
   AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  set(checked_compiler ON)
else()
  set(checked_compiler OFF)
endif()
option(IFCPLAN_WERROR "Treat compiler warnings as errors" ${checked_compiler})

# ARM64 would fuse multiplications and additions, and a seed would then give other results than on x86-64.
add_compile_options(-ffp-contract=off)

# Designated initialisers leave out the fields whose defaults are wanted.
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wshadow -Wno-missing-field-initializers
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
if(IFCPLAN_WERROR)
  # g++ 12 sees overlaps that are not there in a literal joined to a string, and clang 19 a deprecated call inside
  # libstdc++ 12's own stable_sort.
  add_compile_options(-Werror $<IF:$<CXX_COMPILER_ID:GNU>,-Wno-restrict,-Wno-deprecated-declarations>)
endif()

if(IFCPLAN_SANITIZE)
  # Unoptimised, because optimising instrumented code takes longer than the tests then save.
  add_compile_options(-fsanitize=${IFCPLAN_SANITIZE} -fno-sanitize-recover=all -gline-tables-only)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${IFCPLAN_SANITIZE})
endif()
