#include <pybind11/functional.h>

#include "bindings/common.hpp"
#include "network/stages.hpp"
#include "optimum/grouped_optimum.hpp"
#include "optimum/menu_search.hpp"
#include "optimum/seat_prices.hpp"

namespace fairpar::bindings {
namespace {

using Stage = std::tuple<Value, Optional<bool>, Value>;                       // as in Objective
using GivenFamily = std::vector<std::tuple<std::vector<Index>, Size, Size>>;  // as in LaminarFamily

std::vector<Objective> to_objectives(const std::vector<Stage>& given, Pattern with_bonus) {
  std::vector<Objective> stages;
  for (const auto& [weight, counted, bonus] : given)
    stages.push_back({weight, view(counted), bonus, with_bonus});
  return stages;
}

// Nothing, if the sets of a family overlap.
std::optional<SetFamilies> to_families(const std::vector<GivenFamily>& given) {
  LaminarFamily four[4];
  for (int k = 0; k < 4; ++k) {
    for (const auto& [members, least, most] : given.at(k)) {
      if (!four[k].add(members, least, most)) return std::nullopt;
    }
  }
  return SetFamilies{four[0], four[1], four[2], four[3]};
}

// Nothing, if the time runs out.
template <class Solve>
std::optional<BestAssignment> within(double seconds, const Solve& solve) {
  return released([&] {
    std::optional<BestAssignment> found;
    pram::finishes_by(pram::Deadline::in(seconds), [&] { found = solve(); });
    return found;
  });
}

}  // namespace

void bind_optimum(py::module_& module) {
  py::class_<HolderLists>(module, "HolderLists")
      .def_property_readonly("starts", array_field(&HolderLists::starts))
      .def_property_readonly("holders", array_field(&HolderLists::holders));
  py::class_<Shortage>(module, "Shortage")
      .def_readonly("of_agents", &Shortage::of_agents)
      .def_readonly("members", &Shortage::members)
      .def_readonly("partners", &Shortage::partners)
      .def_readonly("needed", &Shortage::needed)
      .def_readonly("possible", &Shortage::possible);
  py::class_<Feasible>(module, "Feasible")
      .def_readonly("assignment", &Feasible::assignment)
      .def_readonly("shortage", &Feasible::shortage);
  py::class_<BestAssignment, Feasible>(module, "BestAssignment")
      .def_readonly("is_short", &BestAssignment::is_short);

  py::native_enum<OptimumRoute>(module, "OptimumRoute", "enum.Enum")
      .value("flow", OptimumRoute::flow)
      .value("grouped_flow", OptimumRoute::grouped_flow)
      .value("search", OptimumRoute::search)
      .finalize();

  module.def("route_for", [](const BoundProblem& problem) { return route_for(problem); });
  module.def("fullest_assignment", [](const BoundProblem& problem) {
    return released([&] { return make_feasible(problem, {}, /*fill=*/true); });
  });
  module.def("best_assignment", [](const BoundProblem& problem, Size wanted, const Division* start,
                                   const graph::FlowProgress& progress, double seconds) {
    const Holdings from = start ? start->holdings : Holdings{};
    return within(seconds, [&] { return best_assignment(problem, wanted, from, progress); });
  });
  module.def("start_of_lottery", [](const BoundProblem& problem) {
    return released([&] { return start_of_lottery(problem); });
  });
  module.def(
      "best_with_bonus", [](const BoundProblem& problem, Value bonus, const Input<Size>& starts,
                            const Input<Index>& items, double seconds) {
        const Values values = problem.values().rewarding({starts.data(), items.data()}, bonus);
        const Problem rewarding(values, problem.limits());
        return within(seconds, [&] { return best_assignment(rewarding, kMaxValue); });
      });
  module.def("best_in_stages", [](const Division& start, const std::vector<Stage>& given,
                                  const Input<Size>& starts, const Input<Index>& items) {
    const std::vector<Objective> stages = to_objectives(given, {starts.data(), items.data()});
    return released([&] { return best_in_stages(start.problem, start.holdings, stages); });
  });
  py::class_<SetFamilies>(module, "SetFamilies");
  module.def("laminar_families", &to_families);
  module.def(
      "best_under_sets", [](const BoundProblem& problem, const SetFamilies& sets, Size wanted,
                            const std::vector<Stage>& given, const Input<Size>& starts,
                            const Input<Index>& items, double seconds) {
        const std::vector<Objective> stages = to_objectives(given, {starts.data(), items.data()});
        return within(seconds, [&] { return best_under_sets(problem, sets, wanted, stages); });
      });
  module.def("meet_lower_limits", [](const BoundProblem& problem, const HolderLists& start) {
    return released([&] { return meet_lower_limits(problem, start.view()); });
  });
  module.def("as_found", [](const Division& feasible) {
    return released([&] { return meet_lower_limits(feasible.problem, feasible.holdings); });
  });
  module.def("bound_by_prices", [](const BoundProblem& problem, double seconds) {
    return released([&] { return price_seats(problem, pram::Deadline::in(seconds)).bound; });
  });
  module.def("total_value", [](const BoundProblem& problem, const HolderLists& assignment) {
    return released([&] { return total_value(problem, assignment.view()); });
  });
}

}  // namespace fairpar::bindings
