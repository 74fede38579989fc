#include "pram/platform.hpp"

#include <new>

#ifdef _WIN32

#include <malloc.h>

#include <chrono>

// Declared here, since the macros of windows.h would reach the other files of this unit.
extern "C" {
__declspec(dllimport) void* LoadLibraryExA(const char* name, void* unused, unsigned long flags);
__declspec(dllimport) void* GetProcAddress(void* library, const char* name);
}

namespace {

template <class Function>
Function* from_c_runtime(const char* name) {
  constexpr unsigned long kUsualFolders = 0x1000;  // the program's and the system's
  static void* const library = LoadLibraryExA("ucrtbase.dll", nullptr, kUsualFolders);
  return reinterpret_cast<Function*>(GetProcAddress(library, name));
}

}  // namespace

// MinGW's own functions use the x87 unit, whose precision differs from one thread to the next, and
// so would the results. These take the place of those that the kernels call.
#define FAIRPAR_FROM_C_RUNTIME(name)                                    \
  extern "C" double name(double x) {                                    \
    static const auto function = from_c_runtime<double(double)>(#name); \
    return function(x);                                                 \
  }
FAIRPAR_FROM_C_RUNTIME(exp)
FAIRPAR_FROM_C_RUNTIME(exp2)
FAIRPAR_FROM_C_RUNTIME(expm1)
FAIRPAR_FROM_C_RUNTIME(log)
FAIRPAR_FROM_C_RUNTIME(log2)

extern "C" double pow(double base, double exponent) {
  static const auto function = from_c_runtime<double(double, double)>("pow");
  return function(base, exponent);
}

// Its fma rounds more than once, and so loses the exact errors of products, on which the
// grid and WideFloat rely. Such a product fits in a __float128.
extern "C" double fma(double a, double b, double c) {
  return static_cast<double>(static_cast<__float128>(a) * b + c);
}

namespace fairpar::pram {

void* allocate_aligned(std::size_t bytes, std::size_t alignment) {
  constexpr std::size_t kCacheLine = 64;  // huge pages need a privilege here
  void* memory = _aligned_malloc(bytes ? bytes : 1, alignment < kHugePage ? alignment : kCacheLine);
  if (!memory) throw std::bad_alloc();
  return memory;
}

void free_aligned(void* memory) { _aligned_free(memory); }

// A stack is only reserved, and nothing limits a process's address space.
bool has_address_space(std::size_t) { return true; }
std::size_t usual_stack_size() { return 0; }

// Windows counts a thread's own time in ticks of 16 ms, which is longer than most steps.
double thread_seconds() {
  const auto now = std::chrono::steady_clock::now();
  return std::chrono::duration<double>(now.time_since_epoch()).count();
}

void call_before_fork(void (*)()) {}

}  // namespace fairpar::pram

#else

#include <pthread.h>
#include <sys/mman.h>

#include <cstdlib>
#include <ctime>

namespace fairpar::pram {

void* allocate_aligned(std::size_t bytes, std::size_t alignment) {
  void* memory = nullptr;
  if (posix_memalign(&memory, alignment, bytes) != 0) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return memory;
}

void free_aligned(void* memory) { std::free(memory); }

bool has_address_space(std::size_t bytes) {
  void* room = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return room != MAP_FAILED && munmap(room, bytes) == 0;
}

std::size_t usual_stack_size() {
  pthread_attr_t attributes;
  std::size_t bytes = 0;
  pthread_attr_init(&attributes);
  pthread_attr_getstacksize(&attributes, &bytes);
  pthread_attr_destroy(&attributes);
  return bytes;
}

double thread_seconds() {
  timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

void call_before_fork(void (*handler)()) { pthread_atfork(handler, nullptr, nullptr); }

}  // namespace fairpar::pram

#endif
