#include "text/cells.hpp"

#include <bit>
#include <cstring>
#include <stdexcept>

namespace fairpar::text {
namespace {

constexpr Size kMostChunkBytes = std::numeric_limits<std::int32_t>::max();

class Splitter {
 public:
  // `rest` runs from the start of a row to the end of the whole text.
  Splitter(std::string_view rest, char delimiter)
      : begin_(rest.data()), at_(begin_), end_(begin_ + rest.size()), delimiter_(delimiter) {}

  // Splits the rows that begin within the first `bytes`.
  Chunk split(Size bytes) && {
    store_.cells.reserve(std::max<Size>(bytes, 0) / 4);
    chunk_.rows.reserve(std::max<Size>(bytes, 0) / 10);
    while (at_ - begin_ < bytes && chunk_.unclosed_quote == kNone) split_row();
    if (at_ - begin_ > kMostChunkBytes) throw std::invalid_argument("a row is over 2 GiB long");
    chunk_.text = {begin_, at_};
    chunk_.store = std::make_shared<const Chunk::Store>(std::move(store_));
    return std::move(chunk_);
  }

 private:
  bool is_space(char c) const { return c == ' ' || (c == '\t' && delimiter_ != '\t'); }
  bool at_line_end() const { return at_ == end_ || *at_ == '\n' || *at_ == '\r'; }

  // A carriage return before a line feed is not a line break of its own.
  bool at_line_break() const {
    return *at_ == '\n' || (*at_ == '\r' && (at_ + 1 == end_ || at_[1] != '\n'));
  }

  void skip_spaces() {
    while (at_ != end_ && is_space(*at_)) ++at_;
  }

  // Moves to the next delimiter or line end, looking at eight bytes at once.
  void skip_to_cell_end() {
    constexpr std::uint64_t kOnes = 0x0101010101010101;
    while (std::endian::native == std::endian::little && end_ - at_ >= 8) {
      std::uint64_t word;
      std::memcpy(&word, at_, 8);
      auto equal_to = [word](char c) {  // the lowest top bit that is set marks the first such byte
        const std::uint64_t difference = word ^ (kOnes * static_cast<unsigned char>(c));
        return (difference - kOnes) & ~difference & (kOnes << 7);
      };
      const std::uint64_t stops = equal_to(delimiter_) | equal_to('\n') | equal_to('\r');
      at_ += std::countr_zero(stops) / 8;
      if (stops) return;
    }
    while (!at_line_end() && *at_ != delimiter_) ++at_;
  }

  // From `first` to `last` in `base`, without the spaces at the end.
  Chunk::Cell trimmed(const char* base, const char* first, const char* last, bool rewritten) const {
    while (last != first && is_space(last[-1])) --last;
    return {static_cast<std::uint32_t>(first - base), static_cast<std::uint32_t>(last - first),
            rewritten};
  }

  Chunk::Cell plain_cell() {
    const char* const first = at_;
    skip_to_cell_end();
    return trimmed(begin_, first, at_, false);
  }

  Chunk::Cell quoted_cell(Size row_line) {
    const char* const first = ++at_;
    bool has_doubled_quote = false;
    for (;; ++at_) {
      if (at_ == end_) {
        chunk_.unclosed_quote = row_line;
        return {};
      }
      chunk_.n_lines += at_line_break();
      if (*at_ != '"') continue;
      if (at_ + 1 == end_ || at_[1] != '"') break;
      has_doubled_quote = true;
      ++at_;
    }
    const char* const closing = at_++;
    skip_to_cell_end();
    if (!has_doubled_quote && at_ == closing + 1) return trimmed(begin_, first, closing, false);

    std::string& out = store_.rewritten;
    const std::size_t start = out.size();
    for (const char* c = first; c < closing; c += *c == '"' ? 2 : 1) out += *c;
    out.append(closing + 1, at_);
    return trimmed(out.data(), out.data() + start, out.data() + out.size(), true);
  }

  void split_row() {
    Chunk::Row row{static_cast<std::uint32_t>(store_.cells.size()), 0,
                   static_cast<std::uint32_t>(chunk_.n_lines)};
    bool filled = false;
    while (true) {
      skip_spaces();
      const Chunk::Cell cell = at_ != end_ && *at_ == '"' ? quoted_cell(row.line) : plain_cell();
      store_.cells.emplace_back() = cell;
      ++row.width;
      filled |= cell.size > 0;
      if (delimiter_ == ' ') skip_spaces();
      if (at_line_end()) break;
      if (delimiter_ != ' ') ++at_;
    }
    if (at_ != end_) {
      at_ += at_line_break() ? 1 : 2;
      ++chunk_.n_lines;
    }
    if (filled) {
      chunk_.rows.emplace_back() = row;
    } else {
      store_.cells.resize(row.first_cell);
    }
  }

  const char *const begin_, *at_, *const end_;
  const char delimiter_;
  Chunk chunk_;
  Chunk::Store store_;
};

}  // namespace

Cells::Cells(std::string_view text, char delimiter, Size chunk_bytes) {
  const Size size = std::ssize(text);
  std::vector<Size> cuts{0};
  while (cuts.back() < size) {
    const std::size_t line_end = text.find_first_of("\r\n", cuts.back() + chunk_bytes);
    const bool two_bytes = line_end != text.npos && text.substr(line_end, 2) == "\r\n";
    cuts.push_back(line_end == text.npos ? size : line_end + 1 + two_bytes);
  }
  auto split = [&](Size from, Size c) {
    return Splitter(text.substr(from), delimiter).split(cuts[c + 1] - from);
  };
  chunks_.resize(cuts.size() - 1);
  pram::parallel_for(std::ssize(chunks_), size, [&](Size c) { chunks_[c] = split(cuts[c], c); });

  Size done = 0, line = 1;
  for (Size c = 0; c < std::ssize(chunks_); ++c) {
    Chunk& chunk = chunks_[c];
    if (done != cuts[c]) {  // the cut fell inside quotes
      pram::checkpoint();
      chunk = split(done, c);
    }
    if (chunk.unclosed_quote != kNone) {
      throw std::invalid_argument("line " + std::to_string(line + chunk.unclosed_quote) +
                                  ": a quotation mark is never closed");
    }
    chunk.first_row = n_rows_;
    chunk.first_line = line;
    done += std::ssize(chunk.text);
    n_rows_ += std::ssize(chunk.rows);
    line += chunk.n_lines;
  }
}

Size Cells::chunk_of(Size row) const {
  if (row < 0 || row >= n_rows_) throw std::out_of_range("there is no such row");
  return std::ranges::upper_bound(chunks_, row, {}, &Chunk::first_row) - chunks_.begin() - 1;
}

Size Cells::width(Size row) const {
  const Chunk& chunk = chunks_[chunk_of(row)];
  return chunk.rows[row - chunk.first_row].width;
}

Size Cells::line(Size row) const {
  const Chunk& chunk = chunks_[chunk_of(row)];
  return chunk.first_line + chunk.rows[row - chunk.first_row].line;
}

std::string_view Cells::at(Size row, Size column) const {
  const Chunk& chunk = chunks_[chunk_of(row)];
  return chunk.at(chunk.rows[row - chunk.first_row], column);
}

Cells Cells::without(std::span<const Size> rows) const {
  Cells fewer = *this;
  fewer.n_rows_ = 0;
  auto next = rows.begin();
  for (Chunk& chunk : fewer.chunks_) {
    Size kept = 0;
    for (Size k = 0; k < std::ssize(chunk.rows); ++k) {
      if (next != rows.end() && *next == chunk.first_row + k) {
        ++next;
      } else {
        chunk.rows[kept++] = chunk.rows[k];
      }
    }
    chunk.rows.resize(kept);
    chunk.first_row = fewer.n_rows_;
    fewer.n_rows_ += kept;
  }
  if (next != rows.end()) throw std::out_of_range("there is no such row");
  return fewer;
}

std::vector<Size> Cells::filled_columns() const {
  std::vector<std::vector<char>> filled(chunks_.size());
  for_each_chunk(0, n_rows_, 2, [&](Size c, std::span<const Chunk::Row> rows, Size) {
    std::vector<char>& mine = filled[c];
    std::size_t known = 0;  // the leading columns that are known to be filled
    for (const Chunk::Row& row : rows) {
      if (row.width > mine.size()) mine.resize(row.width, false);
      for (std::size_t k = known; k < row.width; ++k) mine[k] |= !chunks_[c].at(row, k).empty();
      while (known < mine.size() && mine[known]) ++known;
    }
  });
  std::vector<char> any;
  for (const std::vector<char>& part : filled) {
    any.resize(std::max(any.size(), part.size()), false);
    for (std::size_t k = 0; k < part.size(); ++k) any[k] |= part[k];
  }
  std::vector<Size> columns;
  for (Size k = 0; k < std::ssize(any); ++k) {
    if (any[k]) columns.push_back(k);
  }
  return columns;
}

Size Cells::first_short_row(Size top, Size width) const {
  std::atomic<Size> first = n_rows_;
  for_each_chunk(top, n_rows_, 1, [&](Size, std::span<const Chunk::Row> rows, Size offset) {
    const auto found = std::ranges::find_if(rows, [&](auto& row) { return row.width < width; });
    if (found != rows.end()) pram::write_min<Size>(first, top + offset + (found - rows.begin()));
  });
  return first < n_rows_ ? first.load() : kNone;
}

}  // namespace fairpar::text
