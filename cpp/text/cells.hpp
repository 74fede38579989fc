// Splits delimited text into cells, so that Python never loops over the rows of a large file.
//
// Quoting follows RFC 4180. Spaces around a cell are dropped, and so are rows with nothing in
// them. This file knows nothing of what the cells mean. Work and memory O(bytes).
#pragma once

#include <span>
#include <string_view>

#include "pram/types.hpp"

namespace fairpar::text {

class Cells {
 public:
  // A space as the delimiter stands for any run of spaces. Throws std::invalid_argument, naming
  // the line, if a quote is never closed.
  Cells(std::string_view text, char delimiter);

  Size n_rows() const { return std::ssize(lines_); }
  Size width(Size row) const { return row_starts_[row + 1] - row_starts_[row]; }
  Size line(Size row) const { return lines_[row]; }

  // Empty beyond the end of the row.
  std::string_view at(Size row, Size column) const {
    if (column >= width(row)) return {};
    const Size cell = row_starts_[row] + column;
    return {bytes_.data() + bounds_[cell], bytes_.data() + bounds_[cell + 1]};
  }

  // For each column, the first row from `top` on that has something in it, or kNone.
  std::vector<Size> first_filled(Size top) const;

 private:
  Array<char> bytes_;
  Array<Size> bounds_{0}, row_starts_{0}, lines_;
};

// Numbers distinct texts from 0, in order of first appearance.
class Dictionary {
 public:
  Index code(std::string_view word);
  const std::vector<std::string_view>& words() const { return words_; }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Index code = kNone;
  };
  std::vector<Slot> slots_ = std::vector<Slot>(64);
  std::vector<std::string_view> words_;
};

struct Words {
  Array<Index> codes;
  Dictionary dictionary;
};

// The cells of one column, from row `top` on.
Words read_words(const Cells& cells, Size top, Size column);

}  // namespace fairpar::text
