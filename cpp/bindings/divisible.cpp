#include "bindings/common.hpp"
#include "methods/divisible/equilibrium.hpp"

namespace fairpar::bindings {

void bind_divisible(py::module_& module) {
  py::class_<PartsOfItems>(module, "PartsOfItems")
      .def_property_readonly("agents", array_field(&PartsOfItems::agents))
      .def_property_readonly("items", array_field(&PartsOfItems::items))
      .def_property_readonly("fractions", array_field(&PartsOfItems::fractions));
  py::class_<FisherMarket>(module, "FisherMarket")
      .def(py::init([](const BoundProblem& problem) {
             return released([&] { return std::make_unique<FisherMarket>(problem); });
           }),
           py::keep_alive<1, 2>())
      .def("improve",
           [](FisherMarket& market) { return released([&] { return market.improve(); }); })
      .def("gap", &FisherMarket::gap)
      .def("parts", &FisherMarket::parts)
      .def("prices", [](const FisherMarket& market) { return to_numpy(market.prices()); })
      .def("forest",
           [](const FisherMarket& market) { return released([&] { return market.forest(); }); });
  module.def("nearly_highest_bids", [](const BoundProblem& problem, const Input<double>& rates,
                                       const Input<double>& prices, Size most) {
    return released([&] { return nearly_highest_bids(problem, view(rates), view(prices), most); });
  });
}

}  // namespace fairpar::bindings
