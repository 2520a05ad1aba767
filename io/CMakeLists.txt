ifcplan_layer(io
  PUBLIC ifcplan_analysis
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml tomlplusplus::tomlplusplus SQLiteCpp PkgConfig::LIBZIP
          PkgConfig::XLSXWRITER)
