#include "model/highest_bidders.hpp"

#include "pram/simd.hpp"

namespace fairpar {
namespace {

// The best bids so far for a range of items, and who made them. Of equal bids, the first stands.
struct Bids {
  Value* best;
  Index* bidder;
  Size count;

  void clear() const {
    std::fill_n(best, count, 0);
    std::fill_n(bidder, count, kNone);
  }

  template <class BidderOf>
  void raise(const Value* bids, BidderOf bidder_of) const {
    pram::vectorized([=, top = best, holder = bidder, length = count] {
#pragma omp simd
      for (Size k = 0; k < length; ++k) {
        holder[k] = bids[k] > top[k] ? bidder_of(k) : holder[k];
        top[k] = bids[k] > top[k] ? bids[k] : top[k];
      }
    });
  }
};

// The bids of the agents in [first, last) for the items from `begin`.
void take_bids(const Values& values, Index first, Index last, Size begin, const Bids& bids) {
  Array<Value> buffer(values.sparse() ? 0 : bids.count);
  bids.clear();
  pram::Pacer pacer;
  for (Index i = first; i < last; ++i) {
    pacer.add(64);
    if (values.sparse()) {
      values.for_each_valued(i, begin, begin + bids.count, [&](Index j, Value value) {
        if (value <= bids.best[j - begin]) return;
        bids.best[j - begin] = value;
        bids.bidder[j - begin] = i;
      });
    } else {
      bids.raise(values.block(i, begin, begin + bids.count, buffer.data()),
                 [i](Size) { return i; });
    }
  }
}

// A tile of a dense matrix is wide enough for the processor to fetch ahead along a row, and so high
// that merging its bids with those of other tiles adds only a few percent.
constexpr Size kTileWidth = 1024, kTileHeight = 64;

// Where the items are too few to go round, the agents are cut into bands too.
Owners bid_in_bands(const Values& values, Size bands) {
  const Size n = values.n_agents, m = values.n_items, ranges = ceil_div(m, kTileWidth);
  Owners owner(m);
  Array<Value> best(bands * m);
  Array<Index> bidders((bands - 1) * m);
  auto tile = [&](Size range, Size band) {
    const Size begin = range * kTileWidth;
    return Bids{&best[band * m + begin],
                band == 0 ? &owner[begin] : &bidders[(band - 1) * m + begin],
                std::min(kTileWidth, m - begin)};
  };
  pram::parallel_for(ranges * bands, values.work(), [&](Size task) {
    const Size range = task % ranges, band = task / ranges;
    take_bids(values, n * band / bands, n * (band + 1) / bands, range * kTileWidth,
              tile(range, band));
  });
  pram::merge_parts(ranges, bands, 2 * kTileWidth, [&](Size range, Size into, Size from) {
    const Bids later = tile(range, from);
    tile(range, into).raise(later.best, [bidder = later.bidder](Size k) { return bidder[k]; });
  });
  return owner;
}

}  // namespace

Owners highest_bidders(const Values& values) {
  const Size bands = std::min(pram::parts_for(ceil_div(values.n_items, kTileWidth), values.work()),
                              values.n_agents / kTileHeight);
  if (bands > 1 && !values.sparse()) return bid_in_bands(values, bands);
  Owners owner(values.n_items);
  values.for_each_item_range([&](Size begin, Size end) {
    Array<Value> best(end - begin);
    take_bids(values, 0, values.n_agents, begin, {best.data(), &owner[begin], end - begin});
  });
  return owner;
}

Owners best_takers(const Problem& problem) {
  const Values& values = problem.values();
  if (!problem.has_chores()) return highest_bidders(values);
  if (!values.sparse()) return highest_bidders(values.raised());
  Owners taker = highest_bidders(values);
  pram::parallel_for(values.n_items, 16 * values.work(), [&](Size j) {
    if (taker[j] != kNone) return;
    Value best = -kTotalLimit;
    for (Index i = 0; i < values.n_agents && best < 0; ++i) {
      if (!problem.allows(i, j) || values.at(i, j) <= best) continue;
      best = values.at(i, j);
      taker[j] = i;
    }
  });
  return taker;
}

Array<char> find_worthless(const Values& values) {
  Array<char> is_worthless(values.n_items);
  values.for_each_item_range([&](Size begin, Size end) {
    const Size count = end - begin;
    std::fill_n(&is_worthless[begin], count, true);
    Array<Value> buffer(values.sparse() ? 0 : count);
    pram::Pacer pacer;
    for (Index i = 0; i < values.n_agents; ++i) {
      pacer.add(256);
      if (values.sparse()) {
        values.for_each_nonzero(i, begin, end, [&](Index j, Value) { is_worthless[j] = false; });
        continue;
      }
      const bool any_left = pram::vectorized(
          [count, row = values.block(i, begin, end, buffer.data()), flags = &is_worthless[begin]] {
            char left = 0;
#pragma omp simd reduction(| : left)
            for (Size k = 0; k < count; ++k) left |= flags[k] &= row[k] == 0;
            return left != 0;
          });
      if (!any_left) return;
    }
  });
  return is_worthless;
}

}  // namespace fairpar
