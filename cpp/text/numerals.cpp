#include "text/numerals.hpp"

#include <charconv>

#include "pram/threads.hpp"
#include "pram/tree.hpp"

namespace fairpar::text {
namespace {

constexpr std::size_t kLongest = 48;
constexpr std::size_t kExactDigits = 15;  // a double holds any whole number of so many

// Where the library cannot parse floats, they are left to Python, which is only slower.
bool read_float([[maybe_unused]] const char* begin, [[maybe_unused]] const char* end,
                [[maybe_unused]] double& value) {
#ifdef __cpp_lib_to_chars
  const auto [stop, error] = std::from_chars(begin, end, value);
  return error == std::errc() && stop == end;
#else
  return false;
#endif
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

Form parse(std::string_view cell, double& value) {
  value = 0;
  if (cell.empty()) return kEmpty;
  const std::size_t sign = cell[0] == '-';
  std::size_t end = sign;
  Value digits = 0;
  for (; end < cell.size() && is_digit(cell[end]); ++end) {
    if (end - sign == kExactDigits) return kOther;
    digits = 10 * digits + (cell[end] - '0');
  }
  if (end == sign || cell.size() > kLongest) return kOther;
  if (end == cell.size()) {
    value = static_cast<double>(sign ? -digits : digits);
    return kWhole;
  }

  const std::size_t mark = end;
  const bool comma = cell[mark] == ',', has_mark = comma || cell[mark] == '.';
  Value power = 1;
  for (++end; has_mark && end < cell.size() && is_digit(cell[end]) && end - sign <= kExactDigits;
       ++end) {
    digits = 10 * digits + (cell[end] - '0');
    power *= 10;
  }
  if (has_mark && end == cell.size()) {
    // Both numbers are exact as doubles, so their quotient is correctly rounded.
    value = static_cast<double>(sign ? -digits : digits) / static_cast<double>(power);
    const bool doubtful = mark - sign <= 3 && cell[sign] != '0' && power == 1000;
    if (doubtful) return comma ? kDoubtfulComma : kDoubtfulPoint;
    return comma ? kComma : kPoint;
  }

  char copy[kLongest];
  cell.copy(copy, cell.size());
  if (comma) copy[mark] = '.';
  if (!read_float(copy, copy + cell.size(), value)) return kOther;
  if (!has_mark) return kWhole;  // only an exponent
  return comma ? kComma : kPoint;
}

}  // namespace

Numerals read_numerals(const Cells& cells, Size top, Size bottom, std::span<const Size> columns) {
  const Size width = std::ssize(columns), count = (bottom - top) * width;
  Numerals numerals{Array<double>(count), Array<std::uint8_t>(count), {}, {}};
  std::vector<Dictionary> dictionaries(cells.chunks().size());
  std::vector<Array<Index>> codes(cells.chunks().size());
  auto read_rows = [&](Size c, std::span<const Chunk::Row> rows, Size offset) {
    double* value = numerals.values.data() + offset * width;
    std::uint8_t* form = numerals.forms.data() + offset * width;
    Dictionary others;
    Array<Index> other_codes;
    for (const Chunk::Row& row : rows) {
      for (Size column : columns) {
        const std::string_view cell = cells.chunks()[c].at(row, column);
        *form = parse(cell, *value++);
        if (*form++ == kOther) other_codes.push_back(others.code(cell));
      }
    }
    dictionaries[c] = std::move(others);
    codes[c] = std::move(other_codes);
  };
  cells.for_each_chunk(top, bottom, 16 * width, read_rows);
  for (std::size_t c = 0; c < codes.size(); ++c) {
    const std::vector<Index> merged = numerals.others.absorb(dictionaries[c]);
    for (Index& code : codes[c]) code = merged[code];
  }
  pram::concatenate(codes, numerals.other_codes);
  return numerals;
}

}  // namespace fairpar::text
