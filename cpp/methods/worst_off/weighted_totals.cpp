#include "methods/worst_off/weighted_totals.hpp"

#include "optimum/best_assignment.hpp"
#include "search/aim.hpp"

namespace fairpar {
namespace {

constexpr Size kMostWeightedPairs = 250'000;  // so that dozens of flows take about a second
constexpr int kWeightBits = 16;               // finer weights would move a bound by under 0.01%
// A step that fails to lower the bound was too long. No step changes a weight by over this factor,
// since a flow is so lopsided that it would otherwise swing from one extreme to the other.
constexpr double kSlowing = 0.85, kMostChange = 2;

}  // namespace

std::vector<Value> utility_ceilings(const Problem& problem) {
  const Values& values = problem.values();
  std::vector<Value> ceilings(problem.n_agents(), 0);
  pram::parallel_for(problem.n_agents(), 2 * values.work(), [&](Size i) {
    for (Index item : problem.forced_on(i)) ceilings[i] += values.at(i, item);
    const Size room = problem.capacity(i) - std::ssize(problem.forced_on(i));
    if (room <= 0) return;
    std::vector<Value> best;  // a heap, with the least on top
    Value to_beat = 0;
    auto passes = [&](Value value) { return value > to_beat; };
    values.for_each_if(i, 0, values.n_items, passes, [&](Index item, Value value) {
      if (problem.copies(item) == 0 || problem.forces(i, item)) return;
      best.push_back(value);
      std::ranges::push_heap(best, std::greater<>());
      if (std::ssize(best) <= room) return;
      std::ranges::pop_heap(best, std::greater<>());
      best.pop_back();
      to_beat = best.front();
    });
    ceilings[i] += total_of(best);
  });
  return ceilings;
}

WeightedTotals::WeightedTotals(const Problem& problem, std::span<const Value> ceilings,
                               Size least_placed)
    : problem_(problem), least_placed_(least_placed) {
  const Size n = problem.n_agents(), m = problem.n_items();
  const Size count = std::clamp<Size>(kMostWeightedPairs / std::max<Size>(m, 1), 1, n);
  is_whole_ = count == n;
  agents_ = is_whole_ ? first_indices(n) : worst_off_first(problem.shares(), ceilings);
  agents_.resize(count);
  dropped_bits_ =
      std::max(0, bit_width(problem.values().largest) + bit_width(m) + kWeightBits - 60);
  values_.resize(count * m);
  for (Size k = 0; k < count; ++k) {
    const Value* row = problem.values().block(agents_[k], 0, m, values_.data() + k * m);
    for (Size j = 0; j < m; ++j) values_[k * m + j] = -(-row[j] >> dropped_bits_);
    capacities_.push_back(problem.capacity(agents_[k]));
  }
  weights_.assign(count, 1);
}

// Fewer limits can only raise a bound. For a part of the agents, a conflict is a pair worth 0.
Limits WeightedTotals::flow_limits() const {
  Limits limits = problem_.limits();
  if (!is_whole_) return {.copies = limits.copies, .capacities = Capacities(capacities_)};
  limits.clashes = {};
  limits.groups = {};
  return limits;
}

HolderLists WeightedTotals::step(Level reached) {
  const Size count = std::ssize(agents_), m = problem_.n_items();
  const double heaviest = std::ranges::max(weights_);
  std::vector<Value> whole(count);
  Array<Value> weighted(count * m);
  Wide weighted_shares = 0;
  for (Size k = 0; k < count; ++k) {
    whole[k] = std::llround(std::ldexp(weights_[k] / heaviest, kWeightBits));
    weighted_shares += Wide{whole[k]} * problem_.shares().of(agents_[k]);
    for (Size j = 0; j < m; ++j) weighted[k * m + j] = whole[k] * values_[k * m + j];
  }
  const Value largest = ((problem_.values().largest >> dropped_bits_) + 1) << kWeightBits;
  const Problem flow({.n_agents = count,
                      .n_items = m,
                      .data = weighted.data(),
                      .largest = largest,
                      .has_negatives = problem_.has_chores()},
                     flow_limits());
  HolderLists best = best_assignment(flow, is_whole_ ? least_placed_ : 0).assignment;
  const Wide total = total_value(flow, best.view()) * (Wide{1} << dropped_bits_);
  const double mean = double(total) / double(weighted_shares);
  if (const double above = mean + 1e-15 * std::abs(mean); above < bound_) {
    bound_ = above;
    best_weights_ = whole;
    best_total_ = total;
  } else {
    pace_ *= kSlowing;
  }
  std::vector<Value> utility(count, 0);
  for (Index j = 0; j < m; ++j) {
    for (Index k : best.view().of(j)) utility[k] += problem_.values().at(agents_[k], j);
  }
  adjust(utility, mean, reached);
  return best;
}

// Polyak's step, on the logarithms of the weights.
void WeightedTotals::adjust(std::span<const Value> utility, double mean, Level reached) {
  const Shares& shares = problem_.shares();
  auto excess = [&](Size k) { return double(utility[k]) / shares.of(agents_[k]) - mean; };
  double variance = 0, sum = 0;
  for (Size k = 0; k < std::ssize(agents_); ++k) {
    const double weight = weights_[k] * shares.of(agents_[k]);
    variance += weight * excess(k) * excess(k);
    sum += weight;
  }
  if (!(variance > 0)) return;
  const double gap = mean - double(reached.utility) / shares.of(reached.agent);
  const double length = pace_ * gap * sum / variance, heaviest = std::ranges::max(weights_);
  for (Size k = 0; k < std::ssize(agents_); ++k) {
    weights_[k] *= std::clamp(1 - length * excess(k), 1 / kMostChange, kMostChange) / heaviest;
    pram::raise(weights_[k], std::ldexp(1, -kWeightBits - 2));  // from which it can come back
  }
}

bool WeightedTotals::rules_out_above(Level level) const {
  Wide needed = 0;
  for (Size k = 0; k < std::ssize(best_weights_); ++k) {
    needed += Wide{best_weights_[k]} * utility_above(problem_.shares(), level, agents_[k]);
  }
  return needed > best_total_;
}

}  // namespace fairpar
