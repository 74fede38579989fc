// Value queries over parallel prefix sums (Garg and Psomas, section 4).
//
// One pass sums each row in blocks. After that a query costs O(1) for each range of items, so an
// algorithm that asks k queries has depth O(log m + k). Work O(nm); memory O(nm / 512).
#pragma once

#include "model/holdings.hpp"

namespace fairpar {

// A sequence of items, kept as a few ranges of indices.
class ItemRanges {
 public:
  struct Range {
    Size begin, end;
  };

  ItemRanges() = default;
  ItemRanges(Size begin, Size end) : ranges_{{begin, end}} {}

  Size size() const;
  const std::vector<Range>& ranges() const { return ranges_; }

  // The items at places [from, to) of the sequence.
  ItemRanges slice(Size from, Size to) const;
  ItemRanges first(Size count) const { return slice(0, count); }
  ItemRanges after(Size count) const { return slice(count, size()); }

  // The same items, counted from the other end.
  ItemRanges reversed() const;

  ItemRanges& operator+=(const ItemRanges& more);

 private:
  std::vector<Range> ranges_;
  bool reversed_ = false;
};

// Who gets which ranges. Every item must be given to someone, and all are written out in one step.
class Gifts {
 public:
  void give(const ItemRanges& items, Index agent);
  Owners owners(Size n_items) const;

 private:
  std::vector<std::pair<ItemRanges::Range, Index>> gifts_;
};

class ValueQueries {
 public:
  explicit ValueQueries(const Values& values);

  // One query: the agent's value for the items.
  Value value(Index agent, const ItemRanges& items);

  // The length of the shortest prefix that is worth more than `bound`, or the size + 1 if there is
  // none. O(log m) queries.
  Size first_exceeding(Index agent, const ItemRanges& items, Value bound);

  Size asked() const { return asked_; }

 private:
  static constexpr Size kBlocksAStretch = pram::kGrain / kBlock;

  Value prefix(Index agent, Size count) const;

  const Values& values_;
  Size stretches_, asked_ = 0;
  std::vector<std::vector<Value>> before_stretch_;  // by agent
  Array<Value> before_block_;                       // since its stretch began
};

struct QueryResult {
  Owners owner;
  Size queries = 0;
  unsigned branches = 0;  // the bits of Branch in three_agents.hpp
};

}  // namespace fairpar
