// The greatest Nash welfare with divisible goods, which is the equilibrium of a Fisher market
// (Eisenberg and Gale, 1959).
//
// A round lists the highest few bids for each item and each agent's best few buys, by two parallel
// passes over all the values, and settles a smoothed market on those and on the pairs that were in
// use. A third pass gives the duality gap. The temperature falls whenever the list was good enough.
// Soon the pairs in use are those of the exact equilibrium. Cancelling the cycles among them leaves
// a forest, from which the caller can work out everything in rational numbers.
//
// Work O(nm) a round, and some twenty rounds; memory O(n + m) beside the values.
#pragma once

#include <optional>

#include "methods/divisible/smoothed_market.hpp"
#include "model/problem.hpp"

namespace fairpar {

struct PartsOfItems {
  std::vector<Index> agents, items;
  std::vector<double> fractions;
};

// For goods, under conflicts and shares. With units, an item is its whole stock. An agent that
// values nothing has no income; the others' add up to 1.
class FisherMarket {
 public:
  explicit FisherMarket(const Problem& problem);

  // Returns false once no further round could help.
  bool improve();

  // The logarithm of a bound on the Nash welfare, less that of `parts`.
  double gap() const { return gap_; }
  PartsOfItems parts() const;
  // The highest bid for each item.
  const std::vector<double>& prices() const { return highest_bids_; }

  // Pairs with no cycle, on which all spend nearly their incomes and buy nearly everything.
  PartsOfItems forest() const;

 private:
  double value_of(Index item, Value value) const { return double(value) * problem_.pieces(item); }
  MarketPairs listed_pairs() const;
  void find_highest_bids(std::span<const double> levels);
  void measure_gap();

  const Problem& problem_;
  std::vector<double> incomes_, largest_;  // an agent's values are taken as parts of its largest
  std::vector<double> levels_, highest_bids_;
  std::optional<SmoothedMarket> market_;
  double temperature_, gap_ = HUGE_VAL;
  bool was_list_enough_ = false;
  std::uint64_t rounds_ = 0;
};

// The pairs whose bids, at these amounts of money for a unit of value, come within a rounding error
// of their items' prices or pass them; or nothing, if there are over `most`.
std::optional<PartsOfItems> nearly_highest_bids(const Problem& problem,
                                                std::span<const double> rates,
                                                std::span<const double> prices, Size most);

}  // namespace fairpar
