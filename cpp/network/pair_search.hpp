// The pairs of one agent that score best, where a pair scores its value plus its item's price.
//
// A dense row takes one vector pass in 64 bits, and only the pairs that may pass are scored
// exactly. The pairs that a sparse row does not store, and all pairs if the weight is 0, are taken
// from a list of the items by price.
#pragma once

#include <functional>

#include "model/problem.hpp"

namespace fairpar {

struct ScoredPair {
  Wide score;
  Value value;
  Index item;
};

class PairSearch {
 public:
  enum class Among { all, valued, worthless };  // chores count as worthless

  static constexpr Wide kAnyScore = -(Wide{1} << 120);  // as a threshold

  struct Query {
    Index agent;
    Wide threshold;  // which a score must be above
    Size wanted;
    std::span<const Index> skipped{};  // rising
    Among among = Among::all;
    // Scores this close count as tied. The salt decides ties, so that agents find different items.
    Wide margin = 0;
    std::uint64_t salt = 0;
    Wide needed = threshold;  // whatever the margin, a score above this beats one that is not
    const std::function<bool(Index item, Value value)>* admits = nullptr;  // a further test
  };

  // A pair's score is (weight * value << shift) + item_prices[item]. No weighted value may reach
  // 2^62.
  PairSearch(const Problem& problem, std::vector<Wide> item_prices, int shift, Value weight = 1);

  // Up to `wanted` pairs that are neither forbidden nor forced, in no set order. Thread-safe.
  std::vector<ScoredPair> best(const Query& query) const;

 private:
  class Best;
  bool goes_by_price() const { return problem_.values().sparse() || weight_ == 0; }
  void search_dense(const Query& query, Best& best) const;
  void search_by_price(const Query& query, Best& best) const;

  const Problem& problem_;
  std::vector<Wide> prices_;
  int shift_;
  Value weight_;
  Wide highest_score_ = 0;
  Value lift_ = 0;  // makes every weighted value 0 or more
  Wide lowest_score_ = 0;
  int dropped_bits_ = 0;         // from a score less the lowest, to make it fit 62 bits
  std::vector<Value> rough_;     // the prices in that form
  std::vector<Index> by_price_;  // the items by falling price, in its place
};

}  // namespace fairpar
