# Keeps the release build short, which every user waits for. Most of its time goes into generating code, so:
# - Only the hot files, in which the benchmarks spend their time, are fully optimised.
# - The hot files of a layer compile as one unit, and the cold ones as another, so that what they all use, such as
#   std::vector<Task>, is instantiated once. Names in anonymous namespaces must then differ wherever two folders of a
#   layer share a namespace.

# Regular expressions for the start of a path. A file that matches none is cold.
set(ifcplan_hot_paths
    base/ calendar/ model/ engine/
    analysis/quick_dates analysis/crash/ analysis/risk/ "analysis/scenario/(apply|comparison|plans|selection)"
    io/step/ "io/ifc/[^/]*$" io/ifc/read/ io/ifc/write/
    "io/primavera/(activity|project_reader|resources|xer_export|xer_tables)" io/planning/record io/files/encoding
    "io/report/(cell_text|csv|json|page_data|stream)")
# Cold files in hot folders.
set(ifcplan_cold_paths
    "io/ifc/read/(baselines|calendars|expenses|fit|open_planner_studio|productivity|recurring|selection|settings)"
    io/ifc/own_sets io/ifc/write/ifc2x3 "analysis/risk/(model|weather)" model/names model/overrides)

# g++ collects its garbage less often, which takes about 1 GB more memory for the largest unit.
set(gcc_options --param=ggc-min-expand=200 --param=ggc-min-heapsize=1000000)
# It stops inlining once a unit has grown by 40%, which in these units leaves calls of push_back in inner loops.
# Processors order instructions themselves.
set(gcc_hot_options ${gcc_options} --param=inline-unit-growth=80 -fno-schedule-insns2 -fno-ipa-icf)
# Cold code mostly calls other code, so the passes that improve loops and memory access buy it little.
# At -O1, g++ takes the contents of an empty std::optional for uninitialised variables.
set(gcc_cold_options ${gcc_options} -fno-inline-functions-called-once -Wno-maybe-uninitialized)
foreach(pass tree-pta tree-dominator-opts tree-loop-optimize tree-fre tree-bit-ccp tree-dse tree-sink tree-reassoc
             tree-slsr ipa-modref ipa-pure-const ipa-reference move-loop-invariants shrink-wrap dse forward-propagate
             thread-jumps)
  list(APPEND gcc_cold_options -fno-${pass})
endforeach()
set(ifcplan_hot_options "$<$<CXX_COMPILER_ID:GNU>:${gcc_hot_options}>")
set(ifcplan_cold_options -O1 "$<$<CXX_COMPILER_ID:GNU>:${gcc_cold_options}>")

# g++ takes some options from the precompiled header and ignores the command line, so each level has its own.
target_compile_options(ifcplan_headers PRIVATE ${ifcplan_hot_options})
ifcplan_precompile(ifcplan_cold_headers)
target_compile_options(ifcplan_cold_headers PRIVATE ${ifcplan_cold_options})

# Adds the sources to the library `layer`: the cold ones itself, the hot ones through the object library LAYER_hot.
function(ifcplan_add_hot_and_cold layer)
  list(JOIN ifcplan_hot_paths "|" hot_pattern)
  list(JOIN ifcplan_cold_paths "|" cold_pattern)
  set(hot_sources)
  foreach(source ${ARGN})
    file(RELATIVE_PATH path ${PROJECT_SOURCE_DIR} ${source})
    if(path MATCHES "^(${hot_pattern})" AND NOT path MATCHES "^(${cold_pattern})")
      list(APPEND hot_sources ${source})
      set(group hot)
    else()
      target_sources(${layer} PRIVATE ${source})
      set(group cold)
    endif()
    # Levelling has its own meanings for names of the engine, and all of io/ in one unit would take too much memory.
    if(path MATCHES "^engine/levelling/" OR (group STREQUAL "cold" AND path MATCHES "^io/(ifc|store)/"))
      string(APPEND group _2)
    endif()
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
  endforeach()

  set_target_properties(${layer} PROPERTIES UNITY_BUILD ${IFCPLAN_UNITY} UNITY_BUILD_MODE GROUP)
  target_compile_options(${layer} PRIVATE ${ifcplan_cold_options})
  ifcplan_use_precompiled(${layer} ifcplan_cold_headers)

  if(hot_sources)
    add_library(${layer}_hot OBJECT ${hot_sources})
    set_target_properties(${layer}_hot PROPERTIES UNITY_BUILD ${IFCPLAN_UNITY} UNITY_BUILD_MODE GROUP)
    target_include_directories(${layer}_hot PRIVATE ${PROJECT_SOURCE_DIR})
    target_link_libraries(${layer}_hot PRIVATE $<TARGET_PROPERTY:${layer},LINK_LIBRARIES>)
    target_compile_options(${layer}_hot PRIVATE ${ifcplan_hot_options})
    ifcplan_use_precompiled(${layer}_hot ifcplan_headers)
    target_sources(${layer} PRIVATE $<TARGET_OBJECTS:${layer}_hot>)
    set_property(GLOBAL APPEND PROPERTY IFCPLAN_HOT_OBJECTS $<TARGET_OBJECTS:${layer}_hot>)
  endif()
endfunction()
