#include "program/pdhg.hpp"

#include "pram/threads.hpp"

namespace fairpar::program {
namespace {

constexpr Size kIterationsAtOnce = 32;  // between two looks at the error, which cost two more
constexpr Size kLinesInATask = 512;     // rows or columns
constexpr double kStepShare = 0.998;    // of the longest step for which it converges
// PDLP's rules: it restarts once the residual has fallen to the first part; or to the second, and
// rises again; or after the third part of all the iterations so far.
constexpr double kSufficientFall = 0.2, kNecessaryFall = 0.8, kLongestRun = 0.36;
// The primal weight stays within this factor of the size of the gains. It would run away where x
// or the duals have stopped moving.
constexpr double kWeightRange = 300;

// The sum of term(k) over [0, count).
template <class Term>
double sum_in_blocks(Size count, Size work, const Term& term) {
  std::vector<double> sums(ceil_div(count, kLinesInATask), 0);
  pram::parallel_for(std::ssize(sums), work, [&](Size b) {
    double sum = 0;
    for (Size k = b * kLinesInATask; k < std::min(count, (b + 1) * kLinesInATask); ++k) {
      sum += term(k);
    }
    sums[b] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

// Without the variables that are fixed, or the rows that cannot be breached. Each row is scaled so
// that its largest entry is 1.
struct Presolved {
  LinearProgram program{};
  std::vector<Index> variables, rows;  // their numbers in the whole
  std::vector<double> row_scales;

  explicit Presolved(const LinearProgram& whole) {
    std::vector<Index> place(whole.n_variables(), kNone);
    for (Index k = 0; k < whole.n_variables(); ++k) {
      if (whole.lower[k] == whole.upper[k]) continue;
      place[k] = std::ssize(variables);
      variables.push_back(k);
      program.gains.push_back(whole.gains[k]);
      program.lower.push_back(whole.lower[k]);
      program.upper.push_back(whole.upper[k]);
    }
    program.breach_cost = whole.breach_cost;
    for (Index r = 0; r < whole.rows.count(); ++r) add_row(whole, r, place);
  }

 private:
  void add_row(const LinearProgram& whole, Index r, std::span<const Index> place) {
    double fixed = 0, lowest = 0, highest = 0, largest = 0;
    whole.rows.for_each(r, [&](Index k, double entry) {
      lowest += entry * (entry > 0 ? whole.lower[k] : whole.upper[k]);
      highest += entry * (entry > 0 ? whole.upper[k] : whole.lower[k]);
      if (place[k] == kNone) fixed += entry * whole.lower[k];
      if (place[k] != kNone) largest = std::max(largest, std::abs(entry));
    });
    if (lowest >= whole.at_least[r] && highest <= whole.at_most[r]) return;
    const double scale = largest > 0 ? 1 / largest : 1;
    whole.rows.for_each(r, [&](Index k, double entry) {
      if (place[k] == kNone) return;
      program.rows.indices.push_back(place[k]);
      program.rows.entries.push_back(entry * scale);
    });
    program.rows.starts.push_back(std::ssize(program.rows.indices));
    program.at_least.push_back((whole.at_least[r] - fixed) * scale);
    program.at_most.push_back((whole.at_most[r] - fixed) * scale);
    rows.push_back(r);
    row_scales.push_back(scale);
  }
};

class Pdhg {
 public:
  Pdhg(const LinearProgram& program, PrimalDual start)
      : program_(program),
        rows_(program.rows),
        columns_(rows_.transposed(program.n_variables())),
        work_(4 * std::ssize(rows_.entries)),
        primal_steps_(steps_for(columns_)),
        dual_steps_(steps_for(rows_)),
        now_(start),
        anchor_(start),
        stepped_(start),
        reflected_(start.x) {
    for (double gain : program.gains) gain_size_ += std::abs(gain) / program.n_variables();
    if (gain_size_ == 0) gain_size_ = program.breach_cost;
    weight_ = start.primal_weight > 0 ? start.primal_weight : gain_size_;
  }

  double run(const Effort& effort) {
    double error = error_of(stepped_), first_residual = 0, last_residual = 0;
    for (Size done = 0, since_restart = 0; error > effort.tolerance;) {
      if (done >= effort.most_iterations || effort.deadline.has_passed()) break;
      if (since_restart == 0) first_residual = last_residual = iterate<true>(since_restart++);
      for (Size k = 1; k < kIterationsAtOnce; ++k) iterate<false>(since_restart++);
      const double residual = iterate<true>(since_restart++);
      done += kIterationsAtOnce;
      error = error_of(stepped_);
      const bool has_stalled =
          residual <= kNecessaryFall * first_residual && residual > last_residual;
      last_residual = residual;
      if (residual <= kSufficientFall * first_residual || has_stalled ||
          since_restart >= kLongestRun * done) {
        restart();
        since_restart = 0;
      }
      pram::checkpoint();
    }
    stepped_.primal_weight = weight_;
    return error;
  }

  const PrimalDual& result() const { return stepped_; }

 private:
  static std::vector<double> steps_for(const SparseMatrix& lines) {
    std::vector<double> steps(lines.count());
    for (Size k = 0; k < lines.count(); ++k) {
      double size = 0;
      lines.for_each(k, [&](Index, double entry) { size += std::abs(entry); });
      steps[k] = kStepShare / (size > 0 ? size : 1);
    }
    return steps;
  }

  // A step, its reflection, and a pull toward the anchor. If it `keeps`, it stores where the step
  // led, and returns the length of that.
  template <bool keeps>
  double iterate(Size since_restart) {
    const double pull = 1.0 / (since_restart + 2), weight = weight_, inverse = 1 / weight_;
    const double in_x = sum_in_blocks(columns_.count(), work_, [&, pull, inverse](Size k) {
      const double x = now_.x[k], gain = program_.gains[k] - columns_.times(k, now_.duals.data());
      const double next = std::min(
          std::max(x + primal_steps_[k] * inverse * gain, program_.lower[k]), program_.upper[k]);
      const double reflected = reflected_[k] = 2 * next - x;
      now_.x[k] = reflected + pull * (anchor_.x[k] - reflected);
      if (keeps) stepped_.x[k] = next;
      return keeps ? (next - x) * (next - x) / primal_steps_[k] : 0;
    });
    const double most = program_.breach_cost;
    const double in_duals = sum_in_blocks(rows_.count(), work_, [&, pull, weight, most](Size r) {
      const double dual = now_.duals[r], step = dual_steps_[r] * weight;
      const double sum = rows_.times(r, reflected_.data());
      const double above = std::max(0.0, dual + step * (sum - program_.at_most[r]));
      const double below = std::min(0.0, dual + step * (sum - program_.at_least[r]));
      const double next = std::min(std::max(above + below, -most), most);
      const double reflected = 2 * next - dual;
      now_.duals[r] = reflected + pull * (anchor_.duals[r] - reflected);
      if (keeps) stepped_.duals[r] = next;
      return keeps ? (next - dual) * (next - dual) / dual_steps_[r] : 0;
    });
    return std::sqrt(weight * in_x + inverse * in_duals);
  }

  double distance(std::span<const double> a, std::span<const double> b,
                  std::span<const double> steps) const {
    return std::sqrt(sum_in_blocks(std::ssize(a), std::ssize(a), [&](Size k) {
      return (a[k] - b[k]) * (a[k] - b[k]) / steps[k];
    }));
  }

  // The weight goes half of the way, on a log scale, to where both have moved equally far.
  void restart() {
    const double in_x = distance(stepped_.x, anchor_.x, primal_steps_);
    const double in_duals = distance(stepped_.duals, anchor_.duals, dual_steps_);
    if (in_x > 0 || in_duals > 0) {
      const double balanced = std::clamp(in_duals / in_x, weight_ / 16, weight_ * 16);
      weight_ = std::clamp(std::sqrt(weight_ * balanced), gain_size_ / kWeightRange,
                           std::max(gain_size_ * kWeightRange, program_.breach_cost));
    }
    now_ = anchor_ = stepped_;
  }

  // What complementary slackness lacks, and a usual gain for each unit of a breach that is unpaid.
  double error_of(const PrimalDual& point) const {
    const double in_x = sum_in_blocks(columns_.count(), work_, [&](Size k) {
      const double gain = program_.gains[k] - columns_.times(k, point.duals.data());
      return gain * ((gain > 0 ? program_.upper[k] : program_.lower[k]) - point.x[k]);
    });
    return in_x + sum_in_blocks(rows_.count(), work_, [&](Size r) {
             const double dual = point.duals[r], sum = rows_.times(r, point.x.data());
             const double over = sum - program_.at_most[r], under = program_.at_least[r] - sum;
             const double slack = dual == 0 ? 0 : -(dual > 0 ? over : under);
             const double unpaid = std::min(gain_size_, program_.breach_cost - std::abs(dual));
             return std::abs(dual) * std::max(slack, 0.0) + unpaid * std::max({over, under, 0.0});
           });
  }

  const LinearProgram& program_;
  const SparseMatrix& rows_;
  const SparseMatrix columns_;
  const Size work_;
  const std::vector<double> primal_steps_, dual_steps_;
  PrimalDual now_, anchor_, stepped_;
  std::vector<double> reflected_;
  double gain_size_ = 0, weight_;
};

}  // namespace

double solve_by_pdhg(const LinearProgram& program, PrimalDual& point, const Effort& effort) {
  const Presolved part(program);
  for (Size k = 0; k < program.n_variables(); ++k) {
    point.x[k] = std::clamp(point.x[k], program.lower[k], program.upper[k]);
  }
  PrimalDual start{{}, {}, point.primal_weight};
  for (Index k : part.variables) start.x.push_back(point.x[k]);
  for (Size r = 0; r < std::ssize(part.rows); ++r) {
    const double least = part.program.at_least[r] > -HUGE_VAL ? -program.breach_cost : 0;
    const double most = part.program.at_most[r] < HUGE_VAL ? program.breach_cost : 0;
    start.duals.push_back(std::clamp(point.duals[part.rows[r]] / part.row_scales[r], least, most));
  }
  Pdhg solver(part.program, std::move(start));
  const double error = solver.run(effort);
  const PrimalDual& found = solver.result();
  for (Size k = 0; k < std::ssize(found.x); ++k) point.x[part.variables[k]] = found.x[k];
  std::ranges::fill(point.duals, 0);
  for (Size r = 0; r < std::ssize(found.duals); ++r) {
    point.duals[part.rows[r]] = found.duals[r] * part.row_scales[r];
  }
  point.primal_weight = found.primal_weight;
  return error;
}

}  // namespace fairpar::program
