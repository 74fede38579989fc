#include "text/numerals.hpp"

#include <charconv>

#include "pram/threads.hpp"

namespace fairpar::text {
namespace {

constexpr std::size_t kLongest = 48;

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

Form parse(std::string_view cell, double& value) {
  value = 0;
  if (cell.empty()) return kEmpty;
  const std::size_t sign = cell[0] == '-';
  std::size_t mark = sign;
  Value whole = 0;
  for (; mark < cell.size() && cell[mark] >= '0' && cell[mark] <= '9'; ++mark) {
    if (mark - sign == 15) return kOther;
    whole = 10 * whole + (cell[mark] - '0');
  }
  if (mark == sign || cell.size() > kLongest) return kOther;
  if (mark == cell.size()) {
    value = static_cast<double>(sign ? -whole : whole);
    return kWhole;
  }

  char copy[kLongest];
  cell.copy(copy, cell.size());
  const bool comma = cell[mark] == ',';
  if (comma) copy[mark] = '.';
  if (!read_float(copy, copy + cell.size(), value)) return kOther;
  if (copy[mark] != '.') return kWhole;  // only an exponent
  const bool doubtful = mark - sign <= 3 && cell[sign] != '0' && cell.size() == mark + 4 &&
                        cell.find_first_of("eE") == cell.npos;
  return doubtful ? (comma ? kDoubtfulComma : kDoubtfulPoint) : (comma ? kComma : kPoint);
}

}  // namespace

Numerals read_numerals(const Cells& cells, Size top, std::span<const Size> columns) {
  const Size width = std::ssize(columns), count = (cells.n_rows() - top) * width;
  Numerals numerals{Array<double>(count), Array<Index>(count), {}};
  auto cell = [&](Size k) { return cells.at(top + k / width, columns[k % width]); };
  pram::parallel_blocks(count, [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) numerals.forms[k] = parse(cell(k), numerals.values[k]);
  });
  pram::Pacer pacer;
  for (Size k = 0; k < count; ++k) {
    if (numerals.forms[k] == kOther) numerals.forms[k] += numerals.others.code(cell(k));
    pacer.add(1);
  }
  return numerals;
}

}  // namespace fairpar::text
