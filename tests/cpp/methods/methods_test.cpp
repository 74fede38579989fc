#include "checks/paid_envy.hpp"
#include "checks/pareto.hpp"
#include "checks/verify.hpp"
#include "methods/assignment/iterated_matching.hpp"
#include "methods/assignment/max_welfare.hpp"
#include "methods/assignment/picking.hpp"
#include "methods/few_agents/adjusted_winner.hpp"
#include "methods/few_agents/cut_and_choose.hpp"
#include "methods/few_agents/three_agents.hpp"
#include "methods/lottery/eating.hpp"
#include "methods/lottery/spread.hpp"
#include "methods/market/market.hpp"
#include "methods/restricted/restricted.hpp"
#include "methods/restricted/restricted_matching.hpp"
#include "methods/turns/identical.hpp"
#include "methods/turns/round_robin.hpp"
#include "methods/unwanted.hpp"
#include "payments/paper_routes.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("methods");

namespace {

// Calls body(matrix, problem) on dense and sparse views, on several thread counts.
template <class Body>
void for_each_instance(std::initializer_list<std::pair<Size, Size>> shapes, Body&& body) {
  for (auto [n, m] : shapes) {
    for (unsigned seed = 0; seed < (n * m < 500 ? 60u : 4u); ++seed) {
      CAPTURE(seed);
      pram::set_thread_count(1 + seed * seed % 5);
      const Matrix matrix = random_matrix(n, m, seed);
      body(matrix, Problem(matrix.dense()));
      body(matrix, Problem(matrix.sparse()));
    }
  }
}

Index first_envious(const std::vector<Value>& envy) {
  const auto found = std::ranges::find_if(envy, [](Value amount) { return amount > 0; });
  return found == envy.end() ? kNone : found - envy.begin();
}

Owners plain_round_robin(const Matrix& matrix) {
  Owners owner(matrix.m, kNone);
  for (Size turn = 0, passes = 0; passes < matrix.n; ++turn) {
    const Value* row = matrix.cells.data() + turn % matrix.n * matrix.m;
    Size pick = kNone;
    for (Size j = 0, best = 0; j < matrix.m; ++j) {
      if (row[j] <= best || owner[j] != kNone) continue;
      best = row[j];
      pick = j;
    }
    passes = pick == kNone ? passes + 1 : 0;
    if (pick != kNone) owner[pick] = turn % matrix.n;
  }
  return owner;
}

}  // namespace

TEST_CASE("verify matches the definitions") {
  for_each_instance(
      {{1, 0}, {3, 7}, {2, 50001}, {9, 9001}, {150, 601}, {300, 70}},
      [](const Matrix& matrix, const Problem& problem) {
        const auto drawn = Random(matrix.m).values(matrix.m, matrix.n + 1);
        Owners arbitrary;
        for (Value k : drawn) arbitrary.push_back(k - 1);
        for (const Owners& owner : {arbitrary, round_robin(problem, in_order(matrix.n))}) {
          const Verdict verdict = verify(problem, {owner.data()});
          CHECK(verdict.ef1 == first_envious(matrix.envy({owner.data()}, true)));
          CHECK(verdict.efx == first_envious(matrix.envy({owner.data()}, false)));
        }
      });
}

TEST_CASE("round robin makes the plain picks") {
  for_each_instance({{4, 9}, {2, 150}, {20, 3001}, {400, 300}},
                    [](const Matrix& matrix, const Problem& problem) {
                      Owners owner = round_robin(problem, in_order(matrix.n));
                      CHECK(owner == plain_round_robin(matrix));
                      deal_unallocated(problem, owner);
                      CHECK(std::ranges::count(owner, kNone) == 0);
                    });
}

TEST_CASE("the methods for few agents are EF1") {
  for_each_instance({{2, 0}, {2, 11}, {2, 70001}},
                    [](const Matrix& matrix, const Problem& problem) {
                      CHECK(matrix.is_ef1(cut_and_choose(problem).owner));
                      const Owners owner = adjusted_winner_by_selection(problem);
                      CHECK(matrix.is_ef1(owner));
                      CHECK(owner == adjusted_winner_by_sort(problem));
                      CHECK(check_pareto(problem, owner).exchange.empty());
                    });
  for_each_instance({{3, 2}, {3, 14}, {3, 30001}},
                    [](const Matrix& matrix, const Problem& problem) {
                      CHECK(matrix.is_ef1(three_agents(problem).owner));
                    });
}

TEST_CASE("identical and restricted values") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const auto bucket = random.values(8, 2);
    std::vector<Value> same, masked;
    for (Size k = 0; k < 3 * 8; ++k) {
      same.push_back(bucket[k % 8] ? 2 : 5);
      masked.push_back(k < 8 || random.below(2) ? same.back() : 0);
    }
    const Matrix equal(3, 8, same), matrix(3, 8, masked);
    CHECK(!first_disagreement(Problem(equal.dense())));
    CHECK(identical(Problem(equal.dense()), in_order(3)) == plain_round_robin(equal));
    const Problem sparse(matrix.sparse());
    CHECK(matrix.is_ef1(restricted(sparse, inherent_values(sparse).of_item)));
    const std::vector<Index> buckets(bucket.begin(), bucket.end());
    CHECK(matrix.is_ef1(restricted_matching(Problem(matrix.dense()), buckets, {}).owner));
  }
}

TEST_CASE("iterated matching needs small payments, which the three routes agree on") {
  for_each_instance({{4, 7}, {5, 2}, {70, 200}}, [](const Matrix& matrix, const Problem& problem) {
    const Owners owner = iterated_matching(problem);
    CHECK(matrix.is_ef1(owner));
    const EnvyGraph graph(problem, {owner.data()});
    const auto amounts = least_payments(graph).amounts;
    const Value largest = std::ranges::max(matrix.cells);
    CHECK((amounts == payments_by_shortest_paths(graph, {})));
    if (largest < 3) CHECK((amounts == payments_by_rejection(graph, {})));
    std::vector<Value> below_largest;
    for (Wide amount : amounts) below_largest.push_back(static_cast<Value>(amount) - largest);
    CHECK(std::ranges::max(below_largest) <= 0);
    CHECK(
        !first_paid_envy(problem, {owner.data()}, below_largest, std::vector<Index>(matrix.n, 0)));
  });
}

TEST_CASE("the market is EF1, and no swap of two items helps both holders") {
  for_each_instance({{5, 12}, {7, 3}, {30, 200}}, [](const Matrix& matrix, const Problem& problem) {
    const MarketResult result = market(problem);
    REQUIRE(result.status == MarketResult::Status::checked);
    CHECK(matrix.is_ef1(result.owner));
    Size gainful = 0;
    for (Size at = 0; at < matrix.m * matrix.m; ++at) {
      const Size g = at / matrix.m, h = at % matrix.m, a = result.owner[g], b = result.owner[h];
      if (a == kNone || b == kNone) continue;
      gainful += matrix.at(a, h) * matrix.at(b, g) > matrix.at(a, g) * matrix.at(b, h);
    }
    CHECK(gainful == 0);
    CHECK(check_pareto(problem, max_welfare(problem)).exchange.empty());
  });
}

TEST_CASE("picking fills every seat, or keeps EF1") {
  for_each_instance({{4, 6}, {3, 45}, {90, 131}}, [](const Matrix& matrix, const Problem& problem) {
    const Size capacity = ceil_div(2 * matrix.m, matrix.n);
    const std::vector<Size> copies(matrix.m, 2), capacities(matrix.n, capacity);
    const Problem limited(problem.values(),
                          {.copies = Copies(copies), .capacities = Capacities(capacities)});
    const auto order = in_order(matrix.n);
    CHECK(std::ssize(picking(limited, order).assignment.holders) == 2 * matrix.m);
    const PickingResult fair = picking(limited, order, {.prefer_ef1 = true});
    const Holdings holdings = fair.assignment.view();
    CHECK(first_envious(matrix.envy(holdings, true)) == kNone);
    CHECK(verify(limited, holdings).ef1 == kNone);
  });
}

TEST_CASE("a lottery keeps its limits exactly, and so does a draw") {
  for_each_instance({{4, 6}, {90, 131}}, [](const Matrix& matrix, const Problem& problem) {
    constexpr Size kUnit = 3 << 20;
    const std::vector<Size> copies(matrix.m, 2);
    const Problem limited(problem.values(), {.copies = Copies(copies)});
    const BestAssignment best = best_assignment(limited, 2 * matrix.m);
    const Wide half = total_value(limited, best.assignment.view()) * kUnit / 2;
    for (std::optional<Wide> least_total : {std::optional(half), std::optional<Wide>()}) {
      const Chances chances =
          spread(limited, families_of(limited.limits().groups), best, {3, 2}, kUnit, least_total)
              .chances;
      CHECK(total_of(chances.amounts) == 2 * matrix.m * kUnit);
      CHECK(std::ranges::max(chances.amounts) <= 2 * kUnit / 3);
      CHECK(std::ssize(draw(chances, 1).holders) == 2 * matrix.m);
    }
    CHECK(first_envious(matrix.envy(draw(eating(problem, kUnit), 1).view(), true)) == kNone);
  });
}

TEST_SUITE_END();
}  // namespace fairpar::test
