# It compiles cpp/text again, with the counters that guide libFuzzer. With all that it needs of
# cpp/pram too, the linker takes nothing from the core, which holds the same names.
file(GLOB text_sources CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/cpp/text/*.cpp ${PROJECT_SOURCE_DIR}/cpp/pram/*.cpp)
add_executable(text_fuzzer text_fuzzer.cpp ${text_sources})
set_target_properties(text_fuzzer PROPERTIES UNITY_BUILD ${FAIRPAR_UNITY})
target_link_libraries(text_fuzzer PRIVATE fairpar_core fairpar_own_flags)
target_compile_options(text_fuzzer PRIVATE -fsanitize=fuzzer)
target_link_options(text_fuzzer PRIVATE -fsanitize=fuzzer)
