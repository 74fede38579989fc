// A nearly best assignment, with prices that nearly prove it, by Bertsekas's auction ("The Auction
// Algorithm for the Transportation Problem", with Castañon, 1989).
//
// An agent that lacks an item takes the one of the greatest gain from whoever bid least for it. It
// bids what it would rather pay than take its next best, and one step more. A large step finds
// rough prices in few bids, and each phase then divides it. At the end of a phase, nobody would
// gain more than about a step by a change.
//
// Bids go in a fixed order and read only an agent's candidates. Rows are read in parallel, for all
// the agents that have run out of candidates. So the threads do not change the result. It is only a
// start for the exact flow, and so works in 64 bits, and may give up.
#pragma once

#include <optional>

#include "graph/min_cost_flow.hpp"
#include "model/holdings.hpp"
#include "network/set_families.hpp"

namespace fairpar {

// Amounts are in the steps of `prices`.
struct AuctionResult {
  struct Pair {
    Index agent, item;
    Value value;  // in units
    bool is_held;
  };

  std::vector<Pair> pairs;     // those held by choice, and those that come close, by agent
  graph::Prices prices;        // of `Nodes`
  Wide last_step;              // about the most that anyone would gain by a change
  std::vector<Wide> left_off;  // for each agent, a bound on the score of a pair not in `pairs`
};

// Among the assignments that place `placed` copies, which must be possible. Returns nothing unless
// that is all the copies or fills all the agents, and the problem's shape suits an auction.
// It keeps to the upper bounds of the innermost sets within an agent, and within an item.
std::optional<AuctionResult> hold_auction(const Problem& problem, Size placed,
                                          const graph::FlowProgress& progress,
                                          const SetFamilies& sets = {});

}  // namespace fairpar
