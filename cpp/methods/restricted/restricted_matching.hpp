// Algorithm 1 of Garg and Psomas: EF1 and fPO for restricted additive values, by one matching.
//
// Each agent has slots c = 1, 2, ... An item in the f-th of t buckets of value costs m^(t - f) c in
// slot c of an agent that values it, and the cheapest matching of the items is the allocation. An
// agent needs no more slots than the items that it values, and no dummy items are built.
#pragma once

#include <optional>

#include "model/holdings.hpp"
#include "pram/algorithm.hpp"

namespace fairpar {

struct SlotMatching {
  Owners owner;
  std::vector<Size> slot_sums{};  // for each bucket, the sum of c over its items
  Size slots = 0;
};

// bucket[j] is 0 for the most valuable items, and kNone for those that nobody values, which stay
// unallocated. With a seed the solver is MVV, by that algorithm. Otherwise it is the exact one,
// which goes level by level where the costs do not fit in a word. Throws std::invalid_argument if
// the graph would be too large for the solver.
SlotMatching restricted_matching(const Problem& problem, std::span<const Index> bucket,
                                 std::optional<std::uint64_t> mvv_seed,
                                 Algorithm algorithm = Algorithm::quickest);

}  // namespace fairpar
