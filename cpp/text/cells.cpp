#include "text/cells.hpp"

#include <stdexcept>
#include <string>

#include "pram/threads.hpp"

namespace fairpar::text {

Cells::Cells(std::string_view text, char delimiter) : bytes_(text.size()) {
  const char *at = text.data(), *const end = at + text.size();
  auto is_space = [=](char c) { return c == ' ' || (c == '\t' && delimiter != '\t'); };
  auto ends_line = [&] { return at == end || *at == '\n' || *at == '\r'; };
  auto skip_spaces = [&] {
    while (at != end && is_space(*at)) ++at;
  };
  auto breaks_line = [&](const char* c) {
    return *c == '\n' || (*c == '\r' && (c + 1 == end || c[1] != '\n'));
  };
  const Size most_rows = std::ranges::count(text, '\n') + 1;
  bounds_.reserve(std::ranges::count(text, delimiter) + most_rows + 1);

  char* out = bytes_.data();
  pram::Pacer pacer;
  for (Size line = 1; at != end;) {
    const Size first_line = line;
    const char* const row_begin = out;
    for (bool more = true; more;) {
      skip_spaces();
      char* const cell_begin = out;
      if (at != end && *at == '"') {
        for (++at;; *out++ = *at++) {
          if (at == end) {
            throw std::invalid_argument("line " + std::to_string(first_line) +
                                        ": a quotation mark is never closed");
          }
          if (*at == '"' && (++at == end || *at != '"')) break;
          line += breaks_line(at);
        }
      }
      while (!ends_line() && *at != delimiter) *out++ = *at++;
      while (out != cell_begin && is_space(out[-1])) --out;
      bounds_.push_back(out - bytes_.data());
      if (delimiter == ' ') skip_spaces();
      more = !ends_line();
      at += more && delimiter != ' ';
      pacer.add(8);
    }
    if (at != end) line += breaks_line(at++);
    if (out == row_begin) {
      bounds_.resize(row_starts_.back() + 1);
    } else {
      row_starts_.push_back(std::ssize(bounds_) - 1);
      lines_.push_back(first_line);
    }
  }
}

std::vector<Size> Cells::first_filled(Size top) const {
  std::vector<Size> first;
  for (Size row = top; row < n_rows(); ++row) {
    if (width(row) > std::ssize(first)) first.resize(width(row), kNone);
    for (Size column = 0; column < width(row); ++column) {
      if (first[column] == kNone && !at(row, column).empty()) first[column] = row;
    }
  }
  return first;
}

Index Dictionary::code(std::string_view word) {
  auto find = [&](std::uint32_t hash, auto&& matches) -> Slot& {
    for (std::size_t k = hash;; ++k) {
      Slot& slot = slots_[k & (slots_.size() - 1)];
      if (slot.code == kNone || matches(slot)) return slot;
    }
  };
  if (2 * words_.size() > slots_.size()) {
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.code != kNone) find(old.hash, [](const Slot&) { return false; }) = old;
    }
  }
  const auto hash = static_cast<std::uint32_t>(std::hash<std::string_view>()(word));
  Slot& slot = find(hash, [&](const Slot& s) { return s.hash == hash && words_[s.code] == word; });
  if (slot.code == kNone) {
    slot = {hash, static_cast<Index>(words_.size())};
    words_.push_back(word);
  }
  return slot.code;
}

Words read_words(const Cells& cells, Size top, Size column) {
  Words words{Array<Index>(cells.n_rows() - top), {}};
  pram::Pacer pacer;
  for (Size row = top; row < cells.n_rows(); ++row) {
    words.codes[row - top] = words.dictionary.code(cells.at(row, column));
    pacer.add(8);
  }
  return words;
}

}  // namespace fairpar::text
