// The stages of picking() that follow the picks. Each returns the number of changes that it made.
#pragma once

#include "fair/picking/ef1_guard.hpp"

namespace fairpar {

// Places more copies along augmenting paths, agents with the fewest items first. With `force`, a
// path is used even if it breaks EF1, and the number placed is that of a maximum flow.
Size fill(Ef1Guard& guard, bool force);

// Exchanges that help the agents that envy beyond one item, and wrong nobody else.
Size repair_ef1(Ef1Guard& guard);

// Exchanges that raise welfare and keep EF1. No fewer copies are placed afterwards.
Size raise_welfare(Ef1Guard& guard);

}  // namespace fairpar
