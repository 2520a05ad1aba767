# Run with -DFOLDER=... -DOUTPUT=...: turns the files of the report's page into C++ string literals.
# The scripts are modules. A page that opens from a file cannot import any, so they are joined into one, with main.js
# last and without their `import` and `export`. No two may declare the same name.

function(append_function name)
  string(APPEND code "std::string ${name}() {\n  std::string text;\n")
  foreach(file ${ARGN})
    file(READ ${file} text)
    string(REGEX REPLACE "(^|\n)import {[^}]*} from [^\n]*" "" text "${text}")
    string(REGEX REPLACE "(^|\n)export " "\\1" text "${text}")
    string(APPEND code "  text += R\"embedded(${text})embedded\";\n")
  endforeach()
  set(code "${code}  return text;\n}\n" PARENT_SCOPE)
endfunction()

file(GLOB styles ${FOLDER}/*.css)
file(GLOB scripts ${FOLDER}/*.js)
list(REMOVE_ITEM scripts ${FOLDER}/main.js)

set(code "#include \"io/report/page_files.hpp\"\n\nnamespace ifcplan::report {\n")
append_function(page_template ${FOLDER}/page.html)
append_function(page_style ${styles})
append_function(page_script ${scripts} ${FOLDER}/main.js)
file(WRITE ${OUTPUT} "${code}}\n")
