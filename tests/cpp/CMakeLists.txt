# doctest is one header. It is copied, since a cross-compiler must not see the folder that it is in.
find_path(DOCTEST_FOLDER doctest/doctest.h PATHS /usr/include NO_CMAKE_FIND_ROOT_PATH)
if(NOT DOCTEST_FOLDER)
  include(FetchContent)
  FetchContent_Declare(doctest SOURCE_SUBDIR doctest
    GIT_REPOSITORY https://github.com/doctest/doctest.git GIT_TAG v2.4.12 GIT_SHALLOW ON)
  FetchContent_MakeAvailable(doctest)
  set(DOCTEST_FOLDER ${doctest_SOURCE_DIR})
endif()
configure_file(${DOCTEST_FOLDER}/doctest/doctest.h doctest/doctest.h COPYONLY)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(fairpar_tests ${test_sources})
target_link_libraries(fairpar_tests PRIVATE fairpar_core fairpar_own_flags)
target_include_directories(fairpar_tests PRIVATE .)
target_include_directories(fairpar_tests SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_target_properties(fairpar_tests PROPERTIES UNITY_BUILD ${FAIRPAR_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_options(fairpar_tests PRIVATE -O0)

# A path that the processor lacks is reported as skipped.
foreach(isa baseline avx2 avx512)
  foreach(suite pram graph model program network search payments methods text)
    add_test(NAME ${suite}-${isa} COMMAND fairpar_tests --test-suite=${suite})
    set_tests_properties(${suite}-${isa} PROPERTIES ENVIRONMENT FAIRPAR_ISA=${isa} SKIP_RETURN_CODE 77)
  endforeach()
endforeach()
