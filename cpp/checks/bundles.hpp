// An allocation's bundles, arranged for one pass over each row of a dense matrix.
//
// A bundle of one item can break none of the envy properties but EF, so only the larger ones are
// summed, and are numbered from 0. With shares or chores, all but the empty ones are; with few
// agents or long rows, all are. Work and memory O(n + m).
#pragma once

#include <mutex>

#include "model/holdings.hpp"

namespace fairpar {

class Bundles {
 public:
  // With up to so many agents and no copies, a mask picks out each bundle, and none is listed.
  static constexpr Size kFewAgents = 4;

  Bundles(const Problem& problem, Holdings holdings);

  Holdings holdings() const { return holdings_; }
  bool are_few() const { return few_; }
  Size count() const { return std::ssize(holders_); }
  Index holder(Index bundle) const { return holders_[bundle]; }

  // Long rows are read a stretch at a time.
  const pram::Stretches& stretches() const { return stretches_; }
  // How many of the stretch's items each bundle has.
  std::vector<Size> sizes_in(Size stretch) const;

  // The number of the agent's bundle, or kNone if it is not summed.
  Index of_agent(Index agent) const { return of_agent_[agent]; }
  // The agent's item if it holds just one, or kNone; and all such items, in rising order.
  Index lone_item(Index agent) const { return lone_item_[agent]; }
  std::span<const Index> lone_items() const { return lone_items_; }

  // The first of the bundle's items in the first `reach` stretches that passes the test, or kNone.
  // Safe on any thread.
  template <class Test>
  Index find_item(Index bundle, Size reach, Test&& test) const {
    pram::Pacer pacer;
    if (few_) {
      for (Index j = 0, end = stretches_.begin(reach); j < end; ++j) {
        pacer.add(1);
        if (holdings_.holders[j] == bundle && test(j)) return j;
      }
      return kNone;
    }
    for (Size stretch = 0; stretch < reach; ++stretch) {
      for (Index item : items_in(stretch, bundle)) {
        pacer.add(1);
        if (test(item)) return item;
      }
    }
    return kNone;
  }

 private:
  // The items of one stretch, by bundle. They are listed on first use.
  struct Listing {
    std::once_flag once;
    std::vector<Size> starts;
    Array<Index> items;
  };

  std::span<const Index> items_in(Size stretch, Index bundle) const {
    Listing& listing = listings_[stretch];
    std::call_once(listing.once, [&] { list_items(stretch, listing); });
    const Index* items = listing.items.data();
    return {items + listing.starts[bundle], items + listing.starts[bundle + 1]};
  }
  void list_items(Size stretch, Listing& listing) const;

  Holdings holdings_;
  pram::Stretches stretches_;
  bool few_;
  std::vector<Size> sizes_;  // empty where all the bundles are summed
  std::vector<Index> holders_, of_agent_, lone_item_, lone_items_;
  mutable std::vector<Listing> listings_;
};

}  // namespace fairpar
