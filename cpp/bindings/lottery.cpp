#include "bindings/common.hpp"
#include "checks/alike.hpp"
#include "methods/lottery/eating.hpp"
#include "methods/lottery/spread.hpp"

namespace fairpar::bindings {

void bind_lottery(py::module_& module) {
  module.def("agent_digests", [](const BoundProblem& problem) {
    return to_numpy(released([&] { return agent_digests(problem); }));
  });
  py::class_<Chances>(module, "Chances")
      .def(py::init([](Size denominator, const Input<Size>& starts, const Input<Size>& amounts,
                       const Input<Index>& items, const Input<Index>& piece_labels,
                       const Input<Index>& item_labels) {
        return Chances{denominator,    copy_of(starts),       copy_of(amounts),
                       copy_of(items), copy_of(piece_labels), copy_of(item_labels)};
      }))
      .def_readonly("denominator", &Chances::denominator)
      .def_property_readonly("starts", array_field(&Chances::starts))
      .def_property_readonly("amounts", array_field(&Chances::amounts))
      .def_property_readonly("items", array_field(&Chances::items))
      .def_property_readonly("piece_labels", array_field(&Chances::piece_labels))
      .def_property_readonly("item_labels", array_field(&Chances::item_labels));
  py::class_<CapShortage>(module, "CapShortage")
      .def_readonly("agents", &CapShortage::agents)
      .def_readonly("items", &CapShortage::items)
      .def_readonly("lacking", &CapShortage::lacking);
  py::class_<SpreadResult>(module, "SpreadResult")
      .def_readonly("chances", &SpreadResult::chances)
      .def_readonly("shortage", &SpreadResult::shortage);
  module.def("spread",
             [](const BoundProblem& problem, const std::optional<SetFamilies>& sets,
                const BestAssignment& best, Size unit, Size usual, const Input<Size>& starts,
                const Input<Index>& items, const Input<Size>& of_exception, Size denominator,
                std::optional<Wide> least_total) {
               const Caps caps{unit, usual, {starts.data(), items.data()}, of_exception.data()};
               const SetFamilies families = sets ? *sets : families_of(problem.limits().groups);
               return released(
                   [&] { return spread(problem, families, best, caps, denominator, least_total); });
             });
  module.def("eating", [](const BoundProblem& problem, Size denominator) {
    return released([&] { return eating(problem, denominator); });
  });
  module.def("is_envy_free_in_expectation",
             [](const BoundProblem& problem, const Chances& chances) {
               return released([&] { return is_envy_free_in_expectation(problem, chances); });
             });
  module.def("expected_total", [](const BoundProblem& problem, const Chances& chances) {
    return released([&] { return expected_total(problem, chances); });
  });
  module.def("draw", [](const Chances& chances, std::uint64_t key) {
    return released([&] { return draw(chances, key); });
  });
  module.def("draw_within_sets", [](const BoundProblem& problem, const SetFamilies& sets,
                                    const Chances& chances, std::uint64_t key) {
    return released([&] { return draw(problem, sets, chances, key); });
  });
}

}  // namespace fairpar::bindings
