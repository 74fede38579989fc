#include <map>

#include "plain_solver.hpp"
#include "program/dive.hpp"
#include "program/pair_pricing.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("program");

namespace {

// One item for each of n agents, with gains that often tie.
program::LinearProgram matching_program(Random& random, Index n) {
  program::LinearProgram linear{{}, std::vector(n * n, 0.0), std::vector(n * n, 1.0),
                                {}, std::vector(2 * n, 1.0), std::vector(2 * n, 1.0),
                                100};
  for (Index k = 0; k < n * n; ++k) linear.gains.push_back(random.below(5));
  for (Index r = 0; r < 2 * n; ++r) {
    for (Index k = 0; k < n; ++k) linear.rows.indices.push_back(r < n ? r * n + k : k * n + r - n);
    linear.rows.starts.push_back(std::ssize(linear.rows.indices));
  }
  linear.rows.entries.assign(2 * n * n, 1);
  return linear;
}

double best_matching_by_trial(const program::LinearProgram& linear, Index n) {
  std::vector<Index> items = first_indices(n);
  double best = 0;
  do {
    double total = 0;
    for (Index i = 0; i < n; ++i) total += linear.gains[i * n + items[i]];
    best = std::max(best, total);
  } while (std::ranges::next_permutation(items).found);
  return best;
}

// Member k is in the group k % count.
struct Remainders {
  std::vector<Size> starts{0};
  std::vector<Index> groups;

  Remainders(Index members, Index count) {
    for (Index k = 0; k < members; ++k) {
      groups.push_back(k % count);
      starts.push_back(k + 1);
    }
  }
  Pattern view() const { return {starts.data(), groups.data()}; }
};

}  // namespace

TEST_CASE("the relaxation of a matching reaches its optimum, and a dive makes that whole") {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Index n = 3 + seed % 4;
    const program::LinearProgram linear = matching_program(random, n);
    program::PrimalDual point{linear.lower, std::vector(2 * n, 0.0)};
    auto total = [&] {
      return std::inner_product(point.x.begin(), point.x.end(), linear.gains.begin(), 0.0);
    };
    const program::Effort effort{1e-4, 10'000};
    CHECK(solve_by_pdhg(linear, point, effort) <= 1e-4);
    CHECK(std::abs(total() - best_matching_by_trial(linear, n)) < 1e-2);
    dive(linear, point, n * n, {}, effort, {});
    for (double& x : point.x) x = std::round(x);
    for (Index r = 0; r < 2 * n; ++r) CHECK(linear.rows.times(r, point.x.data()) == 1);
    CHECK(total() == best_matching_by_trial(linear, n));
  }
}

TEST_CASE("sums by group and pricing agree with plain loops, on any threads") {
  constexpr Index n = 300, m = 120, kGroups = 3;
  Random random(1);
  std::vector<Value> data(n * m), weights(m);
  for (Value& value : data) value = random.below(1000);
  for (Value& weight : weights) weight = random.below(4);
  Values values{n, m, data.data()};
  values.largest = 1000;
  const Remainders classes(n, kGroups), items(m, m);
  const PairSums sums{{classes.view(), kGroups}, {items.view(), m, weights}};
  std::vector<Size> groups(kGroups * m);
  std::iota(groups.begin(), groups.end(), 0);
  std::vector<double> duals;
  for (Size g = 0; g < kGroups * m; ++g) duals.push_back(200.5 + random.below(300));

  std::vector<Index> agents, held;
  std::map<Size, Value> amounts;
  double gained = 0;
  Size gaining = 0;
  for (Index k = 0; k < n * m; ++k) {
    const Index i = k / m, j = k % m;
    const double reduced = data[k] - duals[i % kGroups * m + j] * weights[j];
    if (reduced < 0) continue;
    gained += reduced;
    ++gaining;
    agents.push_back(i);
    held.push_back(j);
    amounts[i % kGroups * m + j] += weights[j];
  }
  const std::vector<double> slopes(n, 1);
  const std::vector<Size> loads(n, m);
  const program::FamilyDuals family{sums, items.view(), groups, duals};
  std::vector<std::vector<std::pair<Index, Index>>> lists;
  for (int threads : {1, 3}) {
    const int before = pram::set_thread_count(threads);
    std::map<Size, Value> found;
    for (const GroupAmount& x : amounts_by_group(sums, agents, held)) found[x.group] = x.amount;
    const auto priced =
        program::price_pairs(Problem(values), {slopes, {}}, {&family, 1}, {{}, 0, 2, 2, loads});
    pram::set_thread_count(before);
    CHECK(found == amounts);
    CHECK(priced.above_floor == gaining);
    CHECK((gained <= priced.most_gained && priced.most_gained < gained + 1e-3));
    lists.emplace_back();
    for (std::size_t k = 0; k < priced.agents.size(); ++k) {
      lists.back().emplace_back(priced.agents[k], priced.items[k]);
    }
    std::ranges::sort(lists.back());
  }
  CHECK(lists[0] == lists[1]);
}

TEST_SUITE_END();
}  // namespace fairpar::test
