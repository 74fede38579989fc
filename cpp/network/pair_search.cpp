#include "network/pair_search.hpp"

#include "pram/masks.hpp"
#include "pram/random.hpp"
#include "pram/wide.hpp"

namespace fairpar {

// The best pairs so far, in a heap with the worst on top.
class PairSearch::Best {
 public:
  Best(const PairSearch& search, const Query& query)
      : search_(search), query_(query), threshold_(query.threshold) {}

  Wide threshold() const { return threshold_; }
  std::vector<ScoredPair> pairs() && { return std::move(heap_); }

  void offer(Index item, Value value) {
    const Wide score = (Wide{search_.weight_ * value} << search_.shift_) + search_.prices_[item];
    if (score <= threshold_ || !search_.problem_.is_free(query_.agent, item) ||
        std::ranges::binary_search(query_.skipped, item) ||
        (query_.admits && !(*query_.admits)(item, value))) {
      return;
    }
    if (std::ssize(heap_) == query_.wanted) {
      std::ranges::pop_heap(heap_, better);
      heap_.pop_back();
    }
    heap_.push_back({score, value, item});
    std::ranges::push_heap(heap_, better);
    if (std::ssize(heap_) < query_.wanted) return;
    const Wide worst = heap_.front().score;
    threshold_ = worst + query_.margin;
    if (worst <= query_.needed) threshold_ = std::min(threshold_, query_.needed);
  }

 private:
  static constexpr auto better = [](const ScoredPair& a, const ScoredPair& b) {
    return a.score != b.score ? a.score > b.score : a.item < b.item;
  };

  const PairSearch& search_;
  const Query& query_;
  Wide threshold_;
  std::vector<ScoredPair> heap_;
};

PairSearch::PairSearch(const Problem& problem, std::vector<Wide> item_prices, int shift,
                       Value weight)
    : problem_(problem), prices_(std::move(item_prices)), shift_(shift), weight_(weight) {
  if (prices_.empty()) return;
  const auto [lowest, highest] = std::ranges::minmax(prices_);
  const Value largest = weight * problem.values().largest;
  highest_score_ = highest + (Wide{largest} << shift);
  if (goes_by_price()) {
    by_price_ = first_indices(std::ssize(prices_));
    std::ranges::stable_sort(by_price_, std::greater<>(), [&](Index j) { return prices_[j]; });
    return;
  }
  lift_ = problem.has_chores() ? largest : 0;
  lowest_score_ = lowest - (Wide{lift_} << shift);
  const Wide top = (Wide{largest + lift_} << shift) + (highest - lowest);
  dropped_bits_ = std::max(0, bit_width(top) - 62);
  for (Wide price : prices_) rough_.push_back((price - lowest) >> dropped_bits_);
}

std::vector<ScoredPair> PairSearch::best(const Query& query) const {
  if (prices_.empty() || query.wanted == 0 || highest_score_ <= query.threshold) return {};
  Best best(*this, query);
  if (goes_by_price()) {
    search_by_price(query, best);
  } else {
    search_dense(query, best);
  }
  return std::move(best).pairs();
}

void PairSearch::search_dense(const Query& query, Best& best) const {
  const Values& values = problem_.values();
  const Size m = values.n_items, start = pram::random_below(query.salt, query.agent, m);
  const int left = std::max(0, shift_ - dropped_bits_);
  const int right = std::clamp(dropped_bits_ - shift_, 0, 63);
  auto rough_threshold = [&] {  // dropping bits lowers a score by one step at most
    const Wide rough = (best.threshold() - lowest_score_) >> dropped_bits_;
    return static_cast<Value>(std::clamp<Wide>(dropped_bits_ ? rough - 2 : rough, -1, kMaxValue));
  };
  Value threshold = rough_threshold();
  alignas(64) Value buffer[kBlock];
  pram::Pacer pacer;
  for (Size done = 0, count = 0; done < m; done += count) {
    const Size from = (start + done) % m;
    count = std::min({kBlock, m - from, m - done, done + 64});  // the threshold rises most at first
    // A forbidden pair need not read as 0 here, since offer() turns it down.
    const Value* row = values.decode(values.row_start(query.agent) + from, count, buffer);
    const Prefetcher ahead(values, query.agent, from + kBlock);
    std::uint64_t hits[kBlock / 64];
    pram::with_lanes([=, price = &rough_[from], among = query.among, lift = lift_, weight = weight_,
                      &hits]<int W>() {
      alignas(64) Value scores[kBlock];
      const Value* weighted = weight == 1 ? row : scores;
      for (Size k = 0; k < count && weight != 1; ++k) scores[k] = weight * row[k];
#pragma omp simd
      for (Size k = 0; k < count; ++k) {
        scores[k] = (static_cast<std::uint64_t>(weighted[k] + lift) << left >> right) + price[k];
      }
      for (Size base = 0; base < count; base += 64) {
        for (Size k = base; k < base + 64; k += 8) ahead.fetch(k);
        std::uint64_t word = pram::greater_mask<W, 0>(scores + base, &threshold, count - base);
        if (word && among != Among::all) {
          const Value zero = 0;
          const std::uint64_t valued = pram::greater_mask<W, 0>(row + base, &zero, count - base);
          word &= among == Among::valued ? valued : ~valued;
        }
        hits[base / 64] = word;
      }
    });
    for (Size base = 0; base < count; base += 64) {
      pram::for_each_bit(hits[base / 64],
                         [&](int k) { best.offer(from + base + k, row[base + k]); });
    }
    threshold = rough_threshold();
    pacer.add(count);
  }
}

void PairSearch::search_by_price(const Query& query, Best& best) const {
  const Values& values = problem_.values();
  if (weight_ != 0 && (query.among != Among::worthless || values.has_negatives)) {
    values.for_each_nonzero(query.agent, [&](Index item, Value value) {
      if (query.among != (value > 0 ? Among::worthless : Among::valued)) best.offer(item, value);
    });
  }
  if (query.among == Among::valued) return;
  // Each turn starts at a random place among the items that may still pass, and reads on from it.
  auto passes = [&](Index item) { return prices_[item] > best.threshold(); };
  for (std::span<const Index> unread = by_price_;;) {
    unread = {unread.begin(), std::ranges::partition_point(unread, passes)};
    if (unread.empty()) return;
    const Size start = pram::random_below(query.salt + unread.size(), query.agent, unread.size());
    for (Size k = start; k < std::ssize(unread) && passes(unread[k]); ++k) {
      const Value value = values.at(query.agent, unread[k]);
      if (value == 0 || weight_ == 0) best.offer(unread[k], value);
    }
    unread = unread.first(start);
  }
}

}  // namespace fairpar
