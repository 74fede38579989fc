// The flow engine alone, on graphs that have nothing to do with agents and items.
#include "graph/min_cost_flow.hpp"

#include <array>

#include "support.hpp"

namespace fairpar::test {
namespace {

using graph::Arc;

// Arcs of any sign. Those on one ring carry a unit that some of them may not give up.
std::vector<Arc> random_circulation(Index nodes, Size count, Value largest, Random& random) {
  std::vector<Arc> arcs;
  auto add = [&](Index tail, Index head, Index flow) {
    arcs.push_back({.tail = tail,
                    .head = head,
                    .lower = Index(flow * random.below(2)),
                    .upper = Index(1 + random.below(4)),
                    .flow = flow,
                    .cost = random.below(2 * largest) - largest,
                    .slope = random.below(4) == 0 ? random.below(largest / 4 + 1) : 0});
  };
  for (Index node = 0; node < nodes; ++node) add(node, (node + 1) % nodes, 1);
  for (Size k = 0; k < count; ++k) {
    const Index tail = random.below(nodes);
    add(tail, (tail + 1 + random.below(nodes - 1)) % nodes, 0);
  }
  return arcs;
}

bool is_circulation(Size nodes, std::span<const Arc> arcs) {
  std::vector<Size> excess(nodes, 0);
  for (const Arc& arc : arcs) {
    if (arc.flow < arc.lower || arc.flow > arc.upper) return false;
    excess[arc.head] += arc.flow;
    excess[arc.tail] -= arc.flow;
  }
  return std::ranges::count(excess, 0) == nodes;
}

// Whether no arc would gain by a unit more or less. By duality, the circulation is then optimal.
bool prices_prove(std::span<const Arc> arcs, const graph::Prices& prices) {
  return prices.shift == 0 && std::ranges::all_of(arcs, [&](const Arc& arc) {
           const Wide next = Wide{arc.cost} + arc.slope * arc.flow + prices.of_node[arc.tail] -
                             prices.of_node[arc.head];
           return (arc.flow == arc.upper || next >= 0) &&
                  (arc.flow == arc.lower || next - arc.slope <= 0);
         });
}

Wide cost_of(std::span<const Arc> arcs) {
  Wide cost = 0;
  for (const Arc& arc : arcs) {
    for (Index unit = 0; unit < arc.flow; ++unit) cost += arc.cost + Wide{arc.slope} * unit;
  }
  return cost;
}

Size no_more_arcs(const graph::FlowNetwork&, const graph::Prices&, Wide, std::vector<Arc>&) {
  return 0;
}

}  // namespace

TEST_SUITE_BEGIN("graph");

TEST_CASE("a circulation comes with prices that prove it cheapest, for costs of any size") {
  Random random(1);
  for (int trial = 0; trial < 120; ++trial) {
    const Index nodes = 2 + trial % 40;
    const Value largest = std::array<Value, 3>{3, 1000, Value{1} << 60}[trial % 3];
    std::vector<Arc> arcs = random_circulation(nodes, 5 * nodes, largest, random);
    const graph::Prices prices = graph::min_cost_flow(nodes, arcs, largest, no_more_arcs);
    CHECK(is_circulation(nodes, arcs));
    CHECK(prices_prove(arcs, prices));
  }
}

TEST_CASE("arcs that only pricing knows give the same cost as if they were listed") {
  Random random(2);
  for (Index nodes : {3, 9, 30, 60}) {
    const Value largest = 1000;
    const std::vector<Arc> ring = random_circulation(nodes, 0, largest, random);
    std::vector<Arc> hidden;
    for (Index tail = 0; tail < nodes; ++tail) {
      for (Index step = 2; step < nodes; ++step) {
        const Value cost = random.below(largest) - largest / 10;
        hidden.push_back(
            {.tail = tail, .head = (tail + step) % nodes, .optional = true, .cost = cost});
      }
    }
    std::vector<Arc> listed = ring;
    for (Arc arc : hidden) listed.emplace_back(arc).optional = false;
    graph::min_cost_flow(nodes, listed, largest, no_more_arcs);

    auto pricing = [&](const graph::FlowNetwork&, const graph::Prices& prices, Wide tolerance,
                       std::vector<Arc>& arcs) {
      std::vector<char> is_known(nodes * nodes, false);
      for (const Arc& arc : arcs) is_known[arc.tail * nodes + arc.head] = true;
      const Size before = std::ssize(arcs);
      std::ranges::copy_if(hidden, std::back_inserter(arcs), [&](const Arc& arc) {
        return !is_known[arc.tail * nodes + arc.head] &&
               prices.reduced_cost(arc.tail, arc.head, arc.cost) < -tolerance;
      });
      return std::ssize(arcs) - before;
    };
    std::vector<Arc> priced = ring;
    std::vector<double> shares;
    graph::min_cost_flow(nodes, priced, largest, pricing, [&](double x) { shares.push_back(x); });
    CHECK(is_circulation(nodes, priced));
    CHECK(Value(cost_of(priced)) == Value(cost_of(listed)));
    CHECK(std::ranges::all_of(shares, [](double share) { return 0 <= share && share <= 1; }));
  }
}

TEST_SUITE_END();
}  // namespace fairpar::test
