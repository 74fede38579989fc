// Positive fractions of any size, for comparing products of many ratios exactly.
#pragma once

#include "pram/digits.hpp"

namespace fairpar::pram {

class Rational {
 public:
  // This times a / b, in lowest terms.
  Rational times(Value a, Value b) const;

  // Keeps its memory from one comparison to the next.
  struct Scratch {
    Digits left, right;
  };

  // Is this times a / b greater than `other`?
  bool times_exceeds(Value a, Value b, const Rational& other, Scratch& scratch) const;

  // The natural logarithm, to a few units in the last place of 1 + its size.
  double log() const;

  const Digits& numerator() const { return numerator_; }
  const Digits& denominator() const { return denominator_; }

 private:
  Digits numerator_{1}, denominator_{1};
};

}  // namespace fairpar::pram
