#include "checks/improvement.hpp"
#include "checks/verify.hpp"
#include "methods/assignment/assign.hpp"
#include "methods/assignment/max_welfare.hpp"
#include "optimum/seat_prices.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("methods");

TEST_CASE("with one item each, the flow finds the best of all permutations") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const Size n = 1 + seed % 6;
    const Matrix matrix = random_matrix(n, n, seed);
    Value best = 0;
    std::vector<Index> item = in_order(n);
    do {
      Value total = 0;
      for (Size i = 0; i < n; ++i) total += matrix.at(i, item[i]);
      best = std::max(best, total);
    } while (std::ranges::next_permutation(item).found);

    const std::vector<Size> ones(n, 1);
    for (const Values& values : {matrix.dense(), matrix.sparse()}) {
      const Problem problem(values, {.capacities = Capacities(ones)});
      const HolderLists found = best_assignment(problem, kMaxValue).assignment;
      CHECK(Value(total_value(problem, found.view())) == best);
      CHECK(find_improvement(problem, found.view()).exchange.empty());
    }
  }
}

TEST_CASE("assign keeps the minimum loads, and is EF1 where it says so") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Size n = 4 + 7 * seed, m = n + 3;
    const Matrix matrix = random_matrix(n, m, seed);
    const std::vector<Size> copies(m, 3), capacities(n, 5), least(n, 2);
    const Limits limits{.copies = Copies(copies),
                        .capacities = Capacities(capacities),
                        .min_loads = Minimums(least)};
    const Problem problem(seed % 4 ? matrix.dense() : matrix.sparse(), limits);
    const AssignResult result = assign(problem, best_assignment(problem, kMaxValue), false);
    const Holdings holdings = result.assignment.view();
    CHECK(std::ssize(result.assignment.holders) == std::min(3 * m, 5 * n));
    CHECK(std::ranges::min(bundle_sizes(problem, holdings)) >= 2);
    CHECK(result.is_ef1 == (std::ranges::max(matrix.envy(holdings, true)) == 0));
    CHECK(result.is_ef1 == (verify(problem, holdings).ef1 == kNone));
  }
}

TEST_CASE("clashes, as pairs or as groups, leave each agent its best item of each pair") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Size n = 3 + 9 * seed, m = 4 + 2 * seed;
    const Matrix matrix = random_matrix(n, m, seed);
    const Values values = seed % 2 ? matrix.dense() : matrix.sparse();
    std::vector<Size> by_one{0}, by_two{0};
    std::vector<Index> partner, group, item;
    Wide best = 0;
    for (Index j = 0; j < m; ++j) {
      by_one.push_back(j + 1);
      partner.push_back(j ^ 1);
      group.push_back(j / 2);
      item.push_back(j);
      if (j % 2 == 0) continue;
      by_two.push_back(j + 1);
      for (Index i = 0; i < n; ++i) best += std::max(values.at(i, j - 1), values.at(i, j));
    }
    const std::vector<Size> copies(m, n), ones(m / 2, 1), zeros(m / 2, 0), totals(m / 2, n);
    const Groups groups{
        {by_two.data(), item.data()}, {by_one.data(), group.data()}, ones, zeros, totals};
    const Problem grouped(values, {.copies = Copies(copies), .groups = groups});
    const Problem clashing(
        values, {.copies = Copies(copies), .clashes = Clashes({by_one.data(), partner.data()})});
    for (const Problem& problem : {grouped, clashing}) {
      const BestAssignment found = best_assignment(problem, kMaxValue);
      CHECK(Value(total_value(problem, found.assignment.view())) == Value(best));
      CHECK(Value(price_seats(problem).bound) == Value(best));
      CHECK(assign(problem, found, true).is_ef1);
    }
  }
}

TEST_SUITE_END();
}  // namespace fairpar::test
