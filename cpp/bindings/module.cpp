#include "bindings/common.hpp"
#include "pram/simd.hpp"
#include "pram/work_span.hpp"

namespace fairpar::bindings {

void bind_primitives(py::module_& module);
void bind_model(py::module_& module);
void bind_optimum(py::module_& module);
void bind_program(py::module_& module);
void bind_checks(py::module_& module);
void bind_payments(py::module_& module);
void bind_methods(py::module_& module);
void bind_search(py::module_& module);
void bind_stable(py::module_& module);
void bind_divisible(py::module_& module);
void bind_lottery(py::module_& module);
void bind_batch(py::module_& module);
void bind_text(py::module_& module);

void bind_work_span(py::module_& module) {
  py::class_<pram::WorkSpan>(module, "WorkSpan")
      .def_readonly("work", &pram::WorkSpan::work)
      .def_readonly("time", &pram::WorkSpan::time)
      .def_readonly("steps", &pram::WorkSpan::steps);
  module.def("work_span", [](const py::object& call, std::optional<Size> given, Size repeats) {
    const Size processors = given.value_or(pram::kUnbounded);
    std::vector<pram::Trace> runs;
    while (std::ssize(runs) < repeats) {
      py::object result;  // freeing it is no part of the call
      runs.push_back(pram::record_trace([&] { result = call(); }, processors));
    }
    return pram::work_span(runs, processors);
  });
}

}  // namespace fairpar::bindings

PYBIND11_MODULE(_core, module) {
  using namespace fairpar;
  module.doc() = "The C++ kernels of fairpar. Private: use the fairpar package.";
  module.attr("instruction_set") = pram::name_of(pram::isa());
  module.def("thread_count", &pram::thread_count);
  module.def("set_thread_count", &pram::set_thread_count);
  module.def("set_heartbeat",
             [](pybind11::function beat) { bindings::heartbeat = beat.release(); });
  bindings::bind_work_span(module);
  bindings::bind_primitives(module);
  bindings::bind_model(module);
  bindings::bind_optimum(module);
  bindings::bind_program(module);
  bindings::bind_checks(module);
  bindings::bind_payments(module);
  bindings::bind_methods(module);
  bindings::bind_search(module);
  bindings::bind_stable(module);
  bindings::bind_divisible(module);
  bindings::bind_lottery(module);
  bindings::bind_batch(module);
  bindings::bind_text(module);
}
