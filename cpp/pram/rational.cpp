#include "pram/rational.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace fairpar::pram {
namespace {

// Divides `number` and `factor` by their greatest common divisor.
void cancel(Digits& number, Digit& factor) {
  TwoDigits rest = 0;
  for (Size k = std::ssize(number); k-- > 0;) rest = (rest << 64 | number[k]) % factor;
  const Digit common = std::gcd(static_cast<Digit>(rest), factor);
  if (common == 1) return;
  factor /= common;
  rest = 0;
  for (Size k = std::ssize(number); k-- > 0; rest %= common) {
    rest = rest << 64 | number[k];
    number[k] = static_cast<Digit>(rest / common);
  }
  if (number.back() == 0) number.pop_back();
}

// The number over 2^(64 (digits - 1)).
double leading(const Digits& number) {
  const double next = number.size() > 1 ? static_cast<double>(number[number.size() - 2]) : 0;
  return static_cast<double>(number.back()) + next * 0x1p-64;
}

}  // namespace

Rational Rational::times(Value a, Value b) const {
  const Value common = std::gcd(a, b);
  Digit top = a / common, bottom = b / common;
  Rational result = *this;
  cancel(result.numerator_, bottom);
  cancel(result.denominator_, top);
  multiply(result.numerator_, top);
  multiply(result.denominator_, bottom);
  return result;
}

bool Rational::times_exceeds(Value a, Value b, const Rational& other, Scratch& scratch) const {
  auto& [left, right] = scratch;
  multiply(numerator_, other.denominator_, left);
  multiply(left, a);
  multiply(other.numerator_, denominator_, right);
  multiply(right, b);
  if (left.size() != right.size()) return left.size() > right.size();
  return std::lexicographical_compare(right.rbegin(), right.rend(), left.rbegin(), left.rend());
}

double Rational::log() const {
  const Size extra_bits = 64 * (std::ssize(numerator_) - std::ssize(denominator_));
  return std::log(leading(numerator_) / leading(denominator_)) + extra_bits * std::numbers::ln2;
}

}  // namespace fairpar::pram
