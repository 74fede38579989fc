#include "bindings/common.hpp"
#include "pram/transpose.hpp"

namespace fairpar::bindings {
namespace {

using Rows = std::optional<std::pair<Input<Size>, Input<Index>>>;

Storage storage_of(const py::array& data) {
  const bool floating = data.dtype().kind() == 'f';
  if (data.itemsize() == 8) return floating ? Storage::float64 : Storage::int64;
  if (data.itemsize() == 4) return floating ? Storage::float32 : Storage::int32;
  return Storage::uint8;
}

Pattern keep_pattern(const Rows& rows, Matrix& matrix) {
  if (!rows) return {};
  matrix.buffers.insert(matrix.buffers.end(), {rows->first, rows->second});
  return {rows->first.data(), rows->second.data()};
}

Matrix make_matrix(const py::array& data, Size n_agents, Size n_items, const Rows& stored) {
  Matrix matrix{{n_agents, n_items, data.data(), storage_of(data)}, {}, {data}};
  matrix.values.stored = keep_pattern(stored, matrix);
  matrix.grid = released([&] { return fit_grid(matrix.values); });
  return matrix;
}

py::array row_major(const py::array& source) {
  py::array out(source.dtype(), std::vector<py::ssize_t>{source.shape(0), source.shape(1)});
  auto copy = [&]<class T>(T) {
    T* to = static_cast<T*>(out.mutable_data());
    released([&] {
      pram::copy_row_major(static_cast<const char*>(source.data()), source.shape(0),
                           source.shape(1), source.strides(0), source.strides(1), to);
    });
  };
  const auto width = source.itemsize();
  width == 8 ? copy(std::uint64_t{}) : width == 4 ? copy(std::uint32_t{}) : copy(std::uint8_t{});
  return out;
}

}  // namespace

void bind_values(py::module_& module) {
  py::class_<Matrix>(module, "Matrix")
      .def(py::init(&make_matrix))
      .def("grid",
           [](const Matrix& matrix) {
             const Grid& g = matrix.grid;
             return std::tuple{g.base,      g.places,      g.largest,
                               g.bad_entry, g.overflowing, g.distorted};
           })
      .def("with_conflicts",
           [](Matrix matrix, const Rows& conflicts) {
             matrix.values.conflicts = keep_pattern(conflicts, matrix);
             return matrix;
           })
      .def("is_exact",
           [](const Matrix& matrix) {
             return released([&] { return is_exact(matrix.values, matrix.grid); });
           })
      .def("to_dense",
           [](const Matrix& matrix) {
             return to_numpy(released([&] { return to_dense(matrix.values); }));
           })
      .def("gather", [](const Matrix& matrix, Size agent, const Input<Index>& items) {
        Array<Value> out(items.size());
        released([&] { matrix.values.gather(agent, view(items), out.data()); });
        return to_numpy(std::move(out));
      });
  module.def("row_major", &row_major);
}

}  // namespace fairpar::bindings
