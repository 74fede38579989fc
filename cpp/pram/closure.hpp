// Transitive closure of a bit matrix, by repeated squaring.
//
// The quickest route squares a row at a time. A path that is new in one squaring passes through a
// node that was new in the one before, so only those rows are merged. Work O(n^3 / 64) in all, but
// a row takes up to n^2 / 64. The other squares in tiles, at depth O(log^2 n); see squaring.hpp.
#pragma once

#include "pram/algorithm.hpp"
#include "pram/threads.hpp"

namespace fairpar::pram {

class BitMatrix {
 public:
  using Word = std::uint64_t;

  explicit BitMatrix(Size n)
      : n_(n), width_(ceil_div(n, 512) * 8), words_(filled<Word>(n * width_, 0)) {}

  Size size() const { return n_; }
  Size width() const { return width_; }  // words in a row: whole cache lines
  Word* row(Size i) { return &words_[i * width_]; }
  const Word* row(Size i) const { return &words_[i * width_]; }
  bool get(Size i, Size j) const { return row(i)[j / 64] >> (j % 64) & 1; }
  void set(Size i, Size j) { row(i)[j / 64] |= Word{1} << (j % 64); }

  // Sets the bits [begin, end) of row i.
  void set_range(Size i, Size begin, Size end) {
    for (; begin < end; begin = (begin | 63) + 1) {
      const Size count = std::min(end - begin, 64 - begin % 64);
      row(i)[begin / 64] |= ~Word{0} >> (64 - count) << (begin % 64);
    }
  }

 private:
  Size n_, width_;
  Array<Word> words_;
};

// Bit (i, j) of the result is set if a path of one or more edges leads from i to j.
BitMatrix transitive_closure(BitMatrix edges, Algorithm algorithm);

// The same for an n x n matrix of bytes, Values or doubles, in which any entry but 0 is an edge.
template <class T>
Array<std::uint8_t> transitive_closure(const T* edges, Size n,
                                       Algorithm algorithm = Algorithm::quickest);

}  // namespace fairpar::pram
