# The package is put together in the build folder, under python/, from where tests import it and a wheel is made.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_path(CTLFO_PYBIND11_INCLUDE_DIR pybind11/pybind11.h REQUIRED)

file(GLOB native_sources CONFIGURE_DEPENDS native/*.cpp)
Python3_add_library(ctlfo_python MODULE WITH_SOABI ${native_sources})
ctlfo_compile_options(ctlfo_python)
set_target_properties(ctlfo_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ctlfo UNITY_BUILD ON
                                              CXX_VISIBILITY_PRESET hidden)
target_include_directories(ctlfo_python SYSTEM PRIVATE ${CTLFO_PYBIND11_INCLUDE_DIR})
target_link_libraries(ctlfo_python PRIVATE ctlfo_report)
target_link_options(ctlfo_python PRIVATE LINKER:--gc-sections LINKER:--exclude-libs,ALL)

file(GLOB_RECURSE package_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ctlfo/*.py ctlfo/*.pyi ctlfo/py.typed)
foreach(file ${package_files})
  add_custom_command(OUTPUT ${file} COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${file}
                     DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${file} COMMENT "")
  list(APPEND copies ${CMAKE_CURRENT_BINARY_DIR}/${file})
endforeach()
add_custom_target(ctlfo_package ALL DEPENDS ctlfo_python ${copies})
