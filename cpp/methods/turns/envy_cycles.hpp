// Envy-cycle elimination (Lipton, Markakis, Mossel and Saberi, 2004). The result is EF1.
//
// Each item goes to an agent that nobody envies. If there is none, some agents envy each other in a
// cycle, and each takes the bundle that it envies. Items that nobody values stay unallocated.
//
// It keeps every agent's value for every bundle, and the number of each bundle's enviers. An item
// costs O(n), and a cycle of k agents O(kn); both updates are parallel where n makes that pay.
// Memory O(n^2).
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

enum class NextItem {
  in_order,  // to the unenvied agent that values it most
  best,      // of the first unenvied agent that values any
};

// For goods, with no limits.
Owners envy_cycles(const Problem& problem, NextItem next);

}  // namespace fairpar
