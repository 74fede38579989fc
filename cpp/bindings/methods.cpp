#include <pybind11/functional.h>

#include <numeric>

#include "bindings/common.hpp"
#include "fair/adjusted_winner.hpp"
#include "fair/cut_and_choose.hpp"
#include "fair/identical.hpp"
#include "fair/iterated_matching.hpp"
#include "fair/market.hpp"
#include "fair/max_welfare.hpp"
#include "fair/picking.hpp"
#include "fair/restricted.hpp"
#include "fair/restricted_matching.hpp"
#include "fair/round_robin.hpp"
#include "fair/three_agents.hpp"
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

void bind_few_agents(py::module_& module) {
  module.def("cut_and_choose", [](const Matrix& matrix, bool complete) {
    QueryResult result = released([&] {
      QueryResult found = cut_and_choose(matrix.values);
      if (!complete) drop_unwanted(matrix.values, found.owner);
      return found;
    });
    return py::make_tuple(to_numpy(std::move(result.owner)), result.queries);
  });
  module.def("three_agents", [](const Matrix& matrix, bool complete) {
    QueryResult result;
    const auto owner = run_method(matrix, complete, [&](const Values& values) {
      result = three_agents(values);
      drop_unwanted(values, result.owner);
      return std::move(result.owner);
    });
    return py::make_tuple(owner, result.queries, result.branches);
  });
  module.def("adjusted_winner", [](const Matrix& matrix, bool sort, bool complete) {
    return run_method(matrix, complete,
                      sort ? adjusted_winner_by_sort : adjusted_winner_by_selection);
  });
  module.def("first_disagreement", [](const Matrix& matrix) {
    return released([&] { return first_disagreement(matrix.values); });
  });
  module.def("identical", [](const Matrix& matrix, const Optional<Index>& order, bool complete) {
    const auto turns = order_of(matrix, order);
    return run_method(matrix, complete, [&](const Values& v) { return identical(v, turns); });
  });
}

void bind_restricted(py::module_& module) {
  module.def("inherent_values", [](const Matrix& matrix) {
    InherentValues found = released([&] { return inherent_values(matrix.values); });
    return py::make_tuple(to_numpy(std::move(found.of_item)), found.offender);
  });
  module.def("restricted", [](const Matrix& matrix, const Input<Value>& inherent, bool complete) {
    return run_method(matrix, complete,
                      [&](const Values& v) { return restricted(v, view(inherent)); });
  });
  module.def("restricted_matching", [](const Matrix& matrix, const Input<Index>& bucket,
                                       std::optional<std::uint64_t> mvv_seed, bool complete) {
    SlotMatching result;
    const auto owner = run_method(matrix, complete, [&](const Values& values) {
      result = restricted_matching(values, view(bucket), mvv_seed);
      return std::move(result.owner);
    });
    return py::make_tuple(owner, result.weight, result.slots);
  });
}

py::tuple run_market(const Matrix& matrix, Size steps, Size work,
                     const std::function<void(Size, double)>& progress, bool complete) {
  MarketResult result = released([&] {
    MarketResult found = market(matrix.values, {steps, work, progress});
    if (complete && found.status == MarketResult::kChecked)
      deal_unallocated(matrix.values, found.owner);
    return found;
  });
  return py::make_tuple(static_cast<int>(result.status), to_numpy(std::move(result.owner)),
                        to_numpy(std::move(result.prices)), result.steps);
}

py::tuple run_picking(const Matrix& matrix, const Input<Size>& copies,
                      const Input<Size>& capacities, const Optional<Index>& order,
                      bool prefer_ef1) {
  const auto turns = order_of(matrix, order);
  PickingResult result = released(
      [&] { return picking(matrix.values, view(copies), view(capacities), turns, prefer_ef1); });
  return py::make_tuple(to_numpy(std::move(result.starts)), to_numpy(std::move(result.holders)),
                        py::make_tuple(result.picked, result.filled, result.exchanges));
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
  module.def("iterated_matching", [](const Matrix& matrix, bool complete) {
    return run_method(matrix, complete, iterated_matching);
  });
  module.def("market", &run_market);
  module.def("picking", &run_picking);
  bind_few_agents(module);
  bind_restricted(module);
}

}  // namespace fairpar::bindings
