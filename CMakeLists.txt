cmake_minimum_required(VERSION 3.20)
project(fairpar LANGUAGES CXX)

set(for_pip OFF)
set(standalone OFF)
if(NOT CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  # As a subproject it is the core alone, built as its parent says.
elseif(SKBUILD)
  set(for_pip ON)
else()
  set(standalone ON)
endif()
option(FAIRPAR_PYTHON "Build the Python extension" ${for_pip})
option(FAIRPAR_TESTS "Build the C++ unit tests" ${standalone})
option(FAIRPAR_FUZZ "Build the fuzz target; this needs Clang" OFF)
option(FAIRPAR_WERROR "Turn on compiler warnings, as errors" OFF)
option(FAIRPAR_UNITY "Compile a folder at a time, which is quicker unless few files change" ON)
option(FAIRPAR_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(FAIRPAR_SANITIZE_THREADS "Build with ThreadSanitizer; this needs Clang" OFF)
set(FAIRPAR_WINDOWS_PYTHON "" CACHE PATH "To cross-compile the extension: a Python for Windows")

if(standalone AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  message(FATAL_ERROR "fairpar needs GCC or Clang, for 128-bit integers and vector types.\n"
    "  Windows: install a wheel, which scripts/build-windows makes")
endif()

find_package(OpenMP COMPONENTS CXX)
if(NOT OpenMP_CXX_FOUND)
  message(FATAL_ERROR
    "fairpar needs OpenMP, and ${CMAKE_CXX_COMPILER} was found without it.\n"
    "  Debian, Ubuntu: apt install g++ (for Clang: apt install libomp-dev)\n"
    "  Fedora: dnf install gcc-c++\n"
    "  macOS: brew install libomp, then export OpenMP_ROOT=$(brew --prefix libomp)")
endif()

add_library(fairpar_core STATIC)
# Most of a file's time goes to the headers and templates that its neighbours use too. So the core
# compiles as three units, each about as long as the bindings. More would use more cores, but each
# costs a further 3% in all. Within a unit, the names that a file keeps to itself must differ.
function(add_unit name)
  foreach(folder ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/${folder}/*.cpp)
    target_sources(fairpar_core PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()
add_unit(methods methods)
add_unit(solvers program network optimum search checks payments)
add_unit(basics pram text graph model)
set_target_properties(fairpar_core PROPERTIES UNITY_BUILD ${FAIRPAR_UNITY} UNITY_BUILD_MODE GROUP)
add_library(fairpar::core ALIAS fairpar_core)
set_target_properties(fairpar_core PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(fairpar_core PUBLIC cpp)
target_compile_features(fairpar_core PUBLIC cxx_std_20)
target_link_libraries(fairpar_core PUBLIC OpenMP::OpenMP_CXX)
# The headers compute with floats, and fused multiply-adds would make the results depend on the
# instruction set. They also pass vectors between inline functions, of which GCC would warn.
target_compile_options(fairpar_core PUBLIC -ffp-contract=off -Wno-psabi)

# For this project's own targets, and not for those that link to the core.
add_library(fairpar_own_flags INTERFACE)
target_link_libraries(fairpar_core PRIVATE fairpar_own_flags)
target_compile_options(fairpar_own_flags INTERFACE -fno-math-errno -fno-trapping-math)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC would spend a tenth of its time freeing memory. With this, a unit takes under 2 GiB.
  target_compile_options(fairpar_own_flags INTERFACE --param=ggc-min-heapsize=1048576)
  # These are the parts of -O3 that the kernels gain from. The rest only takes longer to compile.
  target_compile_options(fairpar_core PRIVATE
    "$<$<CONFIG:Release>:-O2;-ftree-vectorize;-fvect-cost-model=dynamic;-fpeel-loops>")
endif()
if(FAIRPAR_WERROR)
  target_compile_options(fairpar_own_flags INTERFACE -Wall -Wextra -Wshadow -Werror)
  # Clang faults the stable_sort of libstdc++ 12 for a call that the library itself makes.
  target_compile_options(fairpar_own_flags INTERFACE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
elseif(for_pip) # pip shows no warnings, so it need not pay for the passes that find them
  target_compile_options(fairpar_own_flags INTERFACE -w)
endif()
if(FAIRPAR_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
elseif(FAIRPAR_SANITIZE_THREADS)
  set(sanitizers -fsanitize=thread)
endif()
if(sanitizers)
  # Their checks keep loops from being vectorised, of which Clang would warn.
  target_compile_options(fairpar_own_flags INTERFACE ${sanitizers} -O1 -g1
    $<$<CXX_COMPILER_ID:Clang>:-Wno-pass-failed>)
  target_link_options(fairpar_core PUBLIC ${sanitizers})
endif()

if(FAIRPAR_PYTHON)
  file(GLOB binding_sources CONFIGURE_DEPENDS cpp/bindings/*.cpp)
  if(FAIRPAR_WINDOWS_PYTHON) # it cannot be run here, and so cannot be asked where its files are
    set(PYBIND11_NOPYTHON ON)
    find_package(pybind11 CONFIG REQUIRED)
    file(GLOB python_library ${FAIRPAR_WINDOWS_PYTHON}/python3??.dll)
    add_library(_core MODULE ${binding_sources})
    set_target_properties(_core PROPERTIES PREFIX "" SUFFIX .pyd)
    target_include_directories(_core SYSTEM PRIVATE ${FAIRPAR_WINDOWS_PYTHON}/include)
    target_compile_definitions(_core PRIVATE MS_WIN64) # Python's headers set it only for MSVC
    target_link_libraries(_core PRIVATE pybind11::headers ${python_library})
  else()
    set(PYBIND11_FINDPYTHON ON)
    find_package(pybind11 CONFIG REQUIRED)
    pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  endif()
  target_link_libraries(_core PRIVATE fairpar_core fairpar_own_flags)
  # The bindings hold no loops. One lightly optimised unit parses pybind11 once, and builds fast.
  set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(_core PRIVATE -O1)
  install(TARGETS _core DESTINATION fairpar)
endif()

if(FAIRPAR_TESTS)
  enable_testing()
  add_subdirectory(tests/cpp)
endif()
if(FAIRPAR_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
