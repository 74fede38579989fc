// Many small instances of one shape at once. The instances are spread over the threads, and each
// is treated exactly as it would be alone.
#pragma once

#include <string_view>

#include "methods/search/find.hpp"

namespace fairpar {

// `count` dense matrices, end to end.
struct Batch {
  Size count, n_agents, n_items;
  const void* data;
  Storage storage;
};

// The first instances that need a word, or kNone. After a refusal or a failure there is no result.
struct BatchTrouble {
  Size refused = kNone;  // its values are not valid
  Size rounded = kNone;  // rounding moves its values visibly
  Size failed = kNone;   // the market gave up on it
};

struct BatchAllocation {
  Array<Index> owners;  // count x n_items
  BatchTrouble trouble;
};

// The budgets that a call for one instance would have.
struct BatchBudgets {
  Size market_steps, search_work, domination_work, maximin_steps;
};

// Whether the method of that name needs nothing from Python between its steps.
bool has_batch_kernel(std::string_view method);

// The method must have a kernel, and take that many agents.
BatchAllocation allocate_batch(const Batch& batch, std::string_view method, bool complete,
                               BatchBudgets budgets);

struct BatchFindings {
  Array<Index> owners;         // count x n_items; kNone throughout where none was found
  Array<std::int8_t> outcome;  // 1 if one was found, 0 if there is none, -1 if the budget ran out
  BatchTrouble trouble;
};

// With `needs_maximin_shares`, those are each instance's floors.
BatchFindings find_in_batch(const Batch& batch, const Sought& wanted, bool needs_maximin_shares,
                            BatchBudgets budgets);

struct BatchVerdicts {
  Array<std::uint8_t> ef, ef1, efx, efx_positive, prop, prop1;  // 1 where it holds
  BatchTrouble trouble;
};

BatchVerdicts verify_batch(const Batch& batch, const Index* owners);

// For "fpo", "po" or "mms": 1 where it holds, 0 where not, and -1 where the search ran out. These
// two functions take a batch that has been verified.
Array<std::int8_t> check_batch(const Batch& batch, const Index* owners, std::string_view property,
                               BatchBudgets budgets);

struct BatchUtilities {
  Array<Value> units;     // count x n_agents
  Array<double> factors;  // count x 2, as in Values::scale
};

BatchUtilities utilities_of_batch(const Batch& batch, const Index* owners);

}  // namespace fairpar
