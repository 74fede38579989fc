#include "bindings/common.hpp"
#include "pram/simd.hpp"

namespace fairpar::bindings {

void bind_primitives(py::module_& module);
void bind_model(py::module_& module);
void bind_optimum(py::module_& module);
void bind_checks(py::module_& module);
void bind_payments(py::module_& module);
void bind_methods(py::module_& module);
void bind_search(py::module_& module);
void bind_lottery(py::module_& module);
void bind_batch(py::module_& module);
void bind_text(py::module_& module);

}  // namespace fairpar::bindings

PYBIND11_MODULE(_core, module) {
  using namespace fairpar;
  module.doc() = "The C++ kernels of fairpar. Private: use the fairpar package.";
  module.attr("instruction_set") = pram::name_of(pram::isa());
  module.def("thread_count", &pram::thread_count);
  module.def("set_thread_count", &pram::set_thread_count);
  module.def("parallel_seconds", &pram::parallel_seconds);
  bindings::bind_primitives(module);
  bindings::bind_model(module);
  bindings::bind_optimum(module);
  bindings::bind_checks(module);
  bindings::bind_payments(module);
  bindings::bind_methods(module);
  bindings::bind_search(module);
  bindings::bind_lottery(module);
  bindings::bind_batch(module);
  bindings::bind_text(module);
}
