# Builds the examples against an installed ctlfo or, with -DCTLFO_GIT_URL=..., against one that FetchContent brings.
cmake_minimum_required(VERSION 3.22)
project(ctlfo_examples LANGUAGES C CXX)

if(CTLFO_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(ctlfo GIT_REPOSITORY ${CTLFO_GIT_URL} GIT_TAG ${CTLFO_GIT_TAG})
  FetchContent_MakeAvailable(ctlfo)
else()
  find_package(ctlfo REQUIRED)
endif()

foreach(example verify horn solver)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE ctlfo::ctlfo)
endforeach()

add_executable(verify_static verify.cpp)
target_link_libraries(verify_static PRIVATE ctlfo::static)
