// Splits delimited text into cells, so that Python never loops over the rows of a large file.
//
// Quoting follows RFC 4180. Spaces around a cell are dropped, and so are rows with nothing in
// them. This file knows nothing of what the cells mean.
//
// The text is cut into chunks at line ends, and the chunks are split side by side. A cut may fall
// inside quotes; the chunk after it is then split again. Work and memory O(bytes).
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "pram/threads.hpp"

namespace fairpar::text {

// The rows that begin in one stretch of the text.
struct Chunk {
  struct Cell {
    std::uint32_t begin;
    std::uint32_t size : 31;
    std::uint32_t rewritten : 1;  // it lies in `rewritten`, and not in `text`
  };
  struct Row {
    std::uint32_t first_cell, width;
    std::uint32_t line;  // counted from the chunk's first
  };

  // Never changed once the text is split, so that tables with fewer rows can share it.
  struct Store {
    std::string rewritten;  // the cells that undoing their quotes changes within
    Array<Cell> cells;
  };

  std::string_view text;
  std::shared_ptr<const Store> store;
  Array<Row> rows;
  Size n_lines = 0;
  Size unclosed_quote = kNone;         // the line of the row in which a quote is never closed
  Size first_row = 0, first_line = 1;  // in the whole text

  // Empty beyond the end of the row.
  std::string_view at(const Row& row, Size column) const {
    if (column >= row.width) return {};
    const Cell cell = store->cells[row.first_cell + column];
    return {(cell.rewritten ? store->rewritten.data() : text.data()) + cell.begin, cell.size};
  }
};

class Cells {
 public:
  // `text` must outlive the cells. A space as the delimiter stands for any run of spaces. Throws
  // std::invalid_argument, naming the line, if a quote is never closed.
  Cells(std::string_view text, char delimiter, Size chunk_bytes = 4 << 20);

  Size n_rows() const { return n_rows_; }
  Size width(Size row) const;
  Size line(Size row) const;
  std::string_view at(Size row, Size column) const;

  // The table without these rows, which must rise. The others keep their line numbers.
  Cells without(std::span<const Size> rows) const;

  // The columns that have something in them, in rising order.
  std::vector<Size> filled_columns() const;

  // The first row from `top` on that has fewer cells than `width`, or kNone.
  Size first_short_row(Size top, Size width) const;

  const std::vector<Chunk>& chunks() const { return chunks_; }

  // Calls visit(chunk number, its rows within [top, bottom), the number of the first of them less
  // `top`) on the chunks in parallel. `row_work` estimates the steps that a row takes.
  template <class Visit>
  void for_each_chunk(Size top, Size bottom, Size row_work, Visit&& visit) const {
    pram::parallel_for(std::ssize(chunks_), (bottom - top) * row_work, [&](Size c) {
      const Chunk& chunk = chunks_[c];
      const Size begin = std::max(top, chunk.first_row);
      const Size end = std::min(bottom, chunk.first_row + std::ssize(chunk.rows));
      if (begin >= end) return;
      visit(c, std::span(chunk.rows).subspan(begin - chunk.first_row, end - begin), begin - top);
    });
  }

 private:
  Size chunk_of(Size row) const;

  std::vector<Chunk> chunks_;
  Size n_rows_ = 0;
};

}  // namespace fairpar::text
