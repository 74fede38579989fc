#include "bindings/common.hpp"
#include "pram/reduce.hpp"

namespace fairpar::bindings {
namespace {

template <class T>
void bind_for_type(py::module_& module) {
  module.def("sum", [](const Input<T>& values) {
    const auto total = released([&] { return pram::sum(view(values)); });
    if constexpr (std::is_integral_v<T>) {
      return to_int(total);
    } else {
      return total;
    }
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
}

}  // namespace fairpar::bindings
