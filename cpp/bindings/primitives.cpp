#include "bindings/common.hpp"
#include "matching/matching.hpp"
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
  module.def("shortest_paths", [](const Input<T>& weights) {
    auto paths =
        released([&] { return pram::all_pairs_shortest_paths(weights.data(), weights.shape(0)); });
    return py::make_tuple(to_numpy(std::move(paths.distance)), paths.negative_cycle);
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
  module.def("max_matching_weight", &matching::max_weight);
  module.def("match", [](const Input<Value>& weights, std::optional<std::uint64_t> mvv_seed) {
    const matching::Weights graph{weights.data(), weights.shape(0), weights.shape(1)};
    auto found =
        released([&] { return mvv_seed ? solve_mvv(graph, *mvv_seed) : solve_exact(graph); });
    return py::make_tuple(to_numpy(std::move(found.column)), found.crowded);
  });
}

}  // namespace fairpar::bindings
