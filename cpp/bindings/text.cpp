#include "bindings/common.hpp"
#include "text/numerals.hpp"

namespace fairpar::bindings {

void bind_text(py::module_& module) {
  using text::Cells, text::Numerals, text::Words;
  py::native_enum<text::Form>(module, "Form", "enum.IntEnum")
      .value("EMPTY", text::kEmpty)
      .value("WHOLE", text::kWhole)
      .value("POINT", text::kPoint)
      .value("COMMA", text::kComma)
      .value("DOUBTFUL_POINT", text::kDoubtfulPoint)
      .value("DOUBTFUL_COMMA", text::kDoubtfulComma)
      .value("CONFLICT", text::kConflict)
      .value("UNKNOWN", text::kUnknown)
      .value("OTHER", text::kOther)
      .finalize();
  py::class_<Words>(module, "Words")
      .def_property_readonly("codes", array_field(&Words::codes))
      .def_property_readonly("texts", [](const Words& words) { return words.dictionary.words(); });
  py::class_<Numerals>(module, "Numerals")
      .def_property_readonly("values", array_field(&Numerals::values))
      .def_property_readonly("forms", array_field(&Numerals::forms))
      .def_property_readonly("other_codes", array_field(&Numerals::other_codes))
      .def_property_readonly("others", [](const Numerals& found) { return found.others.words(); });
  py::class_<Cells>(module, "Cells")
      .def(py::init([](std::string_view text, char delimiter) {
             return released([&] { return Cells(text, delimiter); });
           }),
           py::keep_alive<1, 2>())
      .def("n_rows", &Cells::n_rows)
      .def("line", &Cells::line)
      .def("width", &Cells::width)
      .def("at", &Cells::at)
      .def("row",
           [](const Cells& cells, Size row, const Input<Size>& columns) {
             std::vector<std::string_view> texts;
             for (Size column : view(columns)) texts.push_back(cells.at(row, column));
             return texts;
           })
      .def(
          "without",
          [](const Cells& cells, const Input<Size>& rows) { return cells.without(view(rows)); },
          py::keep_alive<0, 1>())
      .def("filled_columns",
           [](const Cells& cells) {
             return to_numpy(released([&] { return cells.filled_columns(); }));
           })
      .def("first_short_row",
           [](const Cells& cells, Size top, Size width) -> std::optional<Size> {
             const Size row = released([&] { return cells.first_short_row(top, width); });
             if (row == kNone) return std::nullopt;
             return row;
           })
      .def(
          "words",
          [](const Cells& cells, Size top, Size column) {
            return released([&] { return read_words(cells, top, column); });
          },
          py::keep_alive<0, 1>())
      .def(
          "numerals",
          [](const Cells& cells, Size top, Size bottom, const Input<Size>& columns) {
            return released([&] { return read_numerals(cells, top, bottom, view(columns)); });
          },
          py::keep_alive<0, 1>());
}

}  // namespace fairpar::bindings
