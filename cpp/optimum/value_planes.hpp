// Values that are few multiples of one step, such as bids and ratings, as planes of bits.
//
// Each pair has a code, of which plane b holds bit b, 64 items to a word. Code 0 is for the pairs
// that are forbidden or forced. Ratings of 1 to 5 so take 3 bits each, where they took 64, and a
// few logical operations find the tight pairs among 64. Work O(nm) to make, and in parallel.
#pragma once

#include <optional>

#include "model/problem.hpp"

namespace fairpar {

class ValuePlanes {
 public:
  // Nothing unless the values span `most_steps` at most, which must be under 255. A few rows
  // suggest the step, so that other values cost no pass.
  static std::optional<ValuePlanes> of(const Problem& problem, Index most_steps);

  // Writes a row of bits for each agent: the free pairs whose value is `least` or more, and is the
  // agent's price less the item's. All are in steps, and the prices must span few of them.
  void mark_tight(std::span<const Index> agent_prices, std::span<const Index> item_prices,
                  Index least, std::uint64_t* rows) const;

  Value step = 1;
  Index lowest = 0, highest = 0;  // in steps; they bound the values, and 0
  Size words = 0;                 // in a row

 private:
  bool encode(const Problem& problem, Index agent, std::uint8_t* codes) const;

  int n_planes_ = 0;
  Array<std::uint64_t> bits_;  // by agent, plane and word
};

}  // namespace fairpar
