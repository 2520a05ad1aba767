ifcplan_layer(io
  PUBLIC ifcplan_analysis
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml tomlplusplus::tomlplusplus SQLiteCpp PkgConfig::LIBZIP
          PkgConfig::LIBMD PkgConfig::XLSXWRITER)

set(page_folder ${CMAKE_CURRENT_SOURCE_DIR}/report/page)
set(embed_page ${PROJECT_SOURCE_DIR}/cmake/embed_page.cmake)
file(GLOB page_files CONFIGURE_DEPENDS ${page_folder}/*.html ${page_folder}/*.css ${page_folder}/*.js)
add_custom_command(
  OUTPUT page_files.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${page_folder} -DOUTPUT=page_files.cpp -P ${embed_page}
  DEPENDS ${page_files} ${embed_page}
  VERBATIM)
target_sources(ifcplan_io PRIVATE page_files.cpp)
target_link_libraries(ifcplan_io PRIVATE ZLIB::ZLIB)
