#include "methods/assignment/tiers.hpp"

#include "network/assignment_network.hpp"

namespace fairpar {
namespace {

constexpr Size kMostTiers = 12;              // each costs about as much as the optimum did
constexpr Size kMostCopiedValues = 1 << 26;  // of one tier, which is half a gigabyte

// A matching reads each row several times, so it pays to copy a tier's columns of a dense matrix.
class TierMatcher {
 public:
  explicit TierMatcher(const Problem& problem) : problem_(problem) {}

  // Each item's holders, where the agents have these places and the items these copies.
  std::vector<std::vector<Index>> match(std::span<const Size> places,
                                        std::span<const Size> copies) {
    const Size n = problem_.n_agents(), m = problem_.n_items();
    const Size width = m - std::ranges::count(copies, 0);
    const bool takes_copy =
        !problem_.values().sparse() && 2 * width <= m && n * width <= kMostCopiedValues;
    std::vector<Index> items;
    std::vector<Size> own_copies;
    for (Index j = 0; j < m; ++j) {
      if (takes_copy && copies[j] == 0) continue;
      items.push_back(j);
      own_copies.push_back(copies[j]);
    }
    const Limits limits{takes_copy ? conflicts_with(items) : problem_.limits().conflicts,
                        Copies(own_copies), Capacities(places)};
    const Problem tier(takes_copy ? columns(items) : problem_.values(), limits);
    const HolderLists matched = best_assignment(tier, n).assignment;
    std::vector<std::vector<Index>> holders(m);
    for (Size k = 0; k < std::ssize(items); ++k) {
      holders[items[k]].assign(matched.view().of(k).begin(), matched.view().of(k).end());
    }
    return holders;
  }

 private:
  Values columns(std::span<const Index> items) {
    const Values& values = problem_.values();
    const Size n = values.n_agents, width = std::ssize(items);
    cells_.resize(n * width);
    pram::parallel_for(n, values.work(),
                       [&](Size i) { values.gather(i, items, &cells_[i * width]); });
    return {.n_agents = n, .n_items = width, .data = cells_.data(), .largest = values.largest};
  }

  Conflicts conflicts_with(std::span<const Index> items) {
    if (!problem_.limits().conflicts) return {};
    starts_.assign(1, 0);
    barred_.clear();
    for (Index i = 0; i < problem_.n_agents(); ++i) {
      for (Index j : problem_.limits().conflicts.pairs().row(i)) {
        const auto place = std::ranges::lower_bound(items, j);
        if (place != items.end() && *place == j) barred_.push_back(place - items.begin());
      }
      starts_.push_back(std::ssize(barred_));
    }
    return Conflicts({starts_.data(), barred_.data()});
  }

  const Problem& problem_;
  Array<Value> cells_;
  std::vector<Size> starts_;
  std::vector<Index> barred_;
};

}  // namespace

bool suits_tiers(const Problem& problem, const BestAssignment& optimum) {
  const Limits& limits = problem.limits();
  if (limits.min_loads || limits.min_copies || limits.forced || problem.limits_item_sets()) {
    return false;
  }
  const Size placed = std::ssize(optimum.assignment.holders);
  return !problem.has_shares_or_chores() && placed <= kMostTiers * problem.n_agents();
}

HolderLists match_by_tiers(const Problem& problem, const BestAssignment& optimum) {
  const Size n = problem.n_agents(), m = problem.n_items();
  const std::vector<Wide> prices = Nodes(problem).item_prices(optimum.prices.of_node);
  std::vector<Index> items = first_indices(m), copies;
  std::ranges::stable_sort(items, {}, [&](Index j) { return prices[j]; });  // the dearest is lowest
  for (Index j : items) copies.insert(copies.end(), optimum.assignment.view().of(j).size(), j);

  TierMatcher matcher(problem);
  std::vector<std::vector<Index>> holders(m);
  for (Size round = 0, dealt = 0; round < kMostTiers && dealt < std::ssize(copies); ++round) {
    std::vector<Size> places(n), tier(m, 0);
    for (Index i = 0; i < n; ++i) {
      places[i] = problem.capacity(i) > round;
      if (places[i] && dealt < std::ssize(copies)) ++tier[copies[dealt++]];
    }
    const auto matched = matcher.match(places, tier);
    for (Index j = 0; j < m; ++j) {
      for (Index i : matched[j]) {  // an item may be in two tiers
        if (std::ranges::count(holders[j], i) == 0) holders[j].push_back(i);
      }
    }
  }
  return with_forced_pairs(problem, std::move(holders));
}

}  // namespace fairpar
