// A starting point for the market: agent weights under which all spend about their share.
//
// Each item is split in proportion to (w_i v_ij)^b, and each weight is moved toward equal
// spending, while b doubles. Bids with a negligible part are dropped as it does, so the later
// rounds are sparse. Any positive weights are a valid start; good ones save steps.
//
// Work O(nm); the items are independent in each round.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

std::vector<double> approximate_weights(const Problem& problem);

}  // namespace fairpar
