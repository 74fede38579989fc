// For an auction, each agent's few best items at the present prices.
//
// An item's gain is its value less its price. A list comes with the best gain that was left off it.
// Prices only rise, so that stays a bound, and the list answers for the whole row until its own
// best falls below the bound. Only then is the row read again: one vector pass, in which a first
// sweep finds a threshold, and a second the items above it.
#pragma once

#include "model/problem.hpp"

namespace fairpar {

// The gain of an item that is not there. Adding or taking away any price cannot overflow it.
inline constexpr Value kNoGain = -(Value{1} << 62);

struct Candidate {
  Value value;  // in the auction's steps
  Index item;
};

class Candidates {
 public:
  // One agent's list. The items that it holds come first.
  struct List {
    Candidate* entries;
    Index held = 0, size = 0, room;
    Value left_off = kMaxValue;  // a sparse row's bound covers its stored pairs alone

    std::span<Candidate> holdings() const { return {entries, entries + held}; }
    std::span<Candidate> others() const { return {entries + held, entries + size}; }
    void hold(Candidate& other) { std::swap(other, entries[held++]); }
    void let_go(Candidate& holding) { std::swap(holding, entries[--held]); }
  };

  // A value counts 2^shift steps; a negative shift drops its last bits. `demands` has the number of
  // items that each agent takes. Pairs that are forbidden or forced are never listed.
  Candidates(const Problem& problem, std::span<const Index> demands, int shift);

  Size n_agents() const { return std::ssize(lists_); }
  List& of(Index agent) { return lists_[agent]; }
  const List& of(Index agent) const { return lists_[agent]; }
  Value in_steps(Value value) const { return value << left_ >> right_; }

  // Lists these agents' best items afresh, in parallel.
  void refill(std::span<const Index> agents, std::span<const Value> prices);

 private:
  struct Scratch {
    Array<Value> gains, maxima;
    std::vector<Candidate> found;  // with gains in place of values
  };

  Value threshold_of(Index agent, Size wanted, const Value* prices, Scratch& scratch) const;
  Value search_dense(Index agent, Size wanted, const Value* prices, Scratch& scratch) const;
  void search_sparse(Index agent, const Value* prices, Scratch& scratch) const;

  const Problem& problem_;
  std::span<const Index> demands_;
  int left_, right_;
  Array<Candidate> entries_;
  std::vector<List> lists_;
  pram::PerThread<Scratch> scratch_;
  std::uint64_t refills_ = 0;
};

}  // namespace fairpar
