#include "network/stages.hpp"
#include "optimum/best_assignment.hpp"
#include "optimum/few_values.hpp"
#include "plain_solver.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("network");

namespace {

// Each pair in turn is taken with a chance of 1 in `odds`.
struct RandomPairs {
  std::vector<Size> starts{0};
  std::vector<Index> items;

  RandomPairs(Random& random, Size n, Size m, Value odds, Pattern barred = {}) {
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j < m; ++j) {
        if (random.below(odds) == 0 && !barred.contains(i, j)) items.push_back(j);
      }
      starts.push_back(std::ssize(items));
    }
  }
  Pattern view() const { return {starts.data(), items.data()}; }
};

// The members by their remainders modulo 2, then 4, then 8. Some of those sets are left out.
LaminarFamily random_family(Random& random, Size count, Size scale) {
  LaminarFamily family;
  if (random.below(3) == 0) return family;
  for (Index modulus = 2; modulus <= 8; modulus *= 2) {
    for (Index rest = 0; rest < std::min<Size>(modulus, count); ++rest) {
      if (random.below(2) == 0) continue;
      std::vector<Index> members;
      for (Index x = rest; x < count; x += modulus) members.push_back(x);
      const Size least = random.below(16) == 0;
      REQUIRE(family.add(members, least, 1 + random.below(1 + scale / modulus)));
    }
  }
  return family;
}

// The whole network, with every pair and every set, built apart from the real one.
class WholeNetwork {
 public:
  WholeNetwork(const Problem& problem, const SetFamilies& families, const Caps& caps,
               std::span<const Objective> stages)
      : unit_(caps.unit) {
    const Size n = problem.n_agents(), m = problem.n_items();
    const Index source = solver.add_node(), sink = solver.add_node();
    solver.add_arc(sink, source, 0, n * m * unit_);
    const auto above_agent = add_sets(families.of_agents, n, source, true);
    const auto above_item = add_sets(families.of_items, m, sink, false);
    std::vector<std::vector<Index>> tails, heads;
    for (Index i = 0; i < n; ++i) {
      const Index node = add_below(above_agent[i], problem.min_load(i), problem.capacity(i), true);
      tails.push_back(add_sets(families.items_within_agent, m, node, true));
    }
    for (Index j = 0; j < m; ++j) {
      const Index node = add_below(above_item[j], problem.min_copies(j), problem.copies(j), false);
      heads.push_back(add_sets(families.agents_within_item, n, node, false));
    }
    for (Index i = 0; i < n; ++i) {
      for (Index j = 0; j < m; ++j) {
        Wide gain = 0;
        for (const Objective& x : stages)
          gain = gain * (1 << 28) + x.gain(i, j, problem.values().at(i, j));
        const Size least = problem.forces(i, j) * unit_,
                   most = problem.allows(i, j) * caps.of(i, j);
        pair_arcs.push_back(
            solver.add_arc(tails[i][j], heads[j][i], least, std::max(least, most), -gain));
      }
    }
  }

  PlainSolver solver;
  std::vector<Size> pair_arcs;

 private:
  Index add_below(Index parent, Size least, Size most, bool flows_down) {
    const Index node = solver.add_node();
    solver.add_arc(flows_down ? parent : node, flows_down ? node : parent, least * unit_,
                   most * unit_);
    return node;
  }

  // Returns the lowest node above each member.
  std::vector<Index> add_sets(const LaminarFamily& family, Size count, Index top, bool flows_down) {
    std::vector<Index> lowest(count, top);
    for (const LaminarFamily::Set& set : family.sets) {
      const Index node = add_below(lowest[set.members[0]], set.least, set.most, flows_down);
      for (Index member : set.members) lowest[member] = node;
    }
    return lowest;
  }

  Size unit_;
};

// From the flow on each pair alone, row by row.
void check_limits(const AssignmentNetwork& network, std::span<const Size> flows) {
  const Problem& problem = network.problem();
  auto check = [&](std::span<const Index> agents, std::span<const Index> items, Size least,
                   Size most) {
    Size sum = 0;
    for (Index i : agents) {
      for (Index j : items) sum += flows[i * network.m + j];
    }
    CHECK((least * network.unit() <= sum && sum <= most * network.unit()));
  };
  const SetFamilies& families = network.families();
  const std::vector<Index> agents = in_order(network.n), items = in_order(network.m);
  for (const auto& set : families.of_agents.sets) check(set.members, items, set.least, set.most);
  for (const auto& set : families.of_items.sets) check(agents, set.members, set.least, set.most);
  for (const Index& i : agents) {
    check({&i, 1}, items, problem.min_load(i), problem.capacity(i));
    for (const auto& x : families.items_within_agent.sets)
      check({&i, 1}, x.members, x.least, x.most);
  }
  for (const Index& j : items) {
    check(agents, {&j, 1}, problem.min_copies(j), problem.copies(j));
    for (const auto& x : families.agents_within_item.sets)
      check(x.members, {&j, 1}, x.least, x.most);
  }
}

// A problem, with the arrays behind it.
struct RandomProblem {
  Random random;
  Size n, m;
  std::vector<Size> capacities, copies, min_loads, min_copies;
  RandomPairs conflicts, forced;
  Matrix matrix;

  RandomProblem(unsigned seed, Size most_agents, Size most_items, Value n_values, Value step = 1)
      : random(seed),
        n(2 + random.below(most_agents)),
        m(2 + random.below(most_items)),
        capacities(counts(n, seed % 3 ? 5 : 1)),
        copies(counts(m, seed % 3 ? 5 : 1)),
        min_loads(n, seed % 7 == 0),
        min_copies(m, seed % 11 == 0),
        conflicts(random, n, m, seed % 4 ? 20 : 2),
        forced(random, std::min<Size>(n, 1), m, seed % 5 ? 1 << 30 : m, conflicts.view()),
        matrix(n, m, cells(seed, n_values, step)) {
    forced.items.resize(std::min<std::size_t>(forced.items.size(), 1));
    forced.starts.assign(n + 1, std::ssize(forced.items));
    forced.starts[0] = 0;
  }

  std::vector<Size> counts(Size size, Value most) {
    std::vector<Size> drawn = random.values(size, most);
    for (Size& count : drawn) ++count;
    return drawn;
  }

  // Some have items that all prefer, some are mostly 0, and some have chores.
  std::vector<Value> cells(unsigned seed, Value n_values, Value step) {
    std::vector<Value> drawn = random.values(n * m, n_values), common = random.values(m, n_values);
    for (Size k = 0; k < n * m; ++k) {
      if (seed / 2 % 4 == 1) drawn[k] = std::min(drawn[k], common[k % m]);
      if (seed / 2 % 4 == 2 && random.below(m) > 2) drawn[k] = 0;
      drawn[k] = (drawn[k] - (seed % 13 < 3 ? n_values / 2 : 0)) * step;
    }
    return drawn;
  }

  Problem problem(bool is_sparse) const {
    Values values = is_sparse ? matrix.sparse() : matrix.dense();
    const auto [lowest, highest] = std::ranges::minmax(matrix.cells);
    values.largest = std::max(highest, -lowest);
    values.has_negatives = lowest < 0;
    return Problem(values, {Conflicts(conflicts.view()), Copies(copies), Capacities(capacities),
                            Minimums(min_loads), Minimums(min_copies), Forced(forced.view())});
  }
};

// The aims of even_optimum.hpp, after the total.
std::array<Value, 4> aims_of(const Problem& problem, const HolderLists& assignment) {
  Value squares = 0;
  std::vector<char> has_valued(problem.n_agents() + problem.n_items(), false);
  for (Size load : bundle_sizes(problem, assignment.view())) squares += load * load;
  for (Index j = 0; j < problem.n_items(); ++j) {
    const auto holders = assignment.view().of(j);
    squares += holders.size() * holders.size();
    for (Index i : holders) {
      if (problem.values().at(i, j) > 0) has_valued[i] = has_valued[problem.n_agents() + j] = true;
    }
  }
  const auto first_item = has_valued.begin() + problem.n_agents();
  return {Value(total_value(problem, assignment.view())), squares,
          std::count(first_item, has_valued.end(), true),
          std::count(has_valued.begin(), first_item, true)};
}

}  // namespace

TEST_CASE("a laminar family takes nested sets, and refuses those that overlap") {
  LaminarFamily family;
  auto add = [&](std::vector<Index> members) { return family.add(members, 0, 1); };
  CHECK((add({0, 1, 2}) && add({4}) && add({1, 2})));
  CHECK(!(add({2, 3}) || add({0, 1}) || add({0, 1, 2, 4})));
  CHECK(family.sets.size() == 3);
  CHECK((family.innermost(2) == 2 && family.sets[2].parent == 0 && family.innermost(3) == kNone));
}

TEST_CASE("stages under sets on both sides, and capacities on pairs, agree with a plain solver") {
  int n_feasible = 0;
  for (unsigned seed = 0; seed < 240; ++seed) {
    CAPTURE(seed);
    RandomProblem given(seed, 12, 24, seed % 3 == 1 ? 4 : 1000);
    Random& random = given.random;
    const Problem problem = given.problem(seed % 2);
    const Size n = given.n, m = given.m;
    SetFamilies families;
    if (seed % 6 != 5) {
      families = {random_family(random, n, 6 * n), random_family(random, m, 6 * m),
                  random_family(random, m, 4), random_family(random, n, 4)};
    }
    const RandomPairs capped(random, n, m, 3), old(random, n, m, 5, given.conflicts.view());
    const std::vector<Size> own_caps = random.values(std::ssize(capped.items), 4);
    const Caps caps = seed % 4 == 3 ? Caps{3, 2, capped.view(), own_caps.data()} : Caps{};
    std::array<bool, 16> first_tier, second_tier;
    for (Index i = 0; i < 16; ++i) second_tier[i] = !(first_tier[i] = random.below(2));
    std::vector<Objective> stages{
        {1, first_tier}, {3, second_tier, 200, old.view()}, {0, {}, 1, old.view()}};
    std::ranges::rotate(stages, stages.begin() + random.below(3));
    if (random.below(3) == 0) stages[random.below(3)] = {};

    WholeNetwork whole(problem, families, caps, stages);
    const bool is_feasible = whole.solver.solve();
    AssignmentNetwork network(problem, families, caps);
    network.list_forced();
    for (Index i = 0; i < n; ++i) {
      for (Index j : old.view().row(i)) {
        if (!problem.forces(i, j)) network.list(i, j, problem.values().at(i, j));
      }
    }
    REQUIRE(ColumnGeneration(network).meet_lower_limits() == is_feasible);
    if (!is_feasible) continue;
    ++n_feasible;
    for (const Objective& stage : stages) {
      ColumnGeneration solver(network);
      solver.takes_shortcuts = random.below(2);
      solver.maximise(stage);
      network.freeze({stage, network.prices});
    }

    std::vector<Size> flows(n * m, 0);
    for (const AssignmentNetwork::Pair& pair : network.pairs) {
      const Size flow = flows[pair.agent * m + pair.item] += pair.amount;
      CHECK(problem.allows(pair.agent, pair.item));
      CHECK((problem.forces(pair.agent, pair.item) ? flow == caps.unit
                                                   : flow <= caps.of(pair.agent, pair.item)));
    }
    check_limits(network, flows);
    for (const Objective& stage : stages) {
      Value lead = 0;
      for (Size k = 0; k < n * m; ++k) {
        const Value gain = stage.gain(k / m, k % m, problem.values().at(k / m, k % m));
        lead += gain * (flows[k] - whole.solver.flow(whole.pair_arcs[k]));
      }
      CHECK(lead == 0);
    }
  }
  CHECK(n_feasible > 120);
}

TEST_CASE("the route for few values proves its total, and breaks ties as the general one does") {
  int n_solved = 0, n_even = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    const RandomProblem given(seed, seed % 5 ? 30 : 150, 150, 2 + seed % 9,
                              std::array{1, 8, 30}[seed / 3 % 3]);
    const Problem problem = given.problem(seed % 2);
    const BestAssignment general = start_of_lottery(problem);
    if (!general.is_feasible()) continue;
    const Size most = std::ssize(general.assignment.holders),
               least = seed % 17 < 4 ? seed % most : most;
    const auto few = few_values_optimum(problem, least, least == most);
    if (!few) continue;
    ++n_solved;

    const AssignmentNetwork& network = few->network;
    std::vector<Size> flows(given.n * given.m, 0);
    for (const AssignmentNetwork::Pair& pair : network.pairs)
      flows[pair.agent * given.m + pair.item] += pair.amount;
    check_limits(network, flows);
    CHECK(std::ssize(network.pairs) >= least);
    const AssignmentNetwork::Stage proof{{}, network.prices};
    Size faults = 0;
    for (Size k = 0; k < std::ssize(flows); ++k) {
      const Index i = k / given.m, j = k % given.m;
      const Wide surplus = proof.surplus(network.unlisted(i, j, problem.values().at(i, j)));
      faults += problem.is_free(i, j) ? flows[k] > 1 || (flows[k] ? surplus < 0 : surplus > 0)
                                      : flows[k] != problem.forces(i, j);
    }
    for (const AssignmentNetwork::Link& limit : network.limits) {
      const Wide surplus = network.prices[limit.head] - network.prices[limit.tail];
      faults += (surplus > 0 && limit.amount != limit.most) ||
                (surplus < 0 && limit.amount != limit.least);
    }
    CHECK(faults == 0);
    if (least < most) continue;
    const auto aims = aims_of(problem, network.assignment()),
               best = aims_of(problem, general.assignment);
    CHECK((aims[0] == best[0] && aims[1] == best[1]));
    if (few->is_even) CHECK(aims == best);
    n_even += few->is_even;
  }
  CHECK((n_solved > 200 && n_even > 75));
}

TEST_SUITE_END();
}  // namespace fairpar::test
