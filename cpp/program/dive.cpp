#include "program/dive.hpp"

#include <algorithm>

#include "pram/random.hpp"

namespace fairpar::program {
namespace {

constexpr double kNearlyWhole = 0.02;  // a first-order solution is seldom nearer
constexpr double kShareFixed = 0.3;    // in one round: of the fractional variables, and of a row's
constexpr double kLeastShift = 0.5;    // that any row can bear in one round, in its largest entries
// Of the mean gain of the pairs that are held: enough to decide ties, and seldom more than that.
constexpr double kPush = 0.02;
constexpr double kPartByLot = 0.3;  // of the push, since tied variables are often equal
constexpr int kMostPushes = 6;      // before any fixing; three or four leave few fractions
constexpr double kRowTolerance = 1e-9;

bool is_fractional(double x) { return x > kNearlyWhole && x < 1 - kNearlyWhole; }

class Dive {
 public:
  Dive(LinearProgram& program, PrimalDual& point)
      : program_(program),
        point_(point),
        columns_(program.rows.transposed(program.n_variables())),
        rows_(program.rows.count()) {
    for (Size r = 0; r < std::ssize(rows_); ++r) {
      program.rows.for_each(r, [&](Index k, double entry) {
        rows_[r].lowest += entry * (entry > 0 ? program.lower[k] : program.upper[k]);
        rows_[r].highest += entry * (entry > 0 ? program.upper[k] : program.lower[k]);
        rows_[r].largest = std::max(rows_[r].largest, std::abs(entry));
      });
    }
  }

  // Pairs are rounded up, and switches to the nearest. False if none of them is fractional.
  bool fixes_some(std::span<const Index> variables, bool are_switches) {
    const std::vector<double>& x = point_.x;
    std::vector<Index> fractional;
    std::ranges::copy_if(variables, std::back_inserter(fractional),
                         [&](Index k) { return is_fractional(x[k]); });
    auto whole = [&](Index k) { return are_switches && x[k] < 0.5 ? 0.0 : 1.0; };
    auto shift = [&](Index k) { return std::abs(whole(k) - x[k]); };
    std::ranges::sort(fractional, {},
                      [&](Index k) { return std::pair(shift(k), pram::random_bits(0, k)); });
    std::vector<double> bearable(rows_.size(), 0);
    for (Index k : fractional) {
      columns_.for_each(k, [&](Index r, double entry) {
        bearable[r] += kShareFixed * std::min(x[k], 1 - x[k]) * std::abs(entry);
      });
    }
    std::vector<double> shifted(rows_.size(), 0);
    fractional.resize(std::ceil(kShareFixed * std::ssize(fractional)));
    for (Index k : fractional) {
      bool may_move = is_free(k);
      columns_.for_each(k, [&](Index r, double entry) {
        const double most = std::max(bearable[r], kLeastShift * rows_[r].largest);
        may_move &= shifted[r] == 0 || shifted[r] + shift(k) * std::abs(entry) <= most;
      });
      if (!may_move) continue;
      columns_.for_each(k,
                        [&](Index r, double entry) { shifted[r] += shift(k) * std::abs(entry); });
      fix(k, fits(k, whole(k)) || !fits(k, 1 - whole(k)) ? whole(k) : 1 - whole(k));
    }
    return !fractional.empty();
  }

 private:
  struct Row {
    double lowest = 0, highest = 0;  // that its sum can still be
    double largest = 0;              // of its entries
  };

  bool is_free(Index k) const { return program_.lower[k] < program_.upper[k]; }

  // Whether each row's bounds could still be kept, if they can now.
  bool fits(Index k, double value) const {
    bool does = true;
    columns_.for_each(k, [&](Index r, double entry) {
      const bool raises = (entry > 0) == (value > 0);
      const double room =
          raises ? program_.at_most[r] - rows_[r].lowest : rows_[r].highest - program_.at_least[r];
      does &= room < 0 || std::abs(entry) <= room + kRowTolerance;
    });
    return does;
  }

  void set(Index k, double value, std::vector<Index>& fuller) {
    program_.lower[k] = program_.upper[k] = value;
    columns_.for_each(k, [&](Index r, double entry) {
      if ((entry > 0) == (value > 0)) {
        rows_[r].lowest += std::abs(entry);
        fuller.push_back(r);
      } else {
        rows_[r].highest -= std::abs(entry);
      }
    });
  }

  void fix(Index k, double value) {
    std::vector<Index> fuller;
    set(k, value, fuller);
    while (!fuller.empty()) {
      const Index r = fuller.back();
      fuller.pop_back();
      const double room = program_.at_most[r] - rows_[r].lowest + kRowTolerance;
      if (room >= rows_[r].largest) continue;
      program_.rows.for_each(r, [&](Index other, double entry) {
        const bool is_binary = program_.lower[other] == 0 && program_.upper[other] == 1;
        if (is_binary && std::abs(entry) > room) set(other, entry < 0, fuller);
      });
    }
  }

  LinearProgram& program_;
  PrimalDual& point_;
  const SparseMatrix columns_;
  std::vector<Row> rows_;
};

}  // namespace

void dive(LinearProgram program, PrimalDual& point, Size n_pairs, std::span<const Index> switches,
          Effort effort, pram::Deadline hurry) {
  const std::vector<Index> pairs = first_indices(n_pairs);
  const std::vector<double> gains = program.gains;
  double gained = 0, held = 0;
  for (Index k : pairs) {
    gained += std::abs(gains[k]) * point.x[k];
    held += point.x[k];
  }
  const double push = kPush * (gained > 0 ? gained / held : 1);
  auto pushes_and_solves = [&] {
    for (Index k : pairs) {
      const double lot = pram::random_bits(0, k) * 0x1p-64;
      program.gains[k] = gains[k] + push * (point.x[k] + kPartByLot * lot);
    }
    if (hurry.has_passed()) effort.most_iterations = 1;
    solve_by_pdhg(program, point, effort);
    return std::ranges::count_if(std::span(point.x).first(n_pairs), is_fractional);
  };
  Dive rounding(program, point);
  while (!effort.deadline.has_passed() && rounding.fixes_some(switches, true)) pushes_and_solves();
  for (Size round = 0, before = n_pairs; round < kMostPushes && before > 0; ++round) {
    const Size left = pushes_and_solves();
    if (left >= std::exchange(before, left)) break;
  }
  while (!effort.deadline.has_passed() &&
         (rounding.fixes_some(switches, true) || rounding.fixes_some(pairs, false))) {
    pushes_and_solves();
  }
}

}  // namespace fairpar::program
