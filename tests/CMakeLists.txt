find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_library(CTLFO_RAPIDCHECK rapidcheck REQUIRED)

# The tests reach into the layers, so they link the objects of the static library.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS support/*.cpp logic/*.cpp lia/*.cpp horn/*.cpp ctlfo/*.cpp api/*.cpp)
add_executable(ctlfo_tests ${test_sources})
ctlfo_compile_options(ctlfo_tests)
set_target_properties(ctlfo_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
ctlfo_group_by_folder(${test_sources})
# These have names in common with their neighbours: the public terms and contexts, and the inner ones.
set_source_files_properties(support/c_programs.cpp support/systems.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# The tests are not optimised, to build quickly, but these would then take most of the time of a run.
set_source_files_properties(support/evaluator.cpp support/state_graph.cpp support/tableau.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O2)
target_include_directories(ctlfo_tests PRIVATE .)
target_compile_options(ctlfo_tests PRIVATE $<$<CONFIG:Release>:-O0>)
target_compile_definitions(ctlfo_tests PRIVATE CTLFO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(ctlfo_tests PRIVATE ctlfo_static Boost::boost GTest::gtest_main GTest::gmock ${CTLFO_RAPIDCHECK} gmpxx gmp)
# Of an inline function the linker keeps the first copy that it sees, which should be the library's optimised one.
target_link_options(ctlfo_tests PRIVATE "LINKER:--whole-archive,$<TARGET_FILE:ctlfo_static>,--no-whole-archive")

include(GoogleTest)
gtest_discover_tests(ctlfo_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 900)

file(GLOB script_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${script_tests})
  cmake_path(GET script STEM name)
  add_test(NAME Cli.${name} COMMAND Python3::Interpreter -B ${script})
  set_tests_properties(Cli.${name} PROPERTIES TIMEOUT 900
                       ENVIRONMENT "CTLFO=$<TARGET_FILE:ctlfo>;CTLFO_LIBRARY=$<TARGET_FILE:ctlfo_shared>;CTLFO_SANITIZERS=${CTLFO_SANITIZERS}")
endforeach()

if(CTLFO_BUILD_PYTHON)
  file(GLOB package_tests CONFIGURE_DEPENDS python/test_*.py)
  foreach(script ${package_tests})
    cmake_path(GET script STEM name)
    add_test(NAME Python.${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(Python.${name} PROPERTIES TIMEOUT 900 ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python")
  endforeach()
endif()

foreach(example verify.cpp horn.cpp solver.cpp solver.c)
  string(REPLACE "." "_" name example_${example})
  add_executable(${name} ../examples/${example})
  target_link_libraries(${name} PRIVATE ctlfo::ctlfo)
  set_target_properties(${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF LINKER_LANGUAGE CXX)
  target_compile_options(${name} PRIVATE -Wall -Wextra -Wpedantic -Wno-missing-field-initializers $<$<BOOL:${CTLFO_WARNINGS_AS_ERRORS}>:-Werror>)
  add_test(NAME Examples.${name} COMMAND ${name})
endforeach()

# A program that sees only the C header of the first release, linked with today's shared library.
add_executable(released_client released/format-1/client.c)
target_include_directories(released_client PRIVATE released/format-1/include)
target_link_libraries(released_client PRIVATE $<TARGET_FILE:ctlfo_shared>)
add_dependencies(released_client ctlfo_shared)
set_target_properties(released_client PROPERTIES C_STANDARD 99 LINKER_LANGUAGE CXX BUILD_RPATH $<TARGET_FILE_DIR:ctlfo_shared>)
if(CTLFO_SANITIZERS)
  target_link_options(released_client PRIVATE -fsanitize=${CTLFO_SANITIZERS})
endif()
add_test(NAME Released.TheFirstCHeaderStillWorks COMMAND released_client)
