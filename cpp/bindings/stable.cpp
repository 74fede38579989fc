#include "bindings/common.hpp"
#include "checks/blocking_pairs.hpp"
#include "methods/stable/deferred_acceptance.hpp"

namespace fairpar::bindings {

void bind_stable(py::module_& module) {
  module.def(
      "deferred_acceptance",
      [](const BoundProblem& problem, const BoundProblem& item_values,
         const Input<Index>& supervisor_of, const Input<Size>& totals, bool agents_propose,
         const Input<std::uint64_t>& agent_tickets, const Input<std::uint64_t>& item_tickets) {
        const TwoSides sides(problem, item_values.values(), view(supervisor_of), view(totals));
        const Tickets tickets{agent_tickets.data(), item_tickets.data()};
        const MarketSide side = agents_propose ? MarketSide::agents : MarketSide::items;
        return released([&] { return deferred_acceptance(sides, side, tickets); });
      });
  py::class_<BlockingPairs>(module, "BlockingPairs")
      .def_readonly("count", &BlockingPairs::count)
      .def_readonly("agent", &BlockingPairs::agent)
      .def_readonly("item", &BlockingPairs::item);
  module.def("find_blocking_pairs", [](const Division& division, const BoundProblem& item_values,
                                       const Input<Index>& supervisor_of,
                                       const Input<Size>& totals) {
    const TwoSides sides(division.problem, item_values.values(), view(supervisor_of), view(totals));
    return released([&] { return find_blocking_pairs(sides, division.holdings); });
  });
}

}  // namespace fairpar::bindings
