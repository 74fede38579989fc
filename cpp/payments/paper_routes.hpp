// The paper's two routes to the least payments. least_payments is the practical one.
#pragma once

#include "payments/least_payments.hpp"
#include "pram/algorithm.hpp"

namespace fairpar {

// The paper's first route: all-pairs shortest paths on the negated envy graph. The rules may only
// be upper limits. Empty if no payments exist.
std::vector<Wide> payments_by_shortest_paths(const EnvyGraph& graph, std::span<const Rule> rules,
                                             Algorithm algorithm = Algorithm::quickest);

// The paper's Algorithm 2, corrected: what the first rejections reach in a grid of (agent, payment)
// pairs. The quickest route searches from them; the other squares the whole graph. Empty if no
// payments exist. Throws std::invalid_argument if the grid is too large.
std::vector<Wide> payments_by_rejection(const EnvyGraph& graph, std::span<const Rule> rules,
                                        Algorithm algorithm = Algorithm::quickest);

}  // namespace fairpar
