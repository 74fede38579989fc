#include "pram/simd.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace fairpar::pram {
namespace {

Isa best_supported() {
#ifdef __x86_64__
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                    __builtin_cpu_supports("bmi2");
  if (!avx2) return Isa::baseline;
  const bool avx512 = __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512vl");
  return avx512 ? Isa::avx512 : Isa::avx2;
#else
  return Isa::baseline;
#endif
}

}  // namespace

std::string_view name_of(Isa set) {
  if (set == Isa::avx512) return "avx512";
  return set == Isa::avx2 ? "avx2" : "baseline";
}

Isa detect_isa() {
  const char* wanted = std::getenv("FAIRPAR_ISA");
  if (!wanted || !*wanted) return best_supported();
  for (Isa set : {Isa::baseline, Isa::avx2, Isa::avx512}) {
    if (name_of(set) == wanted) return std::min(set, best_supported());
  }
  throw std::invalid_argument("FAIRPAR_ISA is '" + std::string(wanted) +
                              "'; it must be baseline, avx2 or avx512");
}

}  // namespace fairpar::pram
