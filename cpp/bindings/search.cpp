#include <pybind11/functional.h>

#include "bindings/common.hpp"
#include "checks/domination.hpp"
#include "checks/maximin.hpp"
#include "checks/pareto.hpp"
#include "methods/search/enumerated_optimum.hpp"
#include "methods/search/find.hpp"
#include "methods/search/searches.hpp"
#include "methods/unwanted.hpp"
#include "methods/worst_off/worst_off.hpp"

namespace fairpar::bindings {
namespace {

// After the time limit, so that even a limit of 0 gives a small instance a fair start and a bound.
constexpr double kGraceSeconds = 0.25;

template <class Method>
SearchResult run_search(const Problem& problem, bool complete, Method&& method) {
  return released([&] {
    SearchResult result = method();
    if (complete) deal_unallocated(problem, result.owner);
    return result;
  });
}

// Leximin for so many levels, or with none, Nash welfare.
Aim aim_for(std::optional<Size> levels) {
  return levels ? Aim{.goal = Goal::leximin, .levels = *levels} : Aim{.goal = Goal::nash};
}

void bind_exact_under_limits(py::module_& module) {
  module.def("is_better", [](const BoundProblem& problem, std::optional<Size> levels,
                             const Input<Value>& utility, const Input<Value>& other) {
    return is_better(problem.shares(), aim_for(levels), view(utility), view(other));
  });
  py::class_<WorstOffResult>(module, "WorstOffResult")
      .def_readonly("assignment", &WorstOffResult::assignment)
      .def_readonly("levels_proved", &WorstOffResult::levels_proved)
      .def_readonly("is_optimal", &WorstOffResult::is_optimal)
      .def_readonly("least", &WorstOffResult::least)
      .def_readonly("bound", &WorstOffResult::bound);
  module.def("raise_worst_off",
             [](const Division& start, Size levels, Size least_placed, double seconds) {
               return released([&] {
                 return raise_worst_off(start.problem, start.holdings, levels, least_placed,
                                        pram::Deadline::in(seconds));
               });
             });
  py::class_<EnumeratedOptimum>(module, "EnumeratedOptimum")
      .def_readonly("better", &EnumeratedOptimum::better)
      .def_readonly("is_finished", &EnumeratedOptimum::is_finished);
  module.def("enumerated_optimum",
             [](const BoundProblem& problem, std::optional<Size> levels,
                const Input<Value>& to_beat, Size least_placed, Size most_steps, double seconds) {
               return released([&] {
                 return enumerated_optimum(problem, aim_for(levels), view(to_beat), least_placed,
                                           most_steps, pram::Deadline::in(seconds));
               });
             });
}

void bind_searching_methods(py::module_& module) {
  py::class_<Budget>(module, "Budget")
      .def(py::init(
          [](Size steps, Size work, double seconds, std::function<void(Size, double)> progress) {
            return Budget{steps, work, seconds, std::move(progress),
                          pram::Deadline::in(seconds + kGraceSeconds)};
          }))
      .def_readonly("steps", &Budget::steps);
  py::class_<SearchResult>(module, "SearchResult")
      .def_property_readonly("owner", array_field(&SearchResult::owner))
      .def_readonly("is_optimal", &SearchResult::is_optimal)
      .def_readonly("bound", &SearchResult::bound)
      .def_readonly("levels_proved", &SearchResult::levels_proved)
      .def_readonly("is_po", &SearchResult::is_po)
      .def_readonly("has_maximin_shares", &SearchResult::has_maximin_shares);
  module.def("max_nash", [](const BoundProblem& problem, Budget& budget, bool complete) {
    return run_search(problem, complete, [&] { return max_nash(problem, budget); });
  });
  module.def(
      "leximin", [](const BoundProblem& problem, Size levels, Budget& budget, bool complete) {
        return run_search(problem, complete, [&] { return leximin(problem, levels, budget); });
      });
  module.def("optimum_from", [](const Division& start, std::optional<Size> levels, Budget& budget) {
    return released([&] { return optimum_from(start.problem, start.owners(), levels, budget); });
  });
  module.def("fairest", [](const BoundProblem& problem, bool fractional,
                           const Optional<Index>& start, Budget& budget, bool complete) {
    const FairestOptions options{fractional ? Efficiency::fpo : Efficiency::po, view(start)};
    return run_search(problem, complete, [&] { return fairest(problem, options, budget); });
  });
}

void bind_find(py::module_& module) {
  py::class_<Sought>(module, "Sought")
      .def(py::init<bool, bool, bool, bool, bool, bool, std::vector<Value>>(), py::arg("ef"),
           py::arg("ef1"), py::arg("efx"), py::arg("efx_positive"), py::arg("prop"), py::arg("po"),
           py::arg("floors"));
  py::class_<Found>(module, "Found")
      .def_property_readonly("owner",
                             [](const Found& found) -> py::object {
                               if (!found.owner) return py::none();
                               return to_numpy(*found.owner);
                             })
      .def_readonly("is_settled", &Found::is_settled);
  module.def("find_allocation",
             [](const BoundProblem& problem, const Sought& wanted, Budget& budget) {
               return released([&] { return find_allocation(problem, wanted, budget); });
             });
}

void bind_searching_checks(py::module_& module) {
  py::class_<Domination>(module, "Domination")
      .def_property_readonly("better",
                             [](const Domination& found) -> py::object {
                               if (!found.better) return py::none();
                               return to_numpy(*found.better);
                             })
      .def_readonly("is_settled", &Domination::is_settled);
  module.def("find_domination", [](const Division& division, Size most_work) {
    return released(
        [&] { return find_domination(division.problem, division.owners(), most_work); });
  });
  py::class_<ShareRange>(module, "ShareRange")
      .def_readonly("least", &ShareRange::least)
      .def_readonly("most", &ShareRange::most)
      .def_property_readonly("bundle_of", array_field(&ShareRange::bundle_of));
  module.def("maximin_shares", [](const BoundProblem& problem, Size steps,
                                  const Optional<Value>& own, double seconds) {
    return released([&] { return maximin_shares(problem, steps, view(own), seconds); });
  });
  module.def("supporting_prices", [](const Division& division) -> py::object {
    auto prices = released([&]() -> std::optional<std::vector<double>> {
      const ParetoVerdict verdict = check_pareto(division.problem, division.owners());
      if (!verdict.exchange.empty()) return std::nullopt;
      return prices_from(division.problem, division.owners(), verdict.weights);
    });
    if (!prices) return py::none();
    return to_numpy(std::move(*prices));
  });
}

}  // namespace

void bind_search(py::module_& module) {
  bind_searching_methods(module);
  bind_exact_under_limits(module);
  bind_find(module);
  bind_searching_checks(module);
}

}  // namespace fairpar::bindings
