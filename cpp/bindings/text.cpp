#include "bindings/common.hpp"
#include "text/numerals.hpp"

namespace fairpar::bindings {
namespace {

template <class Measure>
py::array_t<Size> for_each_row(const text::Cells& cells, Measure measure) {
  Array<Size> out(cells.n_rows());
  for (Size row = 0; row < cells.n_rows(); ++row) out[row] = (cells.*measure)(row);
  return to_numpy(std::move(out));
}

}  // namespace

void bind_text(py::module_& module) {
  using text::Cells;
  py::class_<Cells>(module, "Cells")
      .def(py::init([](std::string_view bytes, char delimiter) {
        return released([&] { return Cells(bytes, delimiter); });
      }))
      .def("n_rows", &Cells::n_rows)
      .def("line", &Cells::line)
      .def("width", &Cells::width)
      .def("at", &Cells::at)
      .def("widths", [](const Cells& cells) { return for_each_row(cells, &Cells::width); })
      .def("first_filled",
           [](const Cells& cells, Size top) {
             return to_numpy(released([&] { return cells.first_filled(top); }));
           })
      .def("words",
           [](const Cells& cells, Size top, Size column) {
             auto words = released([&] { return read_words(cells, top, column); });
             return py::make_tuple(to_numpy(std::move(words.codes)), words.dictionary.words());
           })
      .def("numerals", [](const Cells& cells, Size top, const Input<Size>& columns) {
        auto found = released([&] { return read_numerals(cells, top, view(columns)); });
        return py::make_tuple(to_numpy(std::move(found.values)), to_numpy(std::move(found.forms)),
                              found.others.words());
      });
}

}  // namespace fairpar::bindings
