#include "methods/lottery/listing.hpp"

#include <stdexcept>

#include "pram/random.hpp"

namespace fairpar {
namespace {

constexpr Size kMostListedPairs = 100'000'000;  // at some 130 bytes each
constexpr Size kScoresAtOnce = 32;              // that one comparison can pass over

// The items from the lowest toll up, for the pairs whose value is 0 or does not count.
struct ItemsByToll {
  std::vector<Index> items;
  std::vector<Index> run_ends;  // of the runs of equal tolls

  explicit ItemsByToll(std::span<const double> tolls) : items(first_indices(std::ssize(tolls))) {
    std::ranges::sort(items, {}, [&](Index j) { return std::pair(tolls[j], j); });
    for (Index k = 1; k <= std::ssize(items); ++k) {
      if (k == std::ssize(items) || tolls[items[k]] != tolls[items[k - 1]]) run_ends.push_back(k);
    }
  }
};

struct Offer {
  Index item;
  Value value;
};

// One agent's best pairs. Of those that tie, the first stay, so each agent starts somewhere else.
class AgentListing {
 public:
  AgentListing(const AssignmentNetwork& network, const Wanted& wanted,
               std::span<const double> item_tolls, Index agent, std::vector<Index> listed)
      : network_(network),
        wanted_(wanted),
        values_(network.problem().values()),
        item_tolls_(item_tolls),
        listed_(std::move(listed)),
        agent_(agent),
        count_(std::min<Size>(std::max(wanted.each, std::ssize(listed_)), network.m)),
        weight_(wanted.weight),
        floor_(wanted.floor),
        least_toll_(wanted.tolls[agent]) {
    for (const auto& [set, node] : network.sets_within(agent))
      pram::lower(least_toll_, wanted.tolls[node]);
  }

  void scan(const ItemsByToll& order) {
    if (values_.sparse() || weight_ == 0) return scan_by_toll(order);
    scan_dense_row();
  }

  void scan_dense_row() {
    const Size blocks = ceil_div(network_.m, kBlock), first = offset(blocks);
    Value buffer[kBlock];
    double gains[kBlock + kScoresAtOnce];
    for (Size b = 0; b < blocks; ++b) {
      const Size from = (first + b) % blocks * kBlock, size = std::min(kBlock, network_.m - from);
      const Value* row = values_.block(agent_, from, from + size, buffer);
      bool has_some[kBlock / kScoresAtOnce];
      pram::vectorized([&] { score_block(row, from, size, gains, has_some); });
      const Size parts = ceil_div(size, kScoresAtOnce), turn = offset(parts);
      for (Size step = 0; step < parts; ++step) {
        const Size part = step + turn - (step + turn < parts ? 0 : parts);
        if (!has_some[part]) continue;
        for (Size k = part * kScoresAtOnce; k < (part + 1) * kScoresAtOnce; ++k) {
          if (may_pay(gains[k])) consider(from + k, row[k]);
        }
      }
    }
  }

  void scan_by_toll(const ItemsByToll& order) {
    const bool counts_values = weight_ != 0;
    if (counts_values) {
      values_.for_each_nonzero(agent_, [&](Index item, Value value) {
        if (may_pay(weight_ * value - item_tolls_[item])) consider(item, value);
      });
    }
    Index begin = 0;
    for (Index end : order.run_ends) {
      const Size size = end - begin, first = offset(size);
      for (Size k = 0; k < size; ++k) {
        const Index item = order.items[begin + (first + k) % size];
        if (!may_pay(-item_tolls_[item])) return;
        const Value value = values_.at(agent_, item);
        if (value == 0 || !counts_values) consider(item, value);
      }
      begin = end;
    }
  }

  // By rising item. Returns the highest score.
  double finish(std::vector<Offer>& offers) {
    keep_best();
    std::ranges::sort(found_, {}, &Found::item);
    double highest = -HUGE_VAL;
    for (const Found& found : found_) {
      offers.push_back({found.item, found.value});
      pram::raise(highest, found.score);
    }
    return highest;
  }

 private:
  struct Found {
    double score;
    Index turn, item;
    Value value;
  };

  Size offset(Size size) const { return pram::random_below(agent_, size, size); }
  bool may_pay(double gain) const { return gain - least_toll_ > floor_; }

  void score_block(const Value* row, Size from, Size size, double* gains, bool* has_some) const {
    const double weight = weight_, *tolls = &item_tolls_[from];
    if (values_.largest < kPlainLimit) {  // AVX2 cannot convert 64-bit integers to doubles
      constexpr double kOffset = 0x1.8p52;
      for (Size k = 0; k < size; ++k) {
        const double value = std::bit_cast<double>(row[k] + std::bit_cast<Value>(kOffset));
        gains[k] = weight * (value - kOffset) - tolls[k];
      }
    } else {
      for (Size k = 0; k < size; ++k) gains[k] = weight * row[k] - tolls[k];
    }
    std::fill_n(gains + size, kScoresAtOnce, -HUGE_VAL);
    for (Size part = 0; part * kScoresAtOnce < size; ++part) {
      Size count = 0;
      for (Size k = 0; k < kScoresAtOnce; ++k) count += may_pay(gains[part * kScoresAtOnce + k]);
      has_some[part] = count > 0;
    }
  }

  void consider(Index item, Value value) {
    const AssignmentNetwork::Pair pair = network_.unlisted(agent_, item, value);
    const double score = weight_ * value - wanted_.tolls[pair.head] - wanted_.tolls[pair.tail];
    if (!(score > floor_) || !network_.is_tight_when_frozen(pair)) return;
    if (std::ranges::binary_search(listed_, item) || !network_.problem().allows(agent_, item))
      return;
    if (network_.caps().of(agent_, item) == 0 || (wanted_.admits && !wanted_.admits(pair))) return;
    found_.push_back({score, turns_++, item, value});
    if (std::ssize(found_) >= 2 * count_) keep_best();
  }

  void keep_best() {
    if (std::ssize(found_) <= count_) return;
    std::ranges::nth_element(found_, found_.begin() + count_ - 1, {}, [](const Found& found) {
      return std::pair(-found.score, found.turn);
    });
    found_.resize(count_);
    floor_ = found_.back().score;
  }

  const AssignmentNetwork& network_;
  const Wanted& wanted_;
  const Values& values_;
  std::span<const double> item_tolls_;  // the least of each item and the sets within it
  std::vector<Index> listed_;           // its items, rising
  Index agent_, turns_ = 0;
  Size count_;
  double weight_, floor_, least_toll_;
  std::vector<Found> found_;
};

}  // namespace

double list_best_pairs(AssignmentNetwork& network, const Wanted& wanted) {
  const Values& values = network.problem().values();
  const bool goes_by_toll = values.sparse() || wanted.weight == 0;
  std::vector<double> item_tolls(network.m);
  for (Index j = 0; j < network.m; ++j) {
    item_tolls[j] = wanted.tolls[network.item(j)];
    for (const auto& [set, node] : network.sets_within(network.item(j))) {
      pram::lower(item_tolls[j], wanted.tolls[node]);
    }
  }
  const ItemsByToll order(goes_by_toll ? item_tolls : std::span<const double>{});
  std::vector<std::vector<Offer>> offers(network.n);
  const auto by_agent = network.pairs_by(&AssignmentNetwork::Pair::agent);
  std::vector<double> highest(network.n);
  std::atomic<Size> count = std::ssize(network.pairs);
  pram::parallel_for(network.n, 2 * values.work() + 64 * network.n, [&](Size i) {
    AgentListing listing(network, wanted, item_tolls, i, network.items_of(by_agent.of(i)));
    listing.scan(order);
    highest[i] = listing.finish(offers[i]);
    if ((count += std::ssize(offers[i])) > kMostListedPairs) {
      throw std::length_error(
          "the lottery would spread over more than 100 million pairs; ask for a higher quality,"
          " or rule out pairs as conflicts");
    }
  });
  for (Index i = 0; i < network.n; ++i) {
    for (const auto [item, value] : offers[i]) network.list(i, item, value);
  }
  return std::ranges::max(highest);
}

}  // namespace fairpar
