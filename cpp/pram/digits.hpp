// Positive whole numbers of any size.
#pragma once

#include <algorithm>

#include "pram/types.hpp"

namespace fairpar::pram {

using Digit = std::uint64_t;
using TwoDigits = unsigned __int128;
using Digits = std::vector<Digit>;  // base 2^64, lowest first; the last is not 0

inline void multiply(Digits& number, Digit factor) {
  TwoDigits carry = 0;
  for (Digit& digit : number) {
    carry += TwoDigits{digit} * factor;
    digit = static_cast<Digit>(carry);
    carry >>= 64;
  }
  if (carry) number.push_back(static_cast<Digit>(carry));
}

inline void multiply(const Digits& a, const Digits& b, Digits& product) {
  product.assign(a.size() + b.size(), 0);
  for (std::size_t i = 0; i < a.size(); ++i) {
    TwoDigits carry = 0;
    for (std::size_t j = 0; j < b.size(); ++j) {
      carry += TwoDigits{a[i]} * b[j] + product[i + j];
      product[i + j] = static_cast<Digit>(carry);
      carry >>= 64;
    }
    product[i + b.size()] = static_cast<Digit>(carry);
  }
  if (product.back() == 0) product.pop_back();
}

}  // namespace fairpar::pram
