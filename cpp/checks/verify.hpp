// Checks EF, EF1, EFX, PROP and PROP1 (Garg and Psomas, section 3).
//
// Each envy property asks whether an agent's own bundle is worth as much as any other with some
// item taken out; they differ only in which item. Under shares, each side is divided by its
// holder's share. With chores, EF1 and PROP1 may take one out of the agent's own bundle instead,
// and EFX must hold whichever chore of its own is taken out, and whichever good of the other's.
//
// On a dense matrix, one pass gives each agent's sum for every bundle. Items are then looked at
// only in the bundles that it envies, only until the question is settled, and only for properties
// that no earlier agent has already broken.
//
// Work O(nm), in place of the paper's O(n^2 m) processors; the agents are independent.
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

struct Verdict {
  // For each property, the first agent for which it fails, or kNone. Where items have copies, the
  // last two mean nothing.
  Index ef = kNone, ef1 = kNone, efx = kNone, efx_positive = kNone, prop = kNone, prop1 = kNone;
  // Each agent's value for its bundle, and for all the items.
  Array<Value> own, total;
};

Verdict verify(const Problem& problem, Holdings holdings);

// Straight from the definitions. With chores, only this one's verdicts on EFX mean anything, and
// only where no capacity or quota trims a bundle.
Verdict verify_plainly(const Problem& problem, Holdings holdings);

}  // namespace fairpar
