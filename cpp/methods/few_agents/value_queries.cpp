#include "methods/few_agents/value_queries.hpp"

#include <numeric>
#include <tuple>

#include "pram/simd.hpp"

namespace fairpar {
namespace {

Value block_sum(const Values& values, Size agent, Size begin, Size end) {
  Value buffer[kBlock];
  const Value* row = values.block(agent, begin, end, buffer);
  return pram::vectorized([=] { return std::accumulate(row, row + (end - begin), Value{0}); });
}

}  // namespace

Size ItemRanges::size() const {
  Size total = 0;
  for (auto [begin, end] : ranges_) total += end - begin;
  return total;
}

ItemRanges ItemRanges::slice(Size from, Size to) const {
  if (reversed_) std::tie(from, to) = std::pair{size() - to, size() - from};
  ItemRanges part;
  part.reversed_ = reversed_;
  for (auto [begin, end] : ranges_) {
    const Range kept{std::max(begin, begin + from), std::min(end, begin + to)};
    if (kept.begin < kept.end) part.ranges_.push_back(kept);
    from -= end - begin;
    to -= end - begin;
  }
  return part;
}

ItemRanges ItemRanges::reversed() const {
  ItemRanges result = *this;
  result.reversed_ = !reversed_;
  return result;
}

ItemRanges& ItemRanges::operator+=(const ItemRanges& more) {
  ranges_.insert(ranges_.end(), more.ranges_.begin(), more.ranges_.end());
  return *this;
}

void Gifts::give(const ItemRanges& items, Index agent) {
  for (const ItemRanges::Range& range : items.ranges()) gifts_.emplace_back(range, agent);
}

Owners Gifts::owners(Size n_items) const {
  Owners owner(n_items);
  pram::parallel_blocks(n_items, [&](Size begin, Size end) {
    for (const auto& [range, agent] : gifts_) {
      const Size from = std::max(begin, range.begin), to = std::min(end, range.end);
      if (from < to) std::fill_n(&owner[from], to - from, agent);
    }
  });
  return owner;
}

ValueQueries::ValueQueries(const Values& values)
    : values_(values),
      stretches_(values.n_items / pram::kGrain + 1),
      before_stretch_(values.n_agents, std::vector<Value>(stretches_)),
      before_block_(values.n_agents * stretches_ * kBlocksAStretch) {
  const Size n = values.n_agents, m = values.n_items;
  pram::parallel_for(n * stretches_, n * m, [&](Size task) {
    const Size agent = task / stretches_, stretch = task % stretches_;
    Value sum = 0;
    for (Size b = 0, from = stretch * pram::kGrain; b < kBlocksAStretch && from <= m; ++b) {
      before_block_[task * kBlocksAStretch + b] = sum;
      sum += block_sum(values, agent, from, std::min(m, from + kBlock));
      from += kBlock;
    }
    before_stretch_[agent][stretch] = sum;
  });
  for (std::vector<Value>& sums : before_stretch_) pram::sums_before(sums);
}

Value ValueQueries::prefix(Index agent, Size count) const {
  return before_stretch_[agent][count / pram::kGrain] +
         before_block_[agent * stretches_ * kBlocksAStretch + count / kBlock] +
         block_sum(values_, agent, count / kBlock * kBlock, count);
}

Value ValueQueries::value(Index agent, const ItemRanges& items) {
  ++asked_;
  Value total = 0;
  for (auto [begin, end] : items.ranges()) total += prefix(agent, end) - prefix(agent, begin);
  return total;
}

Size ValueQueries::first_exceeding(Index agent, const ItemRanges& items, Value bound) {
  Size low = 0, high = items.size() + 1;
  while (low < high) {
    const Size middle = (low + high) / 2;
    if (value(agent, items.first(middle)) > bound) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

}  // namespace fairpar
