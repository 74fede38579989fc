// The copies of the items in an auction, each with a price that only rises.
//
// A copy is unsold, held by an agent at the price that it bid, or vacant. Where there are more
// copies than places, the spare ones must end as the cheapest, all at one price. So they are bought
// too, as by a bidder who values every item at 0, and are then vacant at that floor price.
#pragma once

#include <span>

#include "pram/types.hpp"

namespace fairpar {

class Stock {
 public:
  struct Supply {
    Index copies, most_vacant;
  };
  struct Bid {
    Value price;
    Index agent;
  };
  struct Loss {
    Index agent, item;
  };

  // `spare` copies are to end vacant.
  Stock(std::span<const Supply> supplies, Size spare, std::vector<Value> prices);

  // Of each item's cheapest copy.
  std::span<const Value> prices() const { return prices_; }
  Value floor() const { return floor_; }
  bool lacks_vacancies() const { return vacancies_missing_ > 0; }

  // For an item that nobody holds.
  void set_price(Index item, Value price) { prices_[item] = items_[item].unsold_price = price; }

  // Makes every copy unsold, at its item's price.
  void reopen();

  // Sells the item's cheapest copy, for no less than its price. Returns who held it, or kNone.
  Index sell(Index item, Bid bid);

  // Of those who hold the item.
  std::span<const Bid> bids(Index item) const {
    return {items_[item].bids, std::size_t(items_[item].held)};
  }

  // Sells the copy that has this one of those bids, for a higher one. Returns who held it.
  Index resell(Index item, const Bid& beaten, Bid bid);

  // Buys the vacancies that are missing, and appends who lost a copy by that.
  void buy_vacancies(Value step, std::vector<Loss>& losses);

 private:
  struct Item {
    Bid* bids;  // a heap with the lowest on top
    Value unsold_price;
    Index held = 0, unsold = 0, vacant = 0, most_vacant;

    Value least_bid() const { return held ? bids[0].price : kMaxValue; }
  };

  void update_price(Index item);
  Value price_to_vacate(const Item& item) const;
  void raise_floor(Value step);

  std::vector<Item> items_;
  std::vector<Value> prices_;
  Array<Bid> bids_;
  Size spare_, vacancies_missing_ = 0;
  Value floor_ = 0;
  std::vector<Index> under_floor_;  // items that may have a copy to vacate; the cheapest is last
};

}  // namespace fairpar
