#include "optimum/few_values.hpp"

#include "optimum/tight_flow.hpp"
#include "optimum/value_planes.hpp"

namespace fairpar {
namespace {

constexpr Index kMostSteps = 62;  // between the values; with more, the auction is as quick
// Prices spread over about the range of the values. They go further only along chains of limits.
constexpr Index kPhasesForAStep = 3, kSparePhases = 8;
constexpr Size kFewestPairs = 1 << 16;  // below this, any route takes about a millisecond
// For each entry of a sparse matrix, whose planes must stay near its own size.
constexpr Size kMostWordsForAnEntry = 4;

class Hungarian {
 public:
  Hungarian(AssignmentNetwork& network, const ValuePlanes& planes)
      : network_(network),
        planes_(planes),
        flow_(network, planes.words),
        prices_(network.count(), 0) {
    for (Index node = 0; node < network.count(); ++node) {
      const AssignmentNetwork::Link& limit = network.limits[node];
      flow_.set_amount(node,
                       node == network.source() ? limit.most : std::max(limit.least, limit.amount));
      if (network.is_on_source_side(node)) prices_[node] = planes.highest;
    }
  }

  // False if it takes too many phases.
  bool reach_optimum() {
    const Index phases = kPhasesForAStep * (planes_.highest - planes_.lowest) + kSparePhases;
    for (Index phase = 0; phase < phases; ++phase) {
      for (Index node = 0; node < network_.count(); ++node) {
        flow_.is_open[node] = prices_[node] == prices_[network_.parent(node)];
      }
      most_valued_.reset();
      if (phase == planes_.highest && phase > 0) route_valued_pairs();
      if (route(planes_.lowest)) return true;
      for (Index node = 0; node < network_.count(); ++node) prices_[node] -= flow_.is_reached(node);
    }
    return false;
  }

  // Where no more can be placed, no path changes both sides' counts, so each side can go alone.
  void even_out() {
    const std::vector<char> is_tight =
        std::exchange(flow_.is_open, std::vector<char>(network_.count(), false));
    for (const bool of_agents : {true, false}) {
      std::vector<Index> nodes;
      for (Index node = 0; node < network_.n + network_.m; ++node) {
        if ((node < network_.n) == of_agents && is_tight[node] && network_.limits[node].is_free()) {
          nodes.push_back(node);
        }
      }
      even_out(nodes);
    }
  }

  // The number of valued pairs that no optimum exceeds, if each agent and item has one at most.
  std::optional<Size> most_valued() const { return most_valued_; }

  void write_result() {
    for (Index price : prices_) network_.prices.push_back(Wide{price} * planes_.step);
    std::vector<AssignmentNetwork::Pair>& pairs = network_.pairs;
    for (Index j = 0; j < network_.m; ++j) {
      for (const auto [i, is_tight] : flow_.holders(j)) {
        const Value value = is_tight ? (prices_[i] - prices_[network_.item(j)]) * planes_.step
                                     : network_.problem().values().at(i, j);
        pairs.push_back({{i, network_.item(j), 0, 1, 1}, i, j, value});
      }
    }
  }

 private:
  bool route(Index least_value) {
    const std::span<const Index> prices = prices_;
    flow_.set_tight_pairs([&](std::uint64_t* rows) {
      planes_.mark_tight(prices.first(network_.n), prices.subspan(network_.n, network_.m),
                         least_value, rows);
    });
    return flow_.route();
  }

  // The agents with room have now fallen to a price of 0, so pairs worth 0 become tight. The others
  // go first.
  void route_valued_pairs() {
    const bool was_open = std::exchange(flow_.is_open[network_.source()], false);
    route(1);
    flow_.is_open[network_.source()] = was_open;
    most_valued_ = 0;
    for (Index j = 0; j < network_.m; ++j) *most_valued_ += std::ssize(flow_.holders(j));
  }

  // After as much as can has moved from the counts above a level to those below it, no later move
  // crosses that level. So the two halves go on apart, and end with the least sum of squares.
  void even_out(const std::vector<Index>& nodes) {
    Size highest = 0, lowest = kMaxValue;
    for (Index node : nodes) {
      const AssignmentNetwork::Link& limit = network_.limits[node];
      if (limit.amount > limit.least) pram::raise(highest, limit.amount);
      if (limit.amount < limit.most) pram::lower(lowest, limit.amount);
    }
    if (highest - lowest < 2) return;
    const Size level = (lowest + highest) / 2;
    for (Index node : nodes) {
      flow_.set_amount(node,
                       std::clamp(level, network_.limits[node].least, network_.limits[node].most));
    }
    flow_.route();
    std::vector<Index> below, above;
    for (Index node : nodes) {
      const Size sign = node < network_.n ? -1 : 1;
      flow_.set_amount(node, network_.limits[node].amount + sign * flow_.excess(node));
      if (network_.limits[node].amount <= level) below.push_back(node);
      if (network_.limits[node].amount >= level) above.push_back(node);
    }
    even_out(below);
    even_out(above);
  }

  AssignmentNetwork& network_;
  const ValuePlanes& planes_;
  TightFlow flow_;
  std::vector<Index> prices_;  // by node, in steps
  std::optional<Size> most_valued_;
};

// Whether each agent and each item has one pair at most, and needs none.
bool is_a_matching(const Problem& problem) {
  for (Index i = 0; i < problem.n_agents(); ++i) {
    if (problem.capacity(i) > 1 || problem.min_load(i) > 0) return false;
  }
  for (Index j = 0; j < problem.n_items(); ++j) {
    if (problem.copies(j) > 1 || problem.min_copies(j) > 0) return false;
  }
  return true;
}

}  // namespace

bool suits_few_values(const Problem& problem) {
  const Size pairs = problem.n_agents() * problem.n_items();
  return pairs >= kFewestPairs && pairs / 64 <= kMostWordsForAnEntry * problem.values().work();
}

std::optional<FewValuesOptimum> few_values_optimum(const Problem& problem, Size least_placed,
                                                   bool is_most) {
  const std::optional<ValuePlanes> planes = ValuePlanes::of(problem, kMostSteps);
  if (!planes) return std::nullopt;
  AssignmentNetwork network = network_placing(problem, least_placed, is_most);
  network.list_forced();
  const Size forced = std::ssize(network.pairs);
  Hungarian method(network, *planes);
  if (!method.reach_optimum()) return std::nullopt;
  if (is_most) method.even_out();
  method.write_result();

  // Even counts leave the fewest without a pair, which settles the other aims if all are valued.
  auto is_valued = [](const AssignmentNetwork::Pair& pair) { return pair.value > 0; };
  const Size valued = std::ranges::count_if(std::span(network.pairs).subspan(forced), is_valued);
  const bool is_even = is_most && (std::ranges::all_of(network.pairs, is_valued) ||
                                   (valued == method.most_valued() && is_a_matching(problem)));
  return FewValuesOptimum{std::move(network), is_even};
}

}  // namespace fairpar
