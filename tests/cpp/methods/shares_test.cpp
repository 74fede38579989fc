// Shares, chores and the exact search, against brute force and the definition of EF1.
#include "checks/verify.hpp"
#include "methods/market/market.hpp"
#include "methods/search/searches.hpp"
#include "methods/turns/round_robin.hpp"
#include "model/signed_grid.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("methods");

namespace {

bool is_ef1(const Matrix& matrix, const Shares& shares, const Owners& owner) {
  for (Size i = 0; i < matrix.n; ++i) {
    std::vector<Value> sum(matrix.n, 0), best(matrix.n, 0);
    Value worst_chore = 0;
    for (Size j = 0; j < matrix.m; ++j) {
      if (owner[j] == kNone) continue;
      sum[owner[j]] += matrix.at(i, j);
      best[owner[j]] = std::max(best[owner[j]], matrix.at(i, j));
      if (owner[j] == i) worst_chore = std::min(worst_chore, matrix.at(i, j));
    }
    for (Size k = 0; k < matrix.n; ++k) {
      if (sum[i] * shares.of(k) < (sum[k] - best[k]) * shares.of(i) &&
          (sum[i] - worst_chore) * shares.of(k) < sum[k] * shares.of(i)) {
        return false;
      }
    }
  }
  return true;
}

Value least_utility(const Matrix& matrix, const Owners& owner) {
  std::vector<Value> utility(matrix.n, 0);
  for (Size j = 0; j < matrix.m; ++j) {
    if (owner[j] != kNone) utility[owner[j]] += matrix.at(owner[j], j);
  }
  return std::ranges::min(utility);
}

// Counts through all the complete allocations; false after the last.
bool advance(Owners& owner, Size n_agents) {
  for (Index& holder : owner) {
    holder = (holder + 1) % n_agents;
    if (holder != 0) return true;
  }
  return false;
}

Matrix with_chores(Size n, Size m, unsigned seed) {
  std::vector<Value> cells = random_matrix(n, m, seed).cells;
  const Value shift = 1 + std::ranges::max(cells) / (seed % 4 == 0 ? 1 : 2);
  for (Value& cell : cells) cell = cell == 0 ? 0 : cell - shift;
  return {n, m, cells};
}

Problem signed_problem(Values values) {
  fit_signed_grid(values);
  return Problem(values);
}

}  // namespace

TEST_CASE("round robin and the market are EF1 under shares") {
  on_each_thread_count([] {
    for (unsigned seed = 0; seed < 12; ++seed) {
      const Matrix matrix = random_matrix(2 + 4 * seed, 5 + 60 * seed, seed);
      std::vector<Value> weights = Random(seed).values(matrix.n, 4);
      for (Value& weight : weights) ++weight;
      const Problem problem(matrix.dense(), {.shares = Shares(weights)});
      for (const Owners& owner :
           {round_robin(problem, in_order(matrix.n)), market(problem).owner}) {
        CHECK(is_ef1(matrix, problem.shares(), owner));
        CHECK(verify(problem, {owner.data()}).ef1 == kNone);
      }
    }
  });
}

TEST_CASE("double round robin is EF1, and the same on dense and sparse values") {
  on_each_thread_count([] {
    for (unsigned seed = 0; seed < 16; ++seed) {
      const Matrix matrix = with_chores(2 + 4 * seed, 5 + 90 * seed, seed);
      const Problem problem = signed_problem(matrix.dense());
      Owners owner = round_robin(problem, in_order(matrix.n));
      CHECK(std::ranges::count(owner, kNone) == 0);
      CHECK(is_ef1(matrix, {}, owner));
      CHECK(owner == round_robin(signed_problem(matrix.sparse()), in_order(matrix.n)));
      owner[0] = owner[1] = owner[2] = 0;
      CHECK((verify(problem, {owner.data()}).ef1 == kNone) == is_ef1(matrix, {}, owner));
    }
  });
}

TEST_CASE("leximin is the best for the worst off, and fairest is EF1") {
  on_each_thread_count([] {
    for (unsigned seed = 0; seed < 24; ++seed) {
      const Matrix matrix = seed < 12 ? random_matrix(3, 7, seed) : with_chores(3, 7, seed);
      const Problem problem = seed < 12 ? Problem(matrix.dense()) : signed_problem(matrix.dense());
      Owners each(matrix.m, 0);
      Value best = least_utility(matrix, each);
      while (advance(each, matrix.n)) best = std::max(best, least_utility(matrix, each));
      Budget budget;
      CHECK(least_utility(matrix, leximin(problem, matrix.n, budget).owner) == best);
      CHECK(is_ef1(matrix, {}, fairest(problem, {}, budget).owner));
    }
  });
}

TEST_SUITE_END();
}  // namespace fairpar::test
