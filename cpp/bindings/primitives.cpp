#include "bindings/common.hpp"
#include "optimum/best_matching.hpp"
#include "pram/bitonic.hpp"
#include "pram/closure.hpp"
#include "pram/reduce.hpp"
#include "pram/shortest_paths.hpp"

namespace fairpar::bindings {
namespace {

template <class T>
void bind_for_type(py::module_& module) {
  module.def("sum", [](const Input<T>& values) {
    return released([&] { return pram::sum(view(values)); });
  });
  module.def("prefix_sum", [](const Input<T>& values) {
    Array<T> out(values.size());
    released([&] { pram::prefix_sum(view(values), out.data()); });
    return to_numpy(std::move(out));
  });
  module.def("argmin", [](const Input<T>& values) {
    return released([&] { return pram::argmin(view(values)); });
  });
  module.def("argmax", [](const Input<T>& values) {
    return released([&] { return pram::argmax(view(values)); });
  });
  module.def("bitonic_sort", [](const Input<T>& values, bool descending) {
    return to_numpy(released([&] { return pram::bitonic_sort(view(values), descending); }));
  });
  module.def("bitonic_argsort", [](const Input<T>& values, bool descending) {
    return to_numpy(released([&] { return pram::bitonic_argsort(view(values), descending); }));
  });
  using Paths = pram::ShortestPaths<T>;
  py::class_<Paths>(module, std::is_integral_v<T> ? "WholeShortestPaths" : "ShortestPaths")
      .def_property_readonly("distance", array_field(&Paths::distance))
      .def_readonly("negative_cycle", &Paths::negative_cycle);
  module.def("shortest_paths", [](const Input<T>& weights) {
    return released(
        [&] { return pram::all_pairs_shortest_paths(weights.data(), weights.shape(0)); });
  });
}

}  // namespace

void bind_primitives(py::module_& module) {
  bind_for_type<Value>(module);
  bind_for_type<double>(module);
  module.def("all", [](const Input<std::uint8_t>& flags) {
    return released([&] { return pram::all(view(flags)); });
  });
  module.def("any", [](const Input<std::uint8_t>& flags) {
    return released([&] { return pram::any(view(flags)); });
  });
  module.def("transitive_closure", [](const Input<std::uint8_t>& edges) {
    return to_numpy(
        released([&] { return pram::transitive_closure(edges.data(), edges.shape(0)); }));
  });
  module.def("max_matching_weight", &graph::max_weight);
  py::class_<graph::Matching>(module, "Matching")
      .def_property_readonly("column", array_field(&graph::Matching::column))
      .def_readonly("crowded", &graph::Matching::crowded);
  module.def("match", [](const Input<Value>& weights, std::optional<std::uint64_t> mvv_seed) {
    const graph::Weights edges{weights.data(), weights.shape(0), weights.shape(1)};
    return released(
        [&] { return mvv_seed ? solve_mvv(edges, *mvv_seed) : lightest_matching(edges); });
  });
}

}  // namespace fairpar::bindings
