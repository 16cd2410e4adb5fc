# Defines ctlfo::ctlfo, the shared library, and ctlfo::static.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/ctlfo-targets.cmake)
