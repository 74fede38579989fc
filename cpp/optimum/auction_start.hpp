// What an auction starts from: its terms, its first prices, and the scale of its steps.
#pragma once

#include "optimum/candidates.hpp"
#include "optimum/stock.hpp"

namespace fairpar {

inline constexpr Value kPriceLimit = Value{1} << 60;  // the price of what cannot be had

// Whether an auction applies, and is quicker than the flow alone.
bool suits_auction(const Problem& problem, Size placed);

// Who wants how many, and what there is to have. Forced pairs have been taken off both.
struct AuctionTerms {
  std::vector<Index> demands, most_rests;
  std::vector<Stock::Supply> supplies;  // the last is of rests: places that agents leave empty
  Size places = 0, spare = 0;

  AuctionTerms(const Problem& problem, Size placed);
};

// For each of the supplies. It fills a few of the lists, to see whether all want the same items.
std::vector<Value> starting_prices(const Problem& problem, const AuctionTerms& terms,
                                   Candidates& candidates);

// How far the gains fall along a list, for the median agent. Prices matter on about that scale.
Value usual_depth(const Candidates& candidates, std::span<const Value> prices);

// The gain under which as many places would stay empty as must, if no price rose. Prices do rise,
// so a rest starts too cheap, which costs far fewer bids than if all the items did. A place for
// which a list has nothing counts as `least_gain`.
Value gain_at_the_margin(const AuctionTerms& terms, const Candidates& candidates,
                         std::span<const Value> prices, Value least_gain);

}  // namespace fairpar
