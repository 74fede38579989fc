// How well off an agent is: its utility, for its share.
#pragma once

#include "model/shares.hpp"

namespace fairpar {

struct Level {
  Value utility;
  Index agent;
};

inline bool is_lower(const Shares& shares, Level a, Level b) {
  return shares ? shares.is_less(a.utility, a.agent, b.utility, b.agent) : a.utility < b.utility;
}

inline Level lowest_level(const Shares& shares, std::span<const Value> utility) {
  Level lowest{utility[0], 0};
  for (Index i = 1; i < std::ssize(utility); ++i) {
    if (is_lower(shares, {utility[i], i}, lowest)) lowest = {utility[i], i};
  }
  return lowest;
}

// The least utility at which the agent is at the level, and at which it is above it.
inline Value utility_at(const Shares& shares, Level level, Index agent) {
  return shares.matching(agent, level.utility, level.agent);
}
inline Value utility_above(const Shares& shares, Level level, Index agent) {
  const Value at = utility_at(shares, level, agent);
  return at + !is_lower(shares, level, {at, agent});
}

}  // namespace fairpar
