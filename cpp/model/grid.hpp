// The number model: checks a matrix and chooses the unit in which its values are whole numbers.
//
// Integers have unit 1. Floats that are all short decimals have unit 10^-k, and are exact. Other
// floats go on the finest power of two on which every agent's total stays under 2^60.
//
// One pass over the entries: work O(nm).
#pragma once

#include "model/values.hpp"

namespace fairpar {

struct Grid {
  int base = 10, places = 0;  // the unit is base^-places
  Value largest = 0;          // the largest value, in units
  Size bad_entry = kNone;     // the first stored entry that is negative, infinite or NaN
  Size overflowing = kNone;   // the first agent whose total is too large
  Size distorted = kNone;     // the first agent whose total rounding moves by over a millionth
  Size moved_entry = kNone;   // the first stored entry that rounding moves by over a hundredth

  bool is_sound() const {
    return std::max({bad_entry, overflowing, distorted, moved_entry}) == kNone;
  }
};

// Sets the scale and the bounds in `values` to match the grid, unless the grid reports a bad entry
// or an overflow.
Grid fit_grid(Values& values);

// For a matrix of integers, none of which is above `largest` in size: the first agent whose values
// add up to kTotalLimit in size, or kNone.
Size first_overflowing_agent(const Values& values, Value largest);

// Is every value a whole number of units, with no rounding?
bool is_exact(const Values& values, const Grid& grid);

}  // namespace fairpar
