#include "payments/paper_routes.hpp"

#include <numeric>
#include <stdexcept>
#include <string>

#include "pram/closure.hpp"
#include "pram/shortest_paths.hpp"

namespace fairpar {
namespace {

// The most vertices. A search among so many may take a second, and a closure a few.
Size largest_grid(Algorithm algorithm) {
  return algorithm == Algorithm::polylog ? 1 << 14 : 1 << 26;
}

// No least payment is above this: an agent paid more would be envied by the least-paid one.
Wide highest_payment(const EnvyGraph& graph, std::span<const Rule> rules) {
  std::atomic<Value> own = 0;
  pram::parallel_for(graph.n_agents(), graph.n_edges(), [&](Size i) {
    const auto [holders, worth] = graph.row(i);
    const Value least = std::reduce(worth, worth + holders.size(), Value{0}, std::ranges::min);
    pram::write_max(own, graph.own(i) - least);
  });
  Wide floor = 0, cap = ~(Wide{1} << 127);
  for (const Rule& rule : rules) {
    if (rule.kind == Rule::kAtLeast) floor = std::max(floor, rule.x);
    if (rule.kind == Rule::kImplies) floor = std::max(floor, rule.y + 1);
    if (rule.kind == Rule::kCap || rule.kind == Rule::kBudget) cap = std::min(cap, rule.x);
  }
  return std::max<Wide>(0, std::min(cap, floor + own.load()));
}

// Vertex (i, p) is rejected if agent i must be paid more than p, and an edge says that one
// rejection forces another. Rejections come as all of an agent's payments below some amount, so
// they are kept as counts, from 0 to `width`.
struct RejectionGraph {
  Size n, width;
  Array<Value> lead;           // agent i must be paid at least lead[i * n + k] more than agent k
  std::vector<Size> at_start;  // the rejections that need no other

  struct Implication {  // the rejection of (i, payment) forces `count` of j's
    Index i, j;
    Size payment, count;
  };
  std::vector<Implication> implications;

  RejectionGraph(const EnvyGraph& graph, std::span<const Rule> rules, Size payments)
      : n(graph.n_agents()), width(payments), lead(graph.to_matrix()), at_start(n, 0) {
    auto require = [&](Size i, Wide amount) { pram::raise(at_start[i], below(amount)); };
    for (const auto& [kind, i, j, x, y] : rules) {
      if (kind == Rule::kNoMoreThan) lead[j * n + i] = std::max<Value>(lead[j * n + i], 0);
      if (kind == Rule::kAtLeast) require(i, x);
      if (kind != Rule::kImplies || x >= width) continue;
      if (x < 0) require(j, y + 1);
      if (x >= 0) implications.push_back({i, j, Size(x), below(y + 1)});
    }
    // The paper starts from (i, 0) alone, which leaves envy: all that is below the envy must go.
    pram::parallel_for(
        n, n * n, [&](Size i) { require(i, std::ranges::max(std::span(lead).subspan(i * n, n))); });
  }

  Size below(Wide amount) const { return static_cast<Size>(std::clamp<Wide>(amount, 0, width)); }

  // The rejections of agent i that the envy of (k, payment) forces.
  Size forced_on(Size i, Size k, Size payment) const {
    return below(Wide{lead[i * n + k]} + payment + 1);
  }
};

// A search from the first rejections, a level at a time. Of an agent's new vertices, the highest
// forces all that envy of the others does.
std::vector<Size> rejected_by_search(const RejectionGraph& graph) {
  const Size n = graph.n;
  std::vector<Size> followed(n, 0), rejected = graph.at_start;
  while (followed != rejected && std::ranges::max(rejected) < graph.width) {
    std::vector<Index> frontier;
    for (Index k = 0; k < n; ++k) {
      if (rejected[k] > followed[k]) frontier.push_back(k);
    }
    followed = rejected;
    pram::parallel_for(n, n * std::ssize(frontier), [&](Size i) {
      for (Index k : frontier) pram::raise(rejected[i], graph.forced_on(i, k, followed[k] - 1));
    });
    for (const auto [i, j, payment, count] : graph.implications) {
      if (payment < followed[i]) pram::raise(rejected[j], count);
    }
    pram::checkpoint();
  }
  return rejected;
}

// The whole closure, as in the paper. An extra vertex points to the first rejections.
std::vector<Size> rejected_by_closure(const RejectionGraph& graph) {
  const Size n = graph.n, width = graph.width, start = n * width;
  pram::BitMatrix edges(start + 1);
  auto point = [&](Size from, Size i, Size count) {
    edges.set_range(from, i * width, i * width + count);
  };
  pram::parallel_for(start, start * (n + start / 64), [&](Size from) {
    for (Size i = 0; i < n; ++i) point(from, i, graph.forced_on(i, from / width, from % width));
  });
  for (Size i = 0; i < n; ++i) point(start, i, graph.at_start[i]);
  for (const auto [i, j, payment, count] : graph.implications) point(i * width + payment, j, count);

  const pram::BitMatrix reach = pram::transitive_closure(std::move(edges), Algorithm::polylog);
  std::vector<Size> rejected(n, 0);
  for (Size i = 0; i < n; ++i) {
    while (rejected[i] < width && reach.get(start, i * width + rejected[i])) ++rejected[i];
  }
  return rejected;
}

}  // namespace

std::vector<Wide> payments_by_shortest_paths(const EnvyGraph& graph, std::span<const Rule> rules,
                                             Algorithm algorithm) {
  const Size n = graph.n_agents();
  Array<Value> weights = graph.to_matrix();
  pram::parallel_blocks(n * n, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) weights[k] = -weights[k];
  });
  const auto paths = pram::all_pairs_shortest_paths(weights.data(), n, algorithm);
  if (!paths.negative_cycle.empty()) return {};
  std::vector<Wide> amounts(n);
  pram::parallel_for(n, n * n, [&](Size i) {
    amounts[i] = -std::ranges::min(std::span(paths.distance).subspan(i * n, n));
  });
  if (first_breach(amounts, rules) != kNone) return {};
  return amounts;
}

std::vector<Wide> payments_by_rejection(const EnvyGraph& graph, std::span<const Rule> rules,
                                        Algorithm algorithm) {
  const Wide highest = highest_payment(graph, rules);
  if (highest >= largest_grid(algorithm) / graph.n_agents()) {
    throw std::invalid_argument(
        "the rejection graph needs a vertex for every agent and every payment in units, and here "
        "that is more than its limit of " +
        std::to_string(largest_grid(algorithm)) + "; use method=\"auto\"" +
        (algorithm == Algorithm::polylog ? " and algorithm=\"auto\"" : "") + ", or a smaller cap=");
  }
  const RejectionGraph rejections(graph, rules, static_cast<Size>(highest) + 1);
  const std::vector<Size> rejected = algorithm == Algorithm::polylog
                                         ? rejected_by_closure(rejections)
                                         : rejected_by_search(rejections);
  if (std::ranges::max(rejected) == rejections.width) return {};
  const std::vector<Wide> amounts(rejected.begin(), rejected.end());
  if (first_breach(amounts, rules) != kNone) return {};
  return amounts;
}

}  // namespace fairpar
