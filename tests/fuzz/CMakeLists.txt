# One libFuzzer target for each reader. scripts/fuzz runs them.
foreach(reader t2 c model smv vmt ari smt horn)
  add_executable(fuzz_${reader} readers.cpp)
  ctlfo_compile_options(fuzz_${reader})
  target_compile_definitions(fuzz_${reader} PRIVATE CTLFO_FUZZED_READER="${reader}")
  target_link_libraries(fuzz_${reader} PRIVATE ctlfo_static)
  target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
endforeach()
