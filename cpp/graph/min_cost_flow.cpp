#include "graph/min_cost_flow.hpp"

#include <optional>

#include "graph/exact_prices.hpp"
#include "pram/threads.hpp"
#include "pram/wide.hpp"

namespace fairpar::graph {
namespace {

constexpr int kPhaseBits = 3;  // each phase divides epsilon by 8
constexpr Size kKeptArcs = 12;
constexpr Size kMostVisits = 12;  // to each edge, by make_exact

// Drops the empty arcs that are far from gaining, but leaves each node its best few.
void drop_far_arcs(const FlowNetwork& network, const Prices& prices, Wide far,
                   std::vector<Arc>& arcs) {
  std::vector<Wide> kept_up_to(network.n_nodes(), far);
  pram::PerThread<std::vector<Wide>> scratch;
  pram::parallel_for(network.n_nodes(), 8 * network.n_edges(), [&](Size node) {
    std::vector<Wide>& costs = scratch.local();
    costs.clear();
    for (const FlowNetwork::Edge& edge : network.edges_from(node)) {
      costs.push_back(magnitude(prices.reduced_cost(node, edge.head, edge.cost)));
    }
    if (costs.empty()) return;
    const auto last = costs.begin() + std::min(kKeptArcs, std::ssize(costs)) - 1;
    std::ranges::nth_element(costs, last);
    kept_up_to[node] = std::max(far, *last);
  });
  std::erase_if(arcs, [&](const Arc& arc) {
    if (!arc.optional || arc.flow > 0) return false;
    const Wide reduced = prices.reduced_cost(arc.tail, arc.head, arc.cost);
    return reduced > kept_up_to[arc.tail] && reduced > kept_up_to[arc.head];
  });
}

// The phase that suits the most negative reduced cost. A finer one would creep toward the prices.
int first_phase(const FlowNetwork& network, const Prices& prices) {
  Wide worst = 0;
  for (Index node = 0; node < network.n_nodes(); ++node) {
    for (const FlowNetwork::Edge& edge : network.edges_from(node)) {
      if (edge.residual == 0) continue;
      worst = std::max(worst, -prices.reduced_cost(node, edge.head, edge.cost));
    }
  }
  return bit_width(worst) - kPhaseBits - 2;
}

class Solver {
 public:
  Solver(std::vector<Arc>& arcs, Prices start, const Pricing& pricing)
      : arcs_(arcs),
        pricing_(pricing),
        network_(std::ssize(start.of_node), arcs),
        prices_(std::move(start)) {}

  // A phase is the logarithm of epsilon.
  static int next(int phase) { return std::max(0, phase - kPhaseBits); }

  Prices run(int first, const FlowProgress& progress) {
    const Size n = network_.n_nodes();
    for (int phase = first;;) {
      refine_to(phase);
      if (progress) progress(1 - double(phase + 1) / (first + 2));
      const Size gaining = price(prices_, Wide{1} << phase);
      if (phase == 0 && gaining == 0) return rounded(prices_);
      if (gaining < 4 * n && phase > 0) {  // or else the phase is done again
        drop_far_arcs(network_, prices_, Wide{2} << phase, arcs_);
        phase = next(phase);
      }
      network_ = FlowNetwork(n, arcs_);
      if (8 * gaining >= n) continue;
      if (std::optional<Prices> proof = try_to_finish(phase)) return std::move(*proof);
    }
  }

  Prices finish(int phase) {
    if (std::optional<Prices> proof = try_to_finish(phase)) return std::move(*proof);
    return run(phase, {});
  }

 private:
  void refine_to(int phase) {
    for (int coarser = first_phase(network_, prices_); coarser > phase; coarser = next(coarser)) {
      refine(network_, prices_, coarser);
    }
    refine(network_, prices_, phase);
  }

  Size price(const Prices& prices, Wide tolerance) {
    network_.copy_flows_to(arcs_);
    return pricing_(network_, prices, tolerance, arcs_);
  }

  // For when few arcs are missing. Each phase would stir the prices and so call for a few more,
  // whereas make_exact moves them as little as it can.
  std::optional<Prices> try_to_finish(int phase) {
    Prices whole;
    do {
      refine_to(phase);
      whole = rounded(prices_);
      phase = next(phase);
    } while (!make_exact(network_, whole, kMostVisits));
    do {
      if (price(whole, 0) == 0) return whole;
      network_ = FlowNetwork(network_.n_nodes(), arcs_);
    } while (make_exact(network_, whole, 2 * kMostVisits));
    return std::nullopt;
  }

  std::vector<Arc>& arcs_;
  const Pricing& pricing_;
  FlowNetwork network_;
  Prices prices_;
};

}  // namespace

Prices min_cost_flow(Size n_nodes, std::vector<Arc>& arcs, Value largest_cost,
                     const Pricing& pricing, const FlowProgress& progress) {
  const int shift = price_shift(n_nodes);
  Solver solver(arcs, {std::vector<Wide>(n_nodes, 0), shift}, pricing);
  return solver.run(Solver::next(shift + bit_width(largest_cost)), progress);
}

Prices finish_min_cost_flow(std::vector<Arc>& arcs, Prices start, Wide epsilon,
                            const Pricing& pricing) {
  return Solver(arcs, std::move(start), pricing).finish(bit_width(epsilon));
}

}  // namespace fairpar::graph
