// A libFuzzer target for cpp/text. The first two bytes choose the delimiter and the size of the
// chunks, and the rest is the file. Besides the sanitizers' checks, it aborts where:
//
// - the cells depend on where the text was cut into chunks;
// - a word's code does not lead back to the word;
// - a cell is read as a number other than the one that strtod gives.
#include <cstdio>
#include <optional>
#include <set>
#include <stdexcept>

#include "text/numerals.hpp"

namespace fairpar::text {
namespace {

void require(bool holds, const char* what) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", what);
  std::abort();
}

// The cells, or else the reason why there are none.
struct Split {
  std::optional<Cells> cells;
  std::string error;

  Split(std::string_view text, char delimiter, Size chunk_bytes) {
    try {
      cells.emplace(text, delimiter, chunk_bytes);
    } catch (const std::invalid_argument& refusal) {
      error = refusal.what();
    }
  }
};

void check_same_cells(const Cells& cut, const Cells& whole) {
  require(cut.n_rows() == whole.n_rows(), "the same rows");
  for (Size row = 0; row < cut.n_rows(); ++row) {
    require(cut.line(row) == whole.line(row), "the same line numbers");
    require(cut.width(row) == whole.width(row), "the same widths");
    for (Size k = 0; k < cut.width(row); ++k) {
      require(cut.at(row, k) == whole.at(row, k), "the same cells");
    }
  }
}

void check_shape(const Cells& cells, Size top) {
  std::set<Size> filled;
  Size first_short = kNone;
  for (Size row = cells.n_rows() - 1; row >= 0; --row) {
    if (row >= top && cells.width(row) < 3) first_short = row;
    for (Size k = 0; k < cells.width(row); ++k) {
      if (!cells.at(row, k).empty()) filled.insert(k);
    }
  }
  require(std::ranges::equal(cells.filled_columns(), filled), "the filled columns");
  require(cells.first_short_row(top, 3) == first_short, "the first short row");
}

void check_words(const Cells& cells, Size top, Size column) {
  const Words read = read_words(cells, top, column);
  const std::vector<std::string_view>& words = read.dictionary.words();
  require(std::set(words.begin(), words.end()).size() == words.size(), "one code for a word");
  for (Size row = top; row < cells.n_rows(); ++row) {
    require(words[read.codes[row - top]] == cells.at(row, column), "a code names its word");
  }
}

void check_numerals(const Cells& cells, Size top, Size column) {
  const Numerals read = read_numerals(cells, top, cells.n_rows(), {&column, 1});
  auto other = read.other_codes.begin();
  for (Size row = top; row < cells.n_rows(); ++row) {
    std::string cell(cells.at(row, column));
    require(cell.empty() == (read.forms[row - top] == kEmpty), "only an empty cell is empty");
    if (read.forms[row - top] == kOther) {
      require(read.others.words()[*other++] == cell, "any other cell is passed on");
      continue;
    }
    std::ranges::replace(cell, ',', '.');
    char* end = nullptr;
    require(std::strtod(cell.c_str(), &end) == read.values[row - top], "the value is strtod's");
    require(end == cell.c_str() + cell.size(), "a number is the whole cell");
  }
  require(other == read.other_codes.end(), "a code for each other cell");
}

void check_text(std::string_view text, char delimiter, Size chunk_bytes) {
  Split cut(text, delimiter, chunk_bytes);
  const Split whole(text, delimiter, std::ssize(text) + 1);
  require(cut.error == whole.error, "the same error");
  if (!cut.cells) return;
  Cells& cells = *cut.cells;
  check_same_cells(cells, *whole.cells);
  if (cells.n_rows() > 2) cells = cells.without(std::vector{chunk_bytes % cells.n_rows()});
  const Size top = std::min(chunk_bytes % 3, cells.n_rows());
  check_shape(cells, top);
  for (Size column : {0, 1, 2}) {
    check_words(cells, top, column);
    check_numerals(cells, top, column);
  }
}

}  // namespace
}  // namespace fairpar::text

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 2) return 0;
  const std::string_view delimiters = ",;\t |";
  fairpar::text::check_text({reinterpret_cast<const char*>(data + 2), size - 2},
                            delimiters[data[0] % delimiters.size()], 1 + data[1]);
  return 0;
}
