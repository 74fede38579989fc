#include <numeric>

#include "bindings/common.hpp"
#include "fair/max_welfare.hpp"
#include "fair/round_robin.hpp"
#include "fair/unwanted.hpp"

namespace fairpar::bindings {
namespace {

// Runs a method that leaves out the items that nobody values, and deals them out if asked to.
template <class Method>
py::array_t<Index> run_method(const Matrix& matrix, bool complete, Method&& method) {
  return to_numpy(released([&] {
    Owners owner = method(matrix.values);
    if (complete) deal_unallocated(matrix.values, owner);
    return owner;
  }));
}

std::vector<Index> order_of(const Matrix& matrix, const Optional<Index>& order) {
  if (order) return {order->data(), order->data() + order->size()};
  std::vector<Index> natural(matrix.values.n_agents);
  std::iota(natural.begin(), natural.end(), 0);
  return natural;
}

}  // namespace

void bind_methods(py::module_& module) {
  module.def("round_robin",
             [](const Matrix& matrix, const Optional<Index>& order, Size rounds, bool complete) {
               const auto turns = order_of(matrix, order);
               return run_method(matrix, complete,
                                 [&](const Values& v) { return round_robin(v, turns, rounds); });
             });
  module.def("max_welfare", [](const Matrix& matrix, bool complete) {
    return run_method(matrix, complete, max_welfare);
  });
}

}  // namespace fairpar::bindings
