// An allocation of all the items with the properties that are asked for, or a proof that none has.
//
// Fair allocations are mostly plentiful, and a short annealing finds one. The branch and bound of
// search/search.hpp settles the rest: first among the allocations without waste, and then, since
// giving an item to one who does not want it can end envy, among all. Whatever proposes a result,
// `verify` has the last word.
#pragma once

#include "search/search.hpp"

namespace fairpar {

struct Sought {
  bool ef = false, ef1 = false, efx = false, efx_positive = false, prop = false, po = false;
  // The least utility of each agent, as for maximin shares; or empty.
  std::vector<Value> floors{};

  bool is_about_envy() const { return ef || ef1 || efx || efx_positive; }
};

struct Found {
  std::optional<Owners> owner{};
  bool is_settled = true;  // if not, the budget ran out
};

// Under conflicts and shares, with goods and chores.
Found find_allocation(const Problem& problem, const Sought& wanted, Budget& budget);

}  // namespace fairpar
