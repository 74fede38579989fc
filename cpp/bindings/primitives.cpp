#include "bindings/common.hpp"
#include "graph/float_weights.hpp"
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
    return to_numpy(released([&] { return pram::prefix_sum(view(values)); }));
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
  module.def("shortest_paths", [](const Input<T>& weights, Algorithm algorithm) {
    return released([&] {
      return pram::all_pairs_shortest_paths(weights.data(), weights.shape(0), algorithm);
    });
  });
}

template <class T>
py::array closure_of(const Input<T>& edges, Algorithm algorithm) {
  return to_numpy(
      released([&] { return pram::transitive_closure(edges.data(), edges.shape(0), algorithm); }));
}

void bind_float_weights(py::module_& module) {
  py::class_<graph::WeightSizes>(module, "WeightSizes")
      .def_property_readonly("sizes", array_field(&graph::WeightSizes::sizes))
      .def_property_readonly("first_bad", index_field(&graph::WeightSizes::first_bad));
  module.def("sizes_of", [](const Input<double>& weights) {
    return released([&] { return graph::sizes_of(view(weights)); });
  });
  module.def("to_whole", [](const Input<double>& weights, double factor) {
    return to_numpy(released([&] { return graph::to_whole(view(weights), factor); }));
  });
  module.def("divide", [](Input<double>& weights, double factor) {
    const std::span entries(weights.mutable_data(), weights.size());
    released([&] { graph::divide(entries, factor); });
  });
}

}  // namespace

void bind_primitives(py::module_& module) {
  py::native_enum<Algorithm>(module, "Algorithm", "enum.Enum")
      .value("QUICKEST", Algorithm::quickest)
      .value("POLYLOG", Algorithm::polylog)
      .finalize();
  bind_float_weights(module);
  bind_for_type<Value>(module);
  bind_for_type<double>(module);
  module.def("all", [](const Input<std::uint8_t>& flags) {
    return released([&] { return pram::all(view(flags)); });
  });
  module.def("any", [](const Input<std::uint8_t>& flags) {
    return released([&] { return pram::any(view(flags)); });
  });
  module.def("transitive_closure", &closure_of<std::uint8_t>);
  module.def("transitive_closure", &closure_of<Value>);
  module.def("transitive_closure", &closure_of<double>);
  module.def("max_matching_weight", &graph::max_weight);
  py::class_<graph::Matching>(module, "Matching")
      .def_property_readonly("column", array_field(&graph::Matching::column))
      .def_readonly("crowded", &graph::Matching::crowded);
  module.def("match", [](const Input<Value>& weights, std::optional<std::uint64_t> mvv_seed,
                         Algorithm algorithm) {
    const graph::Weights edges{weights.data(), weights.shape(0), weights.shape(1)};
    return released([&] {
      return mvv_seed ? solve_mvv(edges, *mvv_seed, algorithm) : lightest_matching(edges);
    });
  });
}

}  // namespace fairpar::bindings
