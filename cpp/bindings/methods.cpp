#include <pybind11/functional.h>

#include "bindings/common.hpp"
#include "methods/assignment/assign.hpp"
#include "methods/assignment/iterated_matching.hpp"
#include "methods/assignment/max_welfare.hpp"
#include "methods/assignment/picking.hpp"
#include "methods/assignment/quick_assignment.hpp"
#include "methods/few_agents/adjusted_winner.hpp"
#include "methods/few_agents/cut_and_choose.hpp"
#include "methods/few_agents/three_agents.hpp"
#include "methods/market/improve.hpp"
#include "methods/restricted/restricted.hpp"
#include "methods/restricted/restricted_matching.hpp"
#include "methods/turns/envy_cycles.hpp"
#include "methods/turns/identical.hpp"
#include "methods/turns/in_blocks.hpp"
#include "methods/turns/picking_sequence.hpp"
#include "methods/turns/round_robin.hpp"
#include "methods/units/by_kind.hpp"
#include "methods/unwanted.hpp"
#include "optimum/transportation.hpp"

namespace fairpar::bindings {
namespace {

// Runs a method that leaves out the items that nobody values, and deals them out if asked to.
template <class Method>
auto run_method(const Problem& problem, bool complete, Method&& method) {
  auto result = released([&] {
    auto found = method();
    if constexpr (std::is_same_v<decltype(found), Owners>) {
      if (complete) deal_unallocated(problem, found);
    } else {
      if (complete) deal_unallocated(problem, found.owner);
    }
    return found;
  });
  if constexpr (std::is_same_v<decltype(result), Owners>) {
    return to_numpy(std::move(result));
  } else {
    return result;
  }
}

std::vector<Index> order_of(const Problem& problem, const Optional<Index>& order) {
  if (order) return {order->data(), order->data() + order->size()};
  return first_indices(problem.n_agents());
}

void bind_turns(py::module_& module) {
  module.def("round_robin", [](const BoundProblem& problem, const Optional<Index>& order,
                               Size rounds, bool complete) {
    const auto turns = order_of(problem, order);
    return run_method(problem, complete, [&] {
      Owners owner = round_robin(problem, turns, rounds);
      if (problem.has_chores() && !complete) drop_unwanted(problem, owner);
      return owner;
    });
  });
  module.def("pick_in_sequence", [](const BoundProblem& problem, const Input<Index>& turns,
                                    bool take_the_rest, bool deals_the_rest) {
    return run_method(problem, deals_the_rest,
                      [&] { return pick_in_sequence(problem, view(turns), take_the_rest); });
  });
  py::class_<InBlocks>(module, "InBlocks")
      .def_property_readonly("owner", array_field(&InBlocks::owner))
      .def_readonly("blocks", &InBlocks::blocks)
      .def_readonly("fell_back", &InBlocks::fell_back);
  module.def("count_blocks",
             [](const BoundProblem& problem) { return count_blocks(problem.values()); });
  module.def("round_robin_in_blocks", [](const BoundProblem& problem, bool complete) {
    return run_method(problem, complete, [&] { return round_robin_in_blocks(problem); });
  });
  module.def("envy_cycles", [](const BoundProblem& problem, bool picks_best, bool complete) {
    const NextItem next = picks_best ? NextItem::best : NextItem::in_order;
    return run_method(problem, complete, [&] { return envy_cycles(problem, next); });
  });
  py::class_<Disagreement>(module, "Disagreement")
      .def_readonly("agent", &Disagreement::agent)
      .def_readonly("item", &Disagreement::item);
  module.def("first_disagreement", [](const BoundProblem& problem) {
    return released([&] { return first_disagreement(problem); });
  });
  module.def("identical",
             [](const BoundProblem& problem, const Optional<Index>& order, bool complete) {
               const auto turns = order_of(problem, order);
               return run_method(problem, complete, [&] { return identical(problem, turns); });
             });
}

// The agents, the items and the numbers of pieces.
py::tuple as_columns(const Portions& portions) {
  std::vector<Size> agents, items, pieces;
  for (const Portion& portion : portions) {
    agents.push_back(portion.agent);
    items.push_back(portion.item);
    pieces.push_back(portion.pieces);
  }
  return py::make_tuple(to_numpy(std::move(agents)), to_numpy(std::move(items)),
                        to_numpy(std::move(pieces)));
}

void bind_by_kind(py::module_& module) {
  module.def("round_robin_by_kind", [](const BoundProblem& problem, const Optional<Index>& order,
                                       bool complete) {
    const auto turns = order_of(problem, order);
    return as_columns(released([&] { return round_robin_by_kind(problem, turns, complete); }));
  });
  module.def("max_welfare_by_kind", [](const BoundProblem& problem, bool complete) {
    return as_columns(released([&] { return max_welfare_by_kind(problem, complete); }));
  });
  module.def("best_transportation", [](const BoundProblem& problem, Size wanted) {
    return as_columns(released([&] { return best_transportation(problem, wanted); }));
  });
}

void bind_few_agents(py::module_& module) {
  py::native_enum<Branch>(module, "Branch", "enum.Flag")
      .value("SPLIT_WORTHLESS", kSplitWorthless)
      .value("SPLIT_REVERSED", kSplitReversed)
      .value("SPLIT_IN_ORDER", kSplitInOrder)
      .value("SPLIT_BY_CUT", kSplitByCut)
      .value("DIFFERENT_FAVOURITES", kDifferentFavourites)
      .value("THIRD_TAKES_TRIMMED", kThirdTakesTrimmed)
      .value("SECOND_TAKES_TRIMMED", kSecondTakesTrimmed)
      .value("THREE_LARGE_ITEMS", kThreeLargeItems)
      .finalize();
  py::class_<QueryResult>(module, "QueryResult")
      .def_property_readonly("owner", array_field(&QueryResult::owner))
      .def_readonly("queries", &QueryResult::queries)
      .def_property_readonly("branches",
                             [](const QueryResult& result) { return Branch(result.branches); });
  module.def("cut_and_choose", [](const BoundProblem& problem, bool complete) {
    return released([&] {
      QueryResult result = cut_and_choose(problem);
      if (!complete) drop_unwanted(problem, result.owner);
      return result;
    });
  });
  module.def("three_agents", [](const BoundProblem& problem, bool complete) {
    return run_method(problem, complete, [&] {
      QueryResult result = three_agents(problem);
      drop_unwanted(problem, result.owner);
      return result;
    });
  });
  module.def("adjusted_winner",
             [](const BoundProblem& problem, bool sort, bool balanced, bool complete) {
               const Split where = balanced ? Split::balanced : Split::first;
               return run_method(problem, complete, [&] {
                 return sort ? adjusted_winner_by_sort(problem, where)
                             : adjusted_winner_by_selection(problem, where);
               });
             });
}

void bind_restricted(py::module_& module) {
  py::class_<InherentValues>(module, "InherentValues")
      .def_property_readonly("of_item", array_field(&InherentValues::of_item))
      .def_property_readonly("offender", index_field(&InherentValues::offender));
  module.def("inherent_values", [](const BoundProblem& problem) {
    return released([&] { return inherent_values(problem); });
  });
  module.def("restricted", [](const BoundProblem& problem, const Input<Value>& inherent,
                              bool serve_most, bool complete) {
    return run_method(problem, complete,
                      [&] { return restricted(problem, view(inherent), serve_most); });
  });
  py::class_<SlotMatching>(module, "SlotMatching")
      .def_property_readonly("owner", array_field(&SlotMatching::owner))
      .def_readonly("slot_sums", &SlotMatching::slot_sums)
      .def_readonly("slots", &SlotMatching::slots);
  module.def("restricted_matching",
             [](const BoundProblem& problem, const Input<Index>& bucket,
                std::optional<std::uint64_t> mvv_seed, Algorithm algorithm, bool complete) {
               return run_method(problem, complete, [&] {
                 return restricted_matching(problem, view(bucket), mvv_seed, algorithm);
               });
             });
}

void bind_market(py::module_& module) {
  using Status = MarketResult::Status;
  py::native_enum<Status>(module, "MarketStatus", "enum.Enum")
      .value("CHECKED", Status::checked)
      .value("OUT_OF_BUDGET", Status::out_of_budget)
      .value("TOO_CLOSE", Status::too_close)
      .finalize();
  py::class_<MarketResult>(module, "MarketResult")
      .def_readonly("status", &MarketResult::status)
      .def_property_readonly("owner", array_field(&MarketResult::owner))
      .def_property_readonly("prices",
                             [](const MarketResult& result) -> py::object {
                               if (!result.prices) return py::none();
                               return to_numpy(*result.prices);
                             })
      .def_readonly("steps", &MarketResult::steps);
  module.def("market",
             [](const BoundProblem& problem, Size steps, Size work,
                const std::function<void(Size, double)>& progress, bool improve, bool complete) {
               return released([&] {
                 MarketResult result = market(problem, {steps, work, progress});
                 if (result.status != Status::checked) return result;
                 if (improve) improve_market(problem, result);
                 if (complete) deal_unallocated(problem, result.owner);
                 return result;
               });
             });
}

void bind_assignment(py::module_& module) {
  module.def("max_welfare", [](const BoundProblem& problem, bool complete) {
    return run_method(problem, complete, [&] { return max_welfare(problem, complete); });
  });
  module.def("iterated_matching", [](const BoundProblem& problem, bool complete) {
    return run_method(problem, complete, [&] { return iterated_matching(problem); });
  });
  module.def("wanted_copies", [](const BoundProblem& problem) {
    return to_numpy(released([&] { return wanted_copies(problem); }));
  });
  py::native_enum<Strategy>(module, "Strategy", "enum.Enum")
      .value("optimum", Strategy::optimum)
      .value("cycles", Strategy::cycles)
      .value("tiers", Strategy::tiers)
      .value("even_loads", Strategy::even_loads)
      .value("picking", Strategy::picking)
      .value("round_robin", Strategy::round_robin)
      .value("search", Strategy::search)
      .finalize();
  py::class_<AssignResult>(module, "AssignResult")
      .def_readonly("strategy", &AssignResult::strategy)
      .def_readonly("assignment", &AssignResult::assignment)
      .def_readonly("is_ef1", &AssignResult::is_ef1)
      .def_readonly("total", &AssignResult::total)
      .def_readonly("is_cut_short", &AssignResult::is_cut_short);
  module.def("assign", [](const BoundProblem& problem, const BestAssignment& optimum,
                          bool prefer_ef1, const graph::FlowProgress& progress, double seconds) {
    const auto deadline = pram::Deadline::in(seconds);
    return released([&] { return assign(problem, optimum, prefer_ef1, progress, deadline); });
  });
  module.def("quick_assignment", [](const BoundProblem& problem, bool fills_up) {
    return released([&] { return quick_assignment(problem, fills_up); });
  });
  module.def("pure_picks", [](const BoundProblem& problem, const Optional<Index>& order) {
    const auto turns = order_of(problem, order);
    return released([&] { return pure_picks(problem, turns, /*fills_up=*/true); });
  });
  py::class_<PickingResult>(module, "PickingResult")
      .def_readonly("assignment", &PickingResult::assignment)
      .def_readonly("picked", &PickingResult::picked)
      .def_readonly("filled", &PickingResult::filled)
      .def_readonly("exchanges", &PickingResult::exchanges);
  module.def("picking", [](const BoundProblem& problem, const Optional<Index>& order,
                           bool prefer_ef1, bool complete) {
    const auto turns = order_of(problem, order);
    return released(
        [&] { return picking(problem, turns, {.prefer_ef1 = prefer_ef1, .complete = complete}); });
  });
}

}  // namespace

void bind_methods(py::module_& module) {
  bind_turns(module);
  bind_by_kind(module);
  bind_few_agents(module);
  bind_restricted(module);
  bind_market(module);
  bind_assignment(module);
}

}  // namespace fairpar::bindings
