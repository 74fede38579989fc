#include "methods/assignment/max_welfare.hpp"
#include "payments/paper_routes.hpp"
#include "support.hpp"

namespace fairpar::test {
namespace {

bool keeps_rule(const std::vector<Value>& paid, const Rule& rule) {
  switch (rule.kind) {
    case Rule::kImplies:
      return paid[rule.i] <= rule.x || paid[rule.j] > rule.y;
    case Rule::kAtMost:
      return paid[rule.i] <= rule.x;
    case Rule::kAtLeast:
      return paid[rule.i] >= rule.x;
    case Rule::kNoMoreThan:
      return paid[rule.i] <= paid[rule.j];
    case Rule::kBudget:
      return std::reduce(paid.begin(), paid.end()) <= rule.x;
    case Rule::kCap:
      return std::ranges::max(paid) <= rule.x;
  }
  return false;
}

// Of all payments up to `most` that end envy and keep the rules, the first in dictionary order.
// That is the least, if a least exists.
std::vector<Wide> first_fair_payments(const Matrix& matrix, const Owners& owner,
                                      std::span<const Rule> rules, Value most) {
  std::vector<Value> worth(matrix.n * matrix.n, 0);
  for (Size i = 0; i < matrix.n; ++i) {
    for (Size j = 0; j < matrix.m; ++j) {
      if (owner[j] != kNone) worth[i * matrix.n + owner[j]] += matrix.at(i, j);
    }
  }
  std::vector<Wide> first;
  for_each_tuple(matrix.n, most + 1, [&](const std::vector<Value>& paid) {
    for (Size i = 0; i < matrix.n; ++i) {
      for (Size k = 0; k < matrix.n; ++k) {
        if (worth[i * matrix.n + k] + paid[k] > worth[i * matrix.n + i] + paid[i]) return;
      }
    }
    auto is_kept = [&](const Rule& rule) { return keeps_rule(paid, rule); };
    if (first.empty() && std::ranges::all_of(rules, is_kept))
      first.assign(paid.begin(), paid.end());
  });
  return first;
}

}  // namespace

TEST_SUITE_BEGIN("payments");

TEST_CASE("under every kind of rule, the payments are the least of all that are fair") {
  const Size n = 3, m = 4;
  const Value most = 16;  // a floor of 4, and a bundle of 12
  Random random(1);
  int solved = 0, breached = 0, cyclic = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Matrix matrix(n, m, random.values(n * m, 4));
    const Problem problem(trial % 2 ? matrix.dense() : matrix.sparse());
    Owners owner = max_welfare(problem);
    if (trial % 5 == 0) owner[0] = random.below(n);
    std::vector<Rule> rules;
    for (Value kind : random.values(trial % 4, Rule::kCap + 1)) {
      const Index i = random.below(n), j = (i + 1 + random.below(n - 1)) % n;
      const Value x = random.below(kind >= Rule::kBudget ? 12 : 5);
      rules.push_back({Rule::Kind(kind), i, j, x, random.below(4)});
    }
    const EnvyGraph graph(problem, {owner.data()});
    const Payments found = least_payments(graph, rules);
    CAPTURE(trial);
    CHECK((found.amounts == first_fair_payments(matrix, owner, rules, most)));
    CHECK((found.amounts == payments_by_rejection(graph, rules)));
    CHECK((found.amounts == payments_by_rejection(graph, rules, Algorithm::polylog)));
    ++(!found.amounts.empty() ? solved : found.breached == kNone ? cyclic : breached);
  }
  CHECK(std::min({solved, breached, cyclic}) >= 10);
}

TEST_SUITE_END();
}  // namespace fairpar::test
