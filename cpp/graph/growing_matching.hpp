// A bipartite matching that takes in one row after another, by shortest augmenting paths.
//
// A row that is matched stays so. Work O(edges) for each row that joins, and O(edges) in all for
// those that cannot.
#pragma once

#include <utility>

#include "pram/threads.hpp"

namespace fairpar::graph {

class GrowingMatching {
 public:
  GrowingMatching(Size n_rows, Size n_columns)
      : column_of_(n_rows, kNone), row_of_(n_columns, kNone), reached_from_(n_columns, kNone) {}

  Size size() const { return size_; }
  // Each column's row, or kNone.
  const std::vector<Index>& rows() const { return row_of_; }

  // Matches `root` too, if any rearrangement allows that. neighbours(row) is a range of columns.
  template <class Neighbours>
  void add(Index root, Neighbours neighbours) {
    queue_.assign(1, root);
    reached_.clear();
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      for (Index column : neighbours(queue_[next])) {
        pacer_.add(1);
        if (reached_from_[column] != kNone) continue;
        reached_from_[column] = queue_[next];
        reached_.push_back(column);
        if (row_of_[column] == kNone) return augment(column);
        queue_.push_back(row_of_[column]);
      }
    }
    // What a failed search has reached can never lead to a free column, so it stays reached.
  }

 private:
  void augment(Index column) {
    while (column != kNone) {
      const Index row = reached_from_[column];
      row_of_[column] = row;
      column = std::exchange(column_of_[row], column);
    }
    for (Index reached : reached_) reached_from_[reached] = kNone;
    ++size_;
  }

  std::vector<Index> column_of_, row_of_, reached_from_;
  std::vector<Index> queue_, reached_;  // the rows and the columns of the present search
  Size size_ = 0;
  pram::Pacer pacer_;
};

}  // namespace fairpar::graph
