#include "optimum/best_matching.hpp"

#include "optimum/feasible.hpp"
#include "optimum/optimum.hpp"

namespace fairpar {
namespace {

// With fewer rows, or with more columns to spare, augmenting paths are short, and so quicker.
constexpr Size kFewestRows = 500, kRowsForEachSpareColumn = 8;

// The least and the greatest weight.
std::pair<Value, Value> range_of(graph::Weights weights) {
  std::vector<Value> least(weights.rows), greatest(weights.rows);
  pram::parallel_for(weights.rows, weights.rows * weights.columns, [&](Size i) {
    pram::vectorized([&, row = weights.row(i), count = weights.columns] {
      Value low = row[0], high = row[0];
      for (Size j = 0; j < count; ++j) {
        pram::lower(low, row[j]);
        pram::raise(high, row[j]);
      }
      least[i] = low;
      greatest[i] = high;
    });
  });
  return {std::ranges::min(least), std::ranges::max(greatest)};
}

}  // namespace

std::vector<Index> heaviest_matching(const Values& values) {
  const std::vector<Size> one_each(values.n_agents, 1);
  const Problem problem(values, {.capacities = Capacities(one_each)});
  const HolderLists start = make_feasible(problem, {}, /*fill=*/true).assignment;
  const OptimalFlow best =
      find_optimum(problem, start, std::ssize(start.holders), /*is_most=*/true);
  const Nodes nodes(problem);
  std::vector<Index> item_of(values.n_agents, kNone);
  for (const graph::Arc& arc : best.arcs) {
    if (is_pair(nodes, arc) && arc.flow > 0) item_of[arc.tail] = arc.head - nodes.item(0);
  }
  return item_of;
}

graph::Matching lightest_matching(graph::Weights weights) {
  const Size n = weights.rows, m = weights.columns, limit = graph::max_weight(n, false);
  if (n < kFewestRows || (m - n) * kRowsForEachSpareColumn > n) return graph::solve_exact(weights);
  const std::pair<Value, Value> range = range_of(weights);
  if (range.first < -limit || range.second > limit) return graph::solve_exact(weights);

  // A row of these may add up to more than kTotalLimit, but the flow never sums a row.
  Array<Value> savings(n * m);
  pram::parallel_for(n, n * m, [&](Size i) {
    for (Size k = i * m; k < (i + 1) * m; ++k) savings[k] = range.second - weights.data[k];
  });
  const Value largest = range.second - range.first;
  return {
      heaviest_matching({.n_agents = n, .n_items = m, .data = savings.data(), .largest = largest}),
      {}};
}

}  // namespace fairpar
