#include "pram/powers.hpp"

#include "pram/digits.hpp"

namespace fairpar::pram {
namespace {

bool is_one(const Power& power) { return power.base == 1 || power.exponent == 0; }

// Most ties are the same numbers in another order, and cancel here.
void merge_equal_bases(std::vector<Power>& powers) {
  std::ranges::sort(powers, {}, &Power::base);
  for (std::size_t k = 1; k < powers.size(); ++k) {
    if (powers[k].base != powers[k - 1].base) continue;
    powers[k].exponent += std::exchange(powers[k - 1].exponent, 0);
  }
  std::erase_if(powers, is_one);
}

// The same product. If g divides both a and b, then a^x b^y is (a/g)^x (b/g)^y g^(x+y).
std::vector<Power> over_coprime_bases(std::vector<Power> waiting) {
  std::vector<Power> coprime;
  while (!waiting.empty()) {
    const Power next = waiting.back();
    waiting.pop_back();
    if (is_one(next)) continue;
    const auto other = std::ranges::find_if(
        coprime, [&](const Power& power) { return std::gcd(power.base, next.base) > 1; });
    if (other == coprime.end()) {
      coprime.push_back(next);
      continue;
    }
    const Value common = std::gcd(other->base, next.base);
    waiting.push_back({next.base / common, next.exponent});
    waiting.push_back({other->base / common, other->exponent});
    waiting.push_back({common, next.exponent + other->exponent});
    coprime.erase(other);
  }
  return coprime;
}

// The leading digits of a number, and how many follow them, which count as zeros.
struct Rounded {
  Digits digits{1};
  Wide dropped = 0;

  Wide length() const { return dropped + std::ssize(digits); }
  Digit from_top(std::size_t k) const { return k < digits.size() ? digits.rbegin()[k] : 0; }

  bool exceeds(const Rounded& other) const {
    if (length() != other.length()) return length() > other.length();
    for (std::size_t k = 0; k < digits.size(); ++k) {
      if (from_top(k) != other.from_top(k)) return from_top(k) > other.from_top(k);
    }
    return false;
  }
};

enum class Rounding { down, up };

void add_one(Digits& number) {
  for (Digit& digit : number) {
    if (++digit != 0) return;
  }
  number.push_back(1);
}

Rounded times(const Rounded& a, const Rounded& b, Size precision, Rounding rounding) {
  Rounded product{{}, a.dropped + b.dropped};
  multiply(a.digits, b.digits, product.digits);
  const Size excess = std::ssize(product.digits) - precision;
  if (excess <= 0) return product;
  product.digits.erase(product.digits.begin(), product.digits.begin() + excess);
  product.dropped += excess;
  if (rounding == Rounding::up) add_one(product.digits);
  return product;
}

// A bound on the numerator, with a sign of 1, or on the denominator, with -1.
Rounded bound_on_side(const std::vector<Power>& powers, int sign, Size precision,
                      Rounding rounding) {
  Rounded product;
  for (const Power& power : powers) {
    Rounded square{{Digit(power.base)}};
    for (Wide rest = sign * power.exponent; rest > 0; rest /= 2) {
      if (rest % 2 == 1) product = times(product, square, precision, rounding);
      square = times(square, square, precision, rounding);
    }
  }
  return product;
}

}  // namespace

bool product_exceeds_one(std::vector<Power> powers) {
  merge_equal_bases(powers);
  powers = over_coprime_bases(std::move(powers));
  if (powers.empty()) return false;
  for (Size precision = 2;; precision *= 2) {
    auto surely_greater = [&](int sign) {
      return bound_on_side(powers, sign, precision, Rounding::down)
          .exceeds(bound_on_side(powers, -sign, precision, Rounding::up));
    };
    if (surely_greater(1)) return true;
    if (surely_greater(-1)) return false;
  }
}

}  // namespace fairpar::pram
