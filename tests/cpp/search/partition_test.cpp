#include "search/partition.hpp"

#include "support.hpp"

namespace fairpar::test {
namespace {

Matrix for_like_agents(Size n, const std::vector<Value>& row) {
  std::vector<Value> cells;
  for (Size i = 0; i < n; ++i) cells.insert(cells.end(), row.begin(), row.end());
  return {n, std::ssize(row), cells};
}

// What each goal makes as great as it can, in dictionary order.
std::vector<Value> merit_of(Goal goal, std::vector<Value> sums) {
  std::ranges::sort(sums);
  if (goal == Goal::leximin) return sums;
  if (goal == Goal::maximin) return {sums[0]};
  return {std::reduce(sums.begin(), sums.end(), Value{1}, std::multiplies<>())};
}

}  // namespace

TEST_SUITE_BEGIN("search");

TEST_CASE("the partition search finds the best of all partitions, for each goal") {
  Random random(1);
  for (int trial = 0; trial < 45; ++trial) {
    const Size n = 2 + trial % 3, m = n + random.below(12 - 2 * n);
    std::vector<Value> row = random.values(m, trial % 2 ? 4 : 1000);
    for (Value& value : row) ++value;
    const Matrix matrix = for_like_agents(n, row);
    const Problem problem(matrix.dense());
    const Choices choices(problem);
    auto sums_of = [&](const auto& owner) {
      std::vector<Value> sums(n, 0);
      for (Size j = 0; j < m; ++j) sums[owner[j]] += row[j];
      return sums;
    };
    for (Goal goal : {Goal::nash, Goal::maximin, Goal::leximin}) {
      std::vector<Value> best;
      for_each_tuple(m, n, [&](const std::vector<Value>& owner) {
        best = std::max(best, merit_of(goal, sums_of(owner)));
      });
      const Aim aim{.goal = goal};
      REQUIRE(is_partitioning(choices, aim));
      Budget budget;
      const Outcome found = search(choices, aim, std::nullopt, budget);
      REQUIRE((found.is_finished && found.best));
      CHECK(merit_of(goal, sums_of(choices.to_owners(*found.best))) == best);
    }
  }
}

TEST_CASE("a partition search that runs out of steps does not say that it finished") {
  std::vector<Value> values = Random(2).values(24, 1'000'000'000);
  std::ranges::sort(values, std::greater<>());
  Budget budget{.most_steps = 10};
  CHECK(!search_partitions(values, 5, {.goal = Goal::nash}, {}, budget).is_finished);
}

TEST_SUITE_END();
}  // namespace fairpar::test
