// Turns over items that come in many identical pieces, played many rounds at once.
//
// An agent keeps picking the same item until that runs out, or the agent is full. So a bisection
// finds the last round before either happens, all the turns up to it are taken in one step, and
// the next round is played turn by turn. The turns come in the order of a TurnQueue: an agent's
// turn number k falls at the time k / share. A round is the time between two turns of the agent
// with the greatest share, so nobody has two turns in one.
//
// There are at most n + m such steps, each of work O(n log(n pieces)).
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// The pieces that are left, and those that have been taken.
struct PieceLedger {
  std::vector<Size> left;  // of each item
  std::vector<Size> room;  // of each agent
  Portions taken{};
};

struct TurnTaker {
  Index agent;
  Size turn;  // the number of its next turn; played backward, of the turns it has left
  std::vector<Index> wants;  // the best last
};

enum class Direction { forward, backward };

// Turns that fall at one time go by the order of `pickers`, or backward by its reverse. A picker
// passes for good once it is full, or all that it wants is gone. Backward, the turns must be the
// first ones of some forward play.
void play_in_bulk(std::vector<TurnTaker> pickers, const Shares& shares, Direction direction,
                  PieceLedger& ledger);

}  // namespace fairpar
