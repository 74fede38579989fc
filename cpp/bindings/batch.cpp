#include "methods/batch.hpp"

#include "bindings/common.hpp"

namespace fairpar::bindings {
namespace {

Batch to_batch(const py::array& values) {
  return {values.shape(0), values.shape(1), values.shape(2), values.data(), storage_of(values)};
}

}  // namespace

void bind_batch(py::module_& module) {
  py::class_<BatchBudgets>(module, "BatchBudgets").def(py::init<Size, Size, Size, Size>());
  module.def("has_batch_kernel", &has_batch_kernel);
  py::class_<BatchTrouble>(module, "BatchTrouble")
      .def_property_readonly("refused", index_field(&BatchTrouble::refused))
      .def_property_readonly("rounded", index_field(&BatchTrouble::rounded))
      .def_property_readonly("failed", index_field(&BatchTrouble::failed));
  py::class_<BatchAllocation>(module, "BatchAllocation")
      .def_property_readonly("owners", array_field(&BatchAllocation::owners))
      .def_readonly("trouble", &BatchAllocation::trouble);
  module.def("allocate_batch", [](const py::array& values, const std::string& method, bool complete,
                                  BatchBudgets budgets) {
    const Batch batch = to_batch(values);
    return released([&] { return allocate_batch(batch, method, complete, budgets); });
  });
  py::class_<BatchFindings>(module, "BatchFindings")
      .def_property_readonly("owners", array_field(&BatchFindings::owners))
      .def_property_readonly("outcome", array_field(&BatchFindings::outcome))
      .def_readonly("trouble", &BatchFindings::trouble);
  module.def("find_in_batch", [](const py::array& values, const Sought& wanted,
                                 bool needs_maximin_shares, BatchBudgets budgets) {
    const Batch batch = to_batch(values);
    return released([&] { return find_in_batch(batch, wanted, needs_maximin_shares, budgets); });
  });
  py::class_<BatchVerdicts>(module, "BatchVerdicts")
      .def_property_readonly("ef", array_field(&BatchVerdicts::ef))
      .def_property_readonly("ef1", array_field(&BatchVerdicts::ef1))
      .def_property_readonly("efx", array_field(&BatchVerdicts::efx))
      .def_property_readonly("efx_positive", array_field(&BatchVerdicts::efx_positive))
      .def_property_readonly("prop", array_field(&BatchVerdicts::prop))
      .def_property_readonly("prop1", array_field(&BatchVerdicts::prop1))
      .def_readonly("trouble", &BatchVerdicts::trouble);
  module.def("check_batch", [](const py::array& values, const Input<Index>& owners,
                               const std::string& property, BatchBudgets budgets) {
    const Batch batch = to_batch(values);
    return to_numpy(released([&] { return check_batch(batch, owners.data(), property, budgets); }));
  });
  py::class_<BatchUtilities>(module, "BatchUtilities")
      .def_property_readonly("units", array_field(&BatchUtilities::units))
      .def_property_readonly("factors", array_field(&BatchUtilities::factors));
  module.def("utilities_of_batch", [](const py::array& values, const Input<Index>& owners) {
    const Batch batch = to_batch(values);
    return released([&] { return utilities_of_batch(batch, owners.data()); });
  });
  module.def("verify_batch", [](const py::array& values, const Input<Index>& owners) {
    const Batch batch = to_batch(values);
    return released([&] { return verify_batch(batch, owners.data()); });
  });
}

}  // namespace fairpar::bindings
