#include "methods/market/warm_start.hpp"

#include <cmath>
#include <numeric>

#include "model/columns.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

constexpr int kFirstDoubling = 2, kLastDoubling = 13;
constexpr int kMostBiddingRounds = 24;  // at one value of b, once few bids are left
constexpr double kNegligible = 6;       // a part below e^-6 is dropped before b doubles
constexpr double kMoneyUnit = 0x1p-24;  // spending is summed in integers, in any order

class Bidding {
 public:
  Bidding(const Values& values, const Shares& shares)
      : shares_(shares),
        bids_(values, /*with_values=*/true),
        counts_(values.n_items),
        weights_(values.n_agents, 0) {
    for (Size j = 0; j < values.n_items; ++j) counts_[j] = std::ssize(bids_.bidders(j));
    pram::parallel_for(values.n_agents, values.work(), [&](Size i) {
      Value total = 0;
      values.for_each_valued(i, [&](Index, Value value) { total += value; });
      weights_[i] = claim(i) / std::max(1.0, static_cast<double>(total));
    });
  }

  Size n_bids() const { return std::accumulate(counts_.begin(), counts_.end(), Size{0}); }
  const std::vector<double>& weights() const { return weights_; }

  void round(int doublings, bool prune) {
    const double sharpness = std::ldexp(1.0, doublings);
    pram::PerThread<Scratch> scratch;
    const double cutoff = std::exp(-2 * kNegligible / sharpness);
    const double kept = prune ? std::exp(-kNegligible) : -1;
    pram::parallel_for(std::ssize(counts_), 8 * n_bids(), [&](Size j) {
      Scratch& mine = scratch.local();
      mine.spent.resize(weights_.size(), 0);
      mine.parts.resize(weights_.size());
      pram::vectorized(
          [&] { split_item(j, doublings, cutoff, kept, mine.parts.data(), mine.spent.data()); });
    });

    std::vector<Value> spent(weights_.size(), 0);
    scratch.for_each([&](const Scratch& s) {
      for (std::size_t i = 0; i < s.spent.size(); ++i) spent[i] += s.spent[i];
    });
    double buyers = 0;
    for (std::size_t i = 0; i < spent.size(); ++i) buyers += spent[i] > 0 ? claim(i) : 0;
    const double mean =
        std::accumulate(spent.begin(), spent.end(), 0.0) / (buyers > 0 ? buyers : 1);
    if (mean == 0) return;
    for (std::size_t i = 0; i < spent.size(); ++i) {
      weights_[i] *=
          std::pow(std::clamp(mean * claim(i) / (spent[i] + 1), 0.05, 20.0), 1 / (sharpness + 1));
    }
  }

 private:
  struct Scratch {
    std::vector<Value> spent;
    std::vector<double> parts;
  };

  // The agent's share, as a multiple of the mean.
  double claim(Size agent) const {
    const Size n = std::ssize(weights_);
    return double(shares_.of(agent)) * n / shares_.sum(n);
  }

  void split_item(Size item, int doublings, double cutoff, double kept, double* parts,
                  Value* spent) {
    const Size count = counts_[item];
    if (count == 0) return;
    Index* agents = &bids_.agents[bids_.starts[item]];
    Value* values = &bids_.values[bids_.starts[item]];
    const double* weights = weights_.data();

    double price = 0;
#pragma omp simd reduction(max : price)
    for (Size k = 0; k < count; ++k) {
      parts[k] = weights[agents[k]] * static_cast<double>(values[k]);
      price = parts[k] > price ? parts[k] : price;
    }
    const double inverse = 1 / price;
    for (Size k = 0; k < count; ++k) {
      parts[k] *= inverse;
      pram::raise(parts[k], cutoff);
    }
    for (int d = 0; d < doublings; ++d) {
      for (Size k = 0; k < count; ++k) parts[k] *= parts[k];
    }
    const double money = price / kMoneyUnit / std::reduce(parts, parts + count);
    for (Size k = 0; k < count; ++k) spent[agents[k]] += static_cast<Value>(parts[k] * money);
    if (kept < 0) return;
    Size left = 0;
    for (Size k = 0; k < count; ++k) {
      agents[left] = agents[k];
      values[left] = values[k];
      left += parts[k] > kept;
    }
    counts_[item] = left;
  }

  const Shares& shares_;
  Columns bids_;
  std::vector<Size> counts_;  // the bids still standing on each item
  std::vector<double> weights_;
};

}  // namespace

std::vector<double> approximate_weights(const Problem& problem) {
  Bidding bidding(problem.values(), problem.shares());
  const Size all_bids = bidding.n_bids();
  for (int doublings = kFirstDoubling; all_bids > 0 && doublings <= kLastDoubling; ++doublings) {
    const Size rounds = std::clamp<Size>(all_bids / bidding.n_bids(), 1, kMostBiddingRounds);
    for (Size round = 1; round <= rounds; ++round) bidding.round(doublings, round == rounds);
  }
  return bidding.weights();
}

}  // namespace fairpar
