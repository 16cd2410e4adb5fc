find_package(benchmark REQUIRED)

function(ctlfo_benchmark name)
  add_executable(${name} ${ARGN})
  ctlfo_compile_options(${name})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON)
  target_compile_definitions(${name} PRIVATE CTLFO_DATA_DIR="${PROJECT_SOURCE_DIR}/data")
  target_link_libraries(${name} PRIVATE ctlfo_static Boost::boost benchmark::benchmark_main)
endfunction()

ctlfo_benchmark(ctlfo_bench numbers.cpp solver.cpp synthesis.cpp tactics.cpp verify.cpp)
target_link_libraries(ctlfo_bench PRIVATE gmp)

# The only target that may link libz3.
ctlfo_benchmark(ctlfo_replay replay.cpp)
find_library(CTLFO_Z3_LIBRARY z3)
find_path(CTLFO_Z3_INCLUDE_DIR z3++.h)
if(CTLFO_Z3_LIBRARY AND CTLFO_Z3_INCLUDE_DIR)
  target_sources(ctlfo_replay PRIVATE replay_z3.cpp)
  target_link_libraries(ctlfo_replay PRIVATE ${CTLFO_Z3_LIBRARY})
endif()
