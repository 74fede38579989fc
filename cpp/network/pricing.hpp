// The pricing pass: each agent's unlisted pairs with the greatest surplus, exactly.
//
// Most sets are at the price of the agent or the item that they are within, so one PairSearch of
// the row judges most pairs. Those of the other sets are scored one by one. Agents are independent.
//
// After frozen stages, a pair counts only if it is tight in all of them. Where its agent's values
// played no part in those, that means that its ends have one rank, and the rank goes in the high
// bits of the prices. Otherwise the search is for the agent's ties in a stage that counted them.
#pragma once

#include <optional>

#include "network/assignment_network.hpp"
#include "network/pair_search.hpp"

namespace fairpar {

class Pricing {
 public:
  // Amounts are in the steps of the prices.
  struct Terms {
    Wide tolerance = 0;  // a pair gains if its surplus is above this
    Wide slack = 0;      // but those that come this near are found too
    Wide margin = 0;     // as in PairSearch
    std::uint64_t salt = 0;
    // Whether a set that only makes its pairs dearer is left to the search, which is far quicker.
    bool searches_dearer_sets = false;
  };
  struct Found {
    std::vector<ScoredPair> pairs{};  // a score is the surplus less the tolerance
    bool are_ties = false;            // of a frozen stage that counted the agent's values
    bool is_exhausted = false;        // it has no such ties but those listed
  };

  Pricing(const AssignmentNetwork& network, const Objective& objective, graph::Prices prices,
          Terms terms);

  // `listed` has the agent's items, rising, and it holds `load` of them. If any of its other pairs
  // gains, one that does is found. Thread-safe.
  Found best(Index agent, std::span<const Index> listed, Size load) const;

 private:
  bool searches_dearer_sets() const {
    return terms_.searches_dearer_sets && network_.frozen().empty();
  }
  Wide key_for_search(Index agent) const;
  std::vector<Index> items_in_priced_sets(Index agent, std::span<const Index> listed) const;

  const AssignmentNetwork& network_;
  const Objective& objective_;
  graph::Prices prices_;
  Terms terms_;
  std::vector<Wide> keys_;                         // by node: its rank, and then its price
  std::optional<PairSearch> counted_, uncounted_;  // by the keys
  std::vector<PairSearch> frozen_;                 // by each frozen stage's prices
  std::vector<std::vector<Index>> priced_items_;   // for each set of agents, where it has a price
};

}  // namespace fairpar
