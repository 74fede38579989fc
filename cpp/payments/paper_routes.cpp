#include "payments/paper_routes.hpp"

#include <numeric>
#include <stdexcept>
#include <string>

#include "pram/closure.hpp"
#include "pram/shortest_paths.hpp"

namespace fairpar {
namespace {

constexpr Size kMaxGrid = 1 << 14;  // vertices: a closure of a few seconds

// No least payment is above this: an agent paid more would be envied by the least-paid one.
Wide highest_payment(const EnvyGraph& graph, std::span<const Rule> rules) {
  Wide floor = 0, own = 0, cap = ~(Wide{1} << 127);
  for (Size i = 0; i < graph.n_agents(); ++i) {
    const auto [holders, worth] = graph.row(i);
    const Value least = std::reduce(worth, worth + holders.size(), Value{0}, std::ranges::min);
    own = std::max(own, Wide{graph.own(i)} - least);
  }
  for (const Rule& rule : rules) {
    if (rule.kind == Rule::kAtLeast) floor = std::max(floor, rule.x);
    if (rule.kind == Rule::kImplies) floor = std::max(floor, rule.y + 1);
    if (rule.kind == Rule::kCap || rule.kind == Rule::kBudget) cap = std::min(cap, rule.x);
  }
  return std::max<Wide>(0, std::min(cap, floor + own));
}

}  // namespace

std::vector<Wide> payments_by_shortest_paths(const EnvyGraph& graph, std::span<const Rule> rules) {
  const Size n = graph.n_agents();
  Array<Value> weights = graph.to_matrix();
  for (Value& weight : weights) weight = -weight;
  const auto paths = pram::all_pairs_shortest_paths(weights.data(), n);
  if (!paths.negative_cycle.empty()) return {};
  std::vector<Wide> amounts(n);
  pram::parallel_for(n, n * n, [&](Size i) {
    amounts[i] = -std::ranges::min(std::span(paths.distance).subspan(i * n, n));
  });
  if (first_breach(amounts, rules) != kNone) return {};
  return amounts;
}

// Vertex (i, p) is rejected if agent i must be paid more than p. An edge says that one rejection
// forces another, and an extra vertex points to those that hold from the start.
std::vector<Wide> payments_by_rejection(const EnvyGraph& graph, std::span<const Rule> rules) {
  const Size n = graph.n_agents();
  const Wide highest = highest_payment(graph, rules);
  if (highest >= kMaxGrid / n) {
    throw std::invalid_argument(
        "the rejection graph needs a vertex for every agent and every payment in units, and here "
        "that is more than its limit of " +
        std::to_string(kMaxGrid) + "; use method=\"auto\", or a smaller cap=");
  }
  const Size width = static_cast<Size>(highest) + 1, start = n * width;
  pram::BitMatrix edges(start + 1);
  auto require = [&](Size from, Size agent, Wide amount) {
    edges.set_range(from, agent * width, agent * width + Size(std::clamp<Wide>(amount, 0, width)));
  };

  // Agent i must be paid at least lead[i][k] more than agent k.
  Array<Value> lead = graph.to_matrix();
  for (const auto& [kind, i, j, x, y] : rules) {
    if (kind == Rule::kNoMoreThan) lead[j * n + i] = std::max<Value>(lead[j * n + i], 0);
    if (kind == Rule::kAtLeast) require(start, i, x);
    if (kind == Rule::kImplies && x < width) require(x < 0 ? start : i * width + Size(x), j, y + 1);
  }
  // The paper starts from (i, 0) alone, which leaves envy: all that is below the envy must go.
  for (Size i = 0; i < n; ++i) {
    require(start, i, std::ranges::max(std::span(lead).subspan(i * n, n)));
  }
  pram::parallel_for(start, start * (n + start / 64), [&](Size from) {
    for (Size i = 0; i < n; ++i) require(from, i, lead[i * n + from / width] + from % width + 1);
  });

  const pram::BitMatrix reach = pram::transitive_closure(std::move(edges));
  std::vector<Wide> amounts(n);
  for (Size i = 0; i < n; ++i) {
    Size least = 0;
    while (least < width && reach.get(start, i * width + least)) ++least;
    if (least == width) return {};
    amounts[i] = least;
  }
  if (first_breach(amounts, rules) != kNone) return {};
  return amounts;
}

}  // namespace fairpar
