#include "graph/matching.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("graph");

namespace {

Value weight_of(graph::Weights graph, const std::vector<Index>& column) {
  Value total = 0;
  for (Size i = 0; i < graph.rows; ++i) {
    if (column.empty() || graph.row(i)[column[i]] == graph::kMissing) return graph::kMissing;
    total += graph.row(i)[column[i]];
  }
  return total;
}

}  // namespace

TEST_CASE("both solvers find the lightest of all permutations") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const Size columns = 1 + random.below(6), rows = 1 + random.below(columns);
    auto weights = random.values(rows * columns, 1 + random.below(20));
    for (Value& w : weights) w = random.below(3) == 0 ? graph::kMissing : w - 5;
    const graph::Weights graph{weights.data(), rows, columns};
    Value best = graph::kMissing;
    auto column = in_order(columns);
    do {
      best = std::min(best, weight_of(graph, column));
    } while (std::ranges::next_permutation(column).found);
    CHECK(weight_of(graph, solve_exact(graph).column) == best);
    CHECK(weight_of(graph, solve_mvv(graph, seed).column) == best);
    CHECK(weight_of(graph, solve_mvv(graph, seed, Algorithm::polylog).column) == best);
  }
}

TEST_CASE("the solvers agree on a larger graph") {
  const auto weights = Random(1).values(21 * 21, 12);
  const graph::Weights graph{weights.data(), 21, 21};
  const auto first = solve_mvv(graph, 1).column;
  CHECK(weight_of(graph, first) == weight_of(graph, solve_exact(graph).column));
  on_each_thread_count([&] { CHECK(solve_mvv(graph, 1).column == first); });
}

TEST_SUITE_END();
}  // namespace fairpar::test
