// Compares a product of powers with 1, exactly, even where it has too many digits to write out.
//
// The powers are first rewritten over bases that have no common factor. The product is then 1 just
// if none is left. Otherwise its numerator and denominator differ, and each is enclosed between two
// bounds, with more and more digits, until the two intervals part.
#pragma once

#include "pram/types.hpp"

namespace fairpar::pram {

struct Power {
  Value base;     // positive
  Wide exponent;  // of either sign; their sizes add up to less than 2^100
};

bool product_exceeds_one(std::vector<Power> powers);

}  // namespace fairpar::pram
