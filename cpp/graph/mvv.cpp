// Minimum-weight perfect matching by isolation, determinant and adjugate (Mulmuley, Vazirani and
// Vazirani, 1987).
//
// Put r x^w on each edge, with r random. The lowest degree of the determinant is the least weight
// of a matching, and an edge lies in a lightest matching when its entry times its cofactor has a
// term of that degree. Every perfect matching of those edges is lightest, so fresh random weights
// on them isolate one. Doing this in stages avoids scaling up the true weights.
//
// The polynomials are evaluated at roots of unity, all points at once. The answer is checked and
// drawn again if it is wrong, so only the time is random.
//
// For N columns and a determinant of degree D, the quickest route eliminates at each point: work
// O(D N^3), and a task takes N^3. The other takes powers (csanky.hpp): work O(D N^3.5), in
// O(log N + log D) steps a stage.
#include <bit>
#include <cmath>
#include <numeric>
#include <sstream>
#include <stdexcept>

#include "graph/csanky.hpp"
#include "graph/matching.hpp"
#include "pram/random.hpp"
#include "pram/shortest_paths.hpp"
#include "pram/tree.hpp"
#include "pram/wide.hpp"

namespace fairpar::graph {
namespace {

using modular::kPrime;
using modular::Reduced;
using modular::Residue;

// With more points, a zero of the determinant is too likely among them.
constexpr Size kMaxPoints = 1 << 22;
constexpr double kMaxWork = 2e12;  // points times N^3: a quarter of an hour or so on two cores
constexpr Size kMaxResidues = Size{1} << 28;  // 1 GiB, for any one table

// Small random weights keep the degree low, and so the work. Larger ones leave fewer ties, so that
// two stages of isolation are enough as a rule.
Size first_isolation_range(Algorithm algorithm) { return algorithm == Algorithm::polylog ? 64 : 4; }

struct WeightedEdge {
  Index row, column;
  Value weight;
};
using WeightedEdges = std::vector<WeightedEdge>;

class Draws {
 public:
  explicit Draws(std::uint64_t seed) : stream_(pram::random_bits(seed, 0)) {}
  Value below(Value bound) { return pram::random_below(stream_, drawn_++, bound); }

 private:
  std::uint64_t stream_, drawn_ = 0;
};

// Lowers the weights without changing which matchings are lightest. Returns a bound on the degree.
Wide reduce_weights(WeightedEdges& edges, Size n) {
  for (Index WeightedEdge::* side : {&WeightedEdge::row, &WeightedEdge::column}) {
    std::vector<Value> least(n, kMaxValue);
    for (const WeightedEdge& e : edges) least[e.*side] = std::min(least[e.*side], e.weight);
    for (WeightedEdge& e : edges) e.weight -= least[e.*side];
  }
  Value common = 0;
  for (const WeightedEdge& e : edges) common = std::gcd(common, e.weight);
  std::vector<Value> by_row(n, 0), by_column(n, 0);
  for (WeightedEdge& e : edges) {
    e.weight /= std::max<Value>(common, 1);
    by_row[e.row] = std::max(by_row[e.row], e.weight);
    by_column[e.column] = std::max(by_column[e.column], e.weight);
  }
  return std::min(total_of(by_row), total_of(by_column));
}

void require_affordable(Size n, Wide degree, Algorithm algorithm) {
  const double points = std::exp2(std::ceil(std::log2(static_cast<double>(degree) + 1)));
  const bool by_powers = algorithm == Algorithm::polylog;
  const double work = points * n * n * n * (by_powers ? modular::matrices_held(n) : 1);
  if (points <= kMaxPoints && work <= kMaxWork && (!by_powers || points * n * n <= kMaxResidues)) {
    return;
  }
  std::ostringstream message;
  message << "the MVV solver would need about " << points << " determinants of size " << n
          << ", which is too much work; use solver=\"exact\"";
  throw std::invalid_argument(message.str());
}

// The matrix with r x^w on each edge, at the roots of unity.
struct EdgeMatrix {
  WeightedEdges edges;
  Size n, points;
  std::vector<std::uint32_t> roots;
  std::vector<Residue> factors;

  EdgeMatrix(WeightedEdges given, Size size, Draws& draws)
      : edges(std::move(given)),
        n(size),
        points(std::bit_ceil(static_cast<std::uint64_t>(reduce_weights(edges, n)) + 1)),
        roots(modular::roots_of_unity(points)),
        factors(edges.size()) {
    for (Residue& factor : factors) factor = 1 + draws.below(kPrime - 1);
  }

  Residue x_to_the(Value exponent, Size t) const { return roots[exponent * t & (points - 1)]; }

  template <class Cell>
  void write_at(Size t, Cell* matrix) const {
    std::fill_n(matrix, n * n, 0);
    for (std::size_t k = 0; k < edges.size(); ++k) {
      matrix[edges[k].row * n + edges[k].column] =
          factors[k] * x_to_the(edges[k].weight, t) % kPrime;
    }
  }
};

// The edges whose entry times cofactor has a term of the determinant's lowest degree.
// cofactors_at(t) takes `work_each`, and gives a function from a place in the adjugate to its entry
// at point t.
template <class CofactorsAt>
WeightedEdges edges_of_lowest_degree(const EdgeMatrix& matrix, std::vector<Residue> determinants,
                                     Size work_each, const CofactorsAt& cofactors_at) {
  const auto coefficients = modular::interpolate(std::move(determinants), matrix.roots);
  const Size lowest = std::ranges::find_if(coefficients, std::identity()) - coefficients.begin();
  if (lowest == matrix.points) return {};

  // One coefficient is one weighted sum over the points.
  const WeightedEdges& edges = matrix.edges;
  const Size count = std::ssize(edges), points = matrix.points, work = points * work_each;
  const Size parts =
      std::min({pram::parts_for(1, work), points, ceil_div(kMaxResidues / 8, count)});
  Array<Residue> terms(parts * count);
  pram::parallel_for(parts, work, [&](Size p) {
    Residue* sums = &terms[p * count];
    std::fill_n(sums, count, 0);
    pram::Pacer pacer;
    for (Size t = points * p / parts; t < points * (p + 1) / parts; ++t) {
      const auto cofactor = cofactors_at(t);
      for (Size k = 0; k < count; ++k) {
        const auto [row, column, weight] = edges[k];
        sums[k] += cofactor(column * matrix.n + row) * matrix.x_to_the(weight - lowest, t) % kPrime;
      }
      pacer.add(work_each);
    }
  });
  pram::merge_parts(1, parts, count, [&](Size, Size into, Size from) {
    for (Size k = 0; k < count; ++k) terms[into * count + k] += terms[from * count + k];
  });
  WeightedEdges kept;
  for (Size k = 0; k < count; ++k) {
    if (terms[k] % kPrime != 0) kept.push_back(edges[k]);
  }
  return kept;
}

// The adjugate is the determinant times the inverse. None if the determinant vanishes at some
// point.
WeightedEdges lightest_by_elimination(const EdgeMatrix& matrix) {
  const Size n = matrix.n;
  pram::PerThread<Array<Residue>> scratch;
  auto matrix_at = [&](Size t) {
    scratch.local().resize(n * n);
    matrix.write_at(t, scratch.local().data());
    return scratch.local().data();
  };
  std::vector<Residue> determinants(matrix.points);
  pram::parallel_for(matrix.points, matrix.points * n * n * n,
                     [&](Size t) { determinants[t] = modular::determinant(matrix_at(t), n); });
  if (std::ranges::count(determinants, 0u) > 0) return {};
  return edges_of_lowest_degree(matrix, determinants, n * n * n, [&](Size t) {
    Residue* inverse = matrix_at(t);
    modular::invert(inverse, n);
    return [inverse, factor = determinants[t]](Size at) {
      return inverse[at] % kPrime * factor % kPrime;
    };
  });
}

// The points go in batches: as many as there are processors, if their powers fit in memory.
WeightedEdges lightest_by_powers(const EdgeMatrix& matrix) {
  const Size n = matrix.n, area = n * n, points = matrix.points;
  const Size held = modular::matrices_held(n) * area;
  constexpr Size kInCache = Size{1} << 18;  // residues, for each processor
  const Size wanted = pram::team_size(points * held * n) * kInCache;
  const Size batch = ceil_div(std::min(wanted, kMaxResidues), held);
  Array<Reduced> adjugates(points * area);
  std::vector<Residue> determinants(points);
  pram::always_parallel_for(points, points * area,
                            [&](Size t) { matrix.write_at(t, &adjugates[t * area]); });
  for (Size t = 0; t < points; t += batch) {
    const auto some = std::span(adjugates).subspan(t * area, std::min(batch, points - t) * area);
    modular::to_adjugates(some, n, &determinants[t]);
  }
  return edges_of_lowest_degree(matrix, std::move(determinants), 4 * area, [&](Size t) {
    return [adjugate = &adjugates[t * area]](Size at) -> Residue { return adjugate[at]; };
  });
}

// The edges that lie in some lightest perfect matching, unless luck is bad.
WeightedEdges lightest_edges(WeightedEdges edges, Size n, Draws& draws, Algorithm algorithm) {
  const EdgeMatrix matrix(std::move(edges), n, draws);
  return algorithm == Algorithm::polylog ? lightest_by_powers(matrix)
                                         : lightest_by_elimination(matrix);
}

// Narrows the edges until each of the first `rows` rows has one, and returns their columns.
std::vector<Index> isolate(WeightedEdges edges, Size rows, Size n, Draws& draws,
                           Algorithm algorithm) {
  auto surplus = [&] {
    return std::ranges::count_if(edges, [&](const WeightedEdge& e) { return e.row < rows; }) - rows;
  };
  for (Size range = first_isolation_range(algorithm), before = surplus(); before > 0;) {
    for (WeightedEdge& e : edges) e.weight = e.row < rows ? draws.below(range) : 0;
    edges = lightest_edges(std::move(edges), n, draws, algorithm);
    // With twice as many weights as edges, the isolation lemma gives an even chance or better.
    const Size enough = std::max(2 * std::ssize(edges), first_isolation_range(algorithm));
    if (2 * surplus() > before) range = std::min(2 * range, enough);
    before = surplus();
  }
  std::vector<Index> column(rows, kNone);
  for (const WeightedEdge& e : edges) {
    if (e.row < rows) column[e.row] = e.column;
  }
  return column;
}

// Is this a matching that no cycle of exchanges makes lighter?
bool is_optimal(const WeightedEdges& edges, std::vector<Index> column, Size n,
                Algorithm algorithm) {
  std::vector<Index> row_of(n, kNone);
  for (Index i = 0; i < std::ssize(column); ++i) {
    if (column[i] == kNone || std::exchange(row_of[column[i]], i) != kNone) return false;
  }
  for (Index j = 0; j < n; ++j) {
    if (row_of[j] != kNone) continue;
    row_of[j] = std::ssize(column);
    column.push_back(j);
  }
  std::vector<Value> paid(n);
  for (const WeightedEdge& e : edges) {
    if (column[e.row] == e.column) paid[e.row] = e.weight;
  }
  std::vector<double> change(n * n, INFINITY);  // reduced weights are small, so these are exact
  for (const WeightedEdge& e : edges) change[e.row * n + row_of[e.column]] = e.weight - paid[e.row];
  return pram::all_pairs_shortest_paths(change.data(), n, algorithm).negative_cycle.empty();
}

// Rows that depend on each other under random entries almost surely have too few neighbours.
// Counting confirms it, which tells a graph with no perfect matching from bad luck. Naming them
// takes an elimination, so the route by powers first asks whether there are any.
std::vector<Index> crowded_rows(const WeightedEdges& edges, Size n, Draws& draws,
                                Algorithm algorithm) {
  Array<Residue> transposed(n * n, 0);
  for (const WeightedEdge& e : edges)
    transposed[e.column * n + e.row] = 1 + draws.below(kPrime - 1);
  if (algorithm == Algorithm::polylog) {
    std::vector<Reduced> copy(transposed.begin(), transposed.end());
    Residue determinant = 0;
    modular::to_adjugates(copy, n, &determinant);
    if (determinant != 0) return {};
  }
  std::vector<Index> rows = modular::invert(transposed.data(), n);
  std::vector<bool> neighbour(n, false);
  for (const WeightedEdge& e : edges) {
    if (std::ranges::binary_search(rows, e.row)) neighbour[e.column] = true;
  }
  if (std::count(neighbour.begin(), neighbour.end(), true) >= std::ssize(rows)) rows.clear();
  return rows;
}

}  // namespace

Matching solve_mvv(Weights weights, std::uint64_t seed, Algorithm algorithm) {
  if (weights.rows == 0) return {};
  const Size n = weights.columns;
  require_affordable(n, first_isolation_range(algorithm) * weights.rows, algorithm);
  WeightedEdges edges;  // extra rows, with edges of weight 0 to every column, make the graph square
  for (Index i = 0; i < n; ++i) {
    for (Index j = 0; j < n; ++j) {
      const Value weight = i < weights.rows ? weights.row(i)[j] : 0;
      if (weight == kMissing) continue;
      if (weight > max_weight(n, false) || weight < -max_weight(n, false)) {
        throw std::invalid_argument("sums could overflow: weights must be at most 2^58 in size");
      }
      edges.push_back({i, j, weight});
    }
  }
  require_affordable(n, reduce_weights(edges, n), algorithm);

  for (Draws draws(seed);;) {
    if (auto crowded = crowded_rows(edges, n, draws, algorithm); !crowded.empty()) {
      return {{}, crowded};
    }
    auto column =
        isolate(lightest_edges(edges, n, draws, algorithm), weights.rows, n, draws, algorithm);
    if (is_optimal(edges, column, n, algorithm)) return {column, {}};
  }
}

}  // namespace fairpar::graph
