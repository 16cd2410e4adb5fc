# Compiler settings, and the function that makes a layer. Nothing here reaches a project that includes this one.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  find_program(CTLFO_CCACHE ccache)
  if(CTLFO_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CTLFO_CCACHE})
  endif()
  # The library is meant to be small.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()

if(CTLFO_SANITIZERS)
  add_compile_options(-fsanitize=${CTLFO_SANITIZERS} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS CTLFO_SANITIZED)
  add_link_options(-fsanitize=${CTLFO_SANITIZERS})
endif()
if(CTLFO_EXPENSIVE_ASSERTIONS)
  add_compile_definitions(CTLFO_EXPENSIVE_ASSERTIONS)
endif()
if(CTLFO_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

function(ctlfo_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                           -fno-math-errno -ffunction-sections -fdata-sections $<$<BOOL:${CTLFO_WARNINGS_AS_ERRORS}>:-Werror>)
  # GCC 12 sees overlaps and overreads in inlined string and small_vector code that are not there.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-stringop-overread -Wno-array-bounds>)
  # These make the code larger, and not measurably faster.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-align-functions -fno-align-jumps -fno-reorder-blocks-and-partition>)
endfunction()

function(ctlfo_group_by_folder)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    string(REPLACE "/" "_" group ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Writes the files under `folder` as a C++ list of {name, text} pairs, which the target can include as `output`.
function(ctlfo_embed_files target folder output)
  set(root ${PROJECT_SOURCE_DIR}/${folder})
  file(GLOB_RECURSE names CONFIGURE_DEPENDS RELATIVE ${root} ${root}/*)
  foreach(name ${names})
    file(READ ${root}/${name} text)
    string(APPEND pairs "{\"${name}\", R\"file(${text})file\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${root}/${name})
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${output} CONTENT "@pairs@" @ONLY)
  target_include_directories(${target} PRIVATE ${PROJECT_BINARY_DIR}/embedded)
endfunction()

# For the layers above the decision engine, which takes most of the time.
function(ctlfo_prefer_size)
  foreach(layer ${ARGN})
    if(NOT CTLFO_SANITIZERS)
      target_compile_options(ctlfo_${layer} PRIVATE $<$<CONFIG:Release>:-Os>)
    endif()
  endforeach()
endfunction()

# The exceptions: these folders of a layer are optimised for speed after all.
function(ctlfo_prefer_speed layer)
  foreach(folder ${ARGN})
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/ctlfo_${layer}.dir/Unity/unity_src_${layer}_${folder}_cxx.cxx)
    if(NOT CTLFO_SANITIZERS)
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O2>)
    endif()
  endforeach()
endfunction()

# The sources under src/<name>, on top of the layer that the second argument names.
macro(ctlfo_layer name)
  file(GLOB_RECURSE layer_sources CONFIGURE_DEPENDS src/${name}/*.cpp)
  add_library(ctlfo_${name} OBJECT ${layer_sources})
  ctlfo_compile_options(ctlfo_${name})
  set_target_properties(ctlfo_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  # Compiling a folder as one unit spares much of the time, which goes into the same templates file after file.
  set_target_properties(ctlfo_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  ctlfo_group_by_folder(${layer_sources})
  foreach(below ${ARGN})
    target_link_libraries(ctlfo_${name} PUBLIC ctlfo_${below})
  endforeach()
  list(APPEND CTLFO_OBJECTS $<TARGET_OBJECTS:ctlfo_${name}>)
endmacro()
