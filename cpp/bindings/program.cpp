#include "bindings/common.hpp"
#include "program/dive.hpp"
#include "program/pair_pricing.hpp"

namespace fairpar::bindings {
namespace {

using GivenDuals = std::tuple<GivenSide, GivenSide, GivenRows, Input<Size>, Input<double>>;

// From the fields of a `highs.Model`.
program::LinearProgram to_linear_program(const py::object& model, double breach_cost) {
  auto numbers = [&](const char* name) { return copy_of(model.attr(name).cast<Input<double>>()); };
  return {numbers("gains"),
          numbers("lower"),
          numbers("upper"),
          {copy_of(model.attr("row_starts").cast<Input<Size>>()),
           copy_of(model.attr("columns").cast<Input<Index>>()), numbers("coefficients")},
          numbers("at_least"),
          numbers("at_most"),
          breach_cost};
}

}  // namespace

void bind_program(py::module_& module) {
  using program::PrimalDual, program::PricedPairs;
  py::class_<PrimalDual>(module, "PrimalDual")
      .def(py::init([](const Input<double>& x, const Input<double>& duals, double primal_weight) {
        return PrimalDual{copy_of(x), copy_of(duals), primal_weight};
      }))
      .def_property_readonly("x", array_field(&PrimalDual::x))
      .def_property_readonly("duals", array_field(&PrimalDual::duals))
      .def_readonly("primal_weight", &PrimalDual::primal_weight);
  module.def("solve_by_pdhg", [](const py::object& model, double breach_cost, PrimalDual point,
                                 double tolerance, Size iterations, double seconds) {
    const program::LinearProgram linear = to_linear_program(model, breach_cost);
    const program::Effort effort{tolerance, iterations, pram::Deadline::in(seconds)};
    const double error = released([&] { return solve_by_pdhg(linear, point, effort); });
    return std::pair(std::move(point), error);
  });
  module.def("dive", [](const py::object& model, double breach_cost, PrimalDual point, Size n_pairs,
                        const Input<Index>& switches, double tolerance, Size iterations,
                        double seconds, double until_hurry) {
    program::LinearProgram linear = to_linear_program(model, breach_cost);
    const program::Effort effort{tolerance, iterations, pram::Deadline::in(seconds)};
    released([&] {
      dive(std::move(linear), point, n_pairs, view(switches), effort,
           pram::Deadline::in(until_hurry));
    });
    return point;
  });

  py::class_<PricedPairs>(module, "PricedPairs")
      .def_property_readonly("agents", array_field(&PricedPairs::agents))
      .def_property_readonly("items", array_field(&PricedPairs::items))
      .def_readonly("above_floor", &PricedPairs::above_floor)
      .def_readonly("most_gained", &PricedPairs::most_gained);
  module.def("price_pairs", [](const BoundProblem& problem, const Input<double>& slopes,
                               const std::vector<std::pair<Value, double>>& steps,
                               const std::vector<GivenDuals>& given, const GivenRows& listed,
                               double floor, Size each_agent, Size each_item,
                               const Input<Size>& most_loads) {
    program::PairGains gains{view(slopes), {}};
    for (const auto& [level, gain] : steps) gains.steps.push_back({level, gain});
    std::vector<program::FamilyDuals> families;
    for (const auto& [agents, items, members, groups, duals] : given) {
      families.push_back({{view(agents), view(items)}, view(members), view(groups), view(duals)});
    }
    const program::PricingRequest request{view(listed), floor, each_agent, each_item,
                                          view(most_loads)};
    return released([&] { return price_pairs(problem, gains, families, request); });
  });
}

}  // namespace fairpar::bindings
