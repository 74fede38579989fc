// A float of about 106 bits, as the unevaluated sum of two doubles (Dekker, 1971).
#pragma once

#include <cmath>
#include <compare>

#include "pram/types.hpp"

namespace fairpar::pram {

struct DoubleDouble {
  double high = 0, low = 0;

  DoubleDouble() = default;
  explicit DoubleDouble(double x) : high(x) {}
  explicit DoubleDouble(Value x)
      : high(static_cast<double>(x)), low(static_cast<double>(x - static_cast<Value>(high))) {}
  explicit operator double() const { return high; }
  auto operator<=>(const DoubleDouble&) const = default;

  // large + small, where `small` is the lesser in size.
  static DoubleDouble sum(double large, double small) {
    DoubleDouble result(large + small);
    result.low = small - (result.high - large);
    return result;
  }

  friend DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
    const double product = a.high * b.high;
    return sum(product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
  }

  friend DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
    const double guess = a.high / b.high;
    const DoubleDouble back = b * DoubleDouble(guess);
    return sum(guess, ((a.high - back.high) + (a.low - back.low)) / b.high);
  }
};

}  // namespace fairpar::pram
