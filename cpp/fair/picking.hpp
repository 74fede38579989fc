// Assignment under copies, capacities and conflicts.
//
// 1. Agents pick in turn, skipping any pick that would break EF1 (Payan and Zick, 2022).
// 2. Augmenting paths place as many copies as the constraints allow, keeping EF1 where they can.
// 3. Exchanges repair EF1 if it was broken, and then raise welfare without breaking it.
//
// The result is feasible. Whether it is EF1 is for verify() to say. Work O(n) for each pick or
// exchange that is tried, and O(nm), in parallel, for each of a few sweeps.
#pragma once

#include "fair/holdings.hpp"
#include "values/values.hpp"

namespace fairpar {

struct PickingResult {
  std::vector<Size> starts;  // as in Holdings
  std::vector<Index> holders;
  Size picked = 0, filled = 0, exchanges = 0;
};

// With `prefer_ef1`, a copy stays unplaced where no way is found to place it that keeps EF1.
PickingResult picking(const Values& values, std::span<const Size> copies,
                      std::span<const Size> capacities, std::span<const Index> order,
                      bool prefer_ef1);

}  // namespace fairpar
