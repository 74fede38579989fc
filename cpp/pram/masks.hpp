// Vector comparisons that yield bit masks, for loops that keep few of the words that they read.
// Call them from inside with_lanes, with its W.
#pragma once

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <bit>

#include "pram/simd.hpp"

namespace fairpar::pram {

// Bit k is set if a[k] > b[k * BStep], for k < count <= 64. A step of 0 compares all with *b.
template <int BStep>
std::uint64_t greater_mask_plain(const Value* a, const Value* b, Size count) {
  std::uint64_t mask = 0;
  for (Size k = 0; k < count; ++k) mask |= std::uint64_t{a[k] > b[k * BStep]} << k;
  return mask;
}

#ifdef __x86_64__
template <int BStep>
[[gnu::target(FAIRPAR_AVX512)]] std::uint64_t greater_mask_avx512(const Value* a, const Value* b) {
  std::uint64_t mask = 0;
  for (int k = 0; k < 64; k += 8) {
    const __m512i threshold = BStep ? _mm512_loadu_si512(b + k) : _mm512_set1_epi64(*b);
    mask |= std::uint64_t{_mm512_cmpgt_epi64_mask(_mm512_loadu_si512(a + k), threshold)} << k;
  }
  return mask;
}

template <int BStep>
[[gnu::target(FAIRPAR_AVX2)]] std::uint64_t greater_mask_avx2(const Value* a, const Value* b) {
  std::uint64_t mask = 0;
  for (int k = 0; k < 64; k += 4) {
    const __m256i threshold = BStep ? _mm256_loadu_si256(reinterpret_cast<const __m256i*>(b + k))
                                    : _mm256_set1_epi64x(*b);
    const __m256i words = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(a + k));
    mask |=
        std::uint64_t(_mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(words, threshold))))
        << k;
  }
  return mask;
}
#endif

template <int W, int BStep = 1>
std::uint64_t greater_mask(const Value* a, const Value* b, Size count) {
#ifdef __x86_64__
  if (W == 8 && count >= 64) return greater_mask_avx512<BStep>(a, b);
  if (W == 4 && count >= 64) return greater_mask_avx2<BStep>(a, b);
#endif
  return greater_mask_plain<BStep>(a, b, count < 64 ? count : 64);
}

// Bit k is set if bytes[k] == wanted, for k < count and k < 64. It needs no more than SSE2.
inline std::uint64_t equal_mask(const std::uint8_t* bytes, std::uint8_t wanted, Size count) {
  std::uint64_t mask = 0;
#ifdef __x86_64__
  if (count >= 64) {
    for (int k = 0; k < 64; k += 16) {
      const __m128i part = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + k));
      mask |= std::uint64_t(_mm_movemask_epi8(_mm_cmpeq_epi8(part, _mm_set1_epi8(wanted)))) << k;
    }
    return mask;
  }
#endif
  for (Size k = 0; k < count && k < 64; ++k) mask |= std::uint64_t{bytes[k] == wanted} << k;
  return mask;
}

// Bit k is that bit of bytes[k], for all k < 64.
inline std::uint64_t bit_mask(const std::uint8_t* bytes, int bit) {
  std::uint64_t mask = 0;
#ifdef __x86_64__
  for (int k = 0; k < 64; k += 16) {
    const __m128i part = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + k));
    mask |= std::uint64_t(_mm_movemask_epi8(_mm_slli_epi16(part, 7 - bit))) << k;
  }
#else
  for (int k = 0; k < 64; ++k) mask |= std::uint64_t(bytes[k] >> bit & 1) << k;
#endif
  return mask;
}

// Calls visit(k) for each set bit k, from the lowest.
template <class Visit>
void for_each_bit(std::uint64_t bits, Visit&& visit) {
  for (; bits; bits &= bits - 1) visit(std::countr_zero(bits));
}

}  // namespace fairpar::pram
