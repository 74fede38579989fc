#include "bindings/common.hpp"
#include "payments/paper_routes.hpp"

namespace fairpar::bindings {
namespace {

enum class Route { fixed_point, shortest_paths, rejection_graph };

// The paper's routes only say that no payments exist, so the reason comes from the fixed point.
Payments find_payments(const Division& division, const std::vector<Rule>& rules, Route route,
                       Algorithm algorithm) {
  return released([&] {
    const EnvyGraph envy(division.problem, division.holdings);
    if (route == Route::fixed_point) return least_payments(envy, rules);
    auto amounts = route == Route::shortest_paths
                       ? payments_by_shortest_paths(envy, rules, algorithm)
                       : payments_by_rejection(envy, rules, algorithm);
    Payments result = amounts.empty() ? least_payments(envy, rules) : Payments{};
    result.amounts = std::move(amounts);
    return result;
  });
}

}  // namespace

void bind_payments(py::module_& module) {
  py::native_enum<Route>(module, "Route", "enum.Enum")
      .value("FIXED_POINT", Route::fixed_point)
      .value("SHORTEST_PATHS", Route::shortest_paths)
      .value("REJECTION_GRAPH", Route::rejection_graph)
      .finalize();
  py::native_enum<Rule::Kind>(module, "RuleKind", "enum.Enum")
      .value("IMPLIES", Rule::kImplies)
      .value("AT_MOST", Rule::kAtMost)
      .value("AT_LEAST", Rule::kAtLeast)
      .value("NO_MORE_THAN", Rule::kNoMoreThan)
      .value("BUDGET", Rule::kBudget)
      .value("CAP", Rule::kCap)
      .finalize();
  py::class_<Rule>(module, "Rule")
      .def(py::init<Rule::Kind, Index, Index, Wide, Wide>(), py::arg("kind"), py::arg("i") = kNone,
           py::arg("j") = kNone, py::arg("x") = 0, py::arg("y") = 0);
  py::class_<Raise>(module, "Raise")
      .def_readonly("agent", &Raise::agent)
      .def_readonly("source", &Raise::source)
      .def_property_readonly("rule", index_field(&Raise::rule))
      .def_readonly("amount", &Raise::amount);
  py::class_<Payments>(module, "Payments")
      .def_readonly("amounts", &Payments::amounts)
      .def_property_readonly("breached", index_field(&Payments::breached))
      .def_readonly("reason", &Payments::reason)
      .def_readonly("total", &Payments::total);
  module.def("least_payments", &find_payments);
}

}  // namespace fairpar::bindings
