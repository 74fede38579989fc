// Minimum-weight perfect matching by isolation, determinant and adjugate (Mulmuley, Vazirani and
// Vazirani, 1987).
//
// Put r x^w on each edge, with r random. The lowest degree of the determinant is the least weight
// of a matching, and an edge lies in a lightest matching when its entry times its cofactor has a
// term of that degree. Every perfect matching of those edges is lightest, so fresh random weights
// on them isolate one. Doing this in stages avoids scaling up the true weights.
//
// The polynomials are evaluated at roots of unity, each point on its own thread. The answer is
// checked and drawn again if it is wrong, so only the time is random.
//
// Work O(D N^3) for N columns and a determinant of degree D; depth O(N), for the elimination.
#include <bit>
#include <cmath>
#include <numeric>
#include <sstream>
#include <stdexcept>

#include "graph/matching.hpp"
#include "graph/modular.hpp"
#include "pram/random.hpp"
#include "pram/shortest_paths.hpp"
#include "pram/threads.hpp"
#include "pram/wide.hpp"

namespace fairpar::graph {
namespace {

using modular::kPrime;
using modular::Residue;

// With more points, a zero of the determinant is too likely among them.
constexpr Size kMaxPoints = 1 << 22;
constexpr double kMaxWork = 2e12;    // points times N^3: a quarter of an hour or so on two cores
constexpr Size kIsolationRange = 4;  // small random weights keep the degree low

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

void require_affordable(Size n, Wide degree) {
  const double points = std::exp2(std::ceil(std::log2(static_cast<double>(degree) + 1)));
  if (points <= kMaxPoints && points * n * n * n <= kMaxWork) return;
  std::ostringstream message;
  message << "the MVV solver would need about " << points << " determinants of size " << n
          << ", which is too much work; use solver=\"exact\"";
  throw std::invalid_argument(message.str());
}

// The edges that lie in some lightest perfect matching, unless luck is bad. None if the
// determinant vanishes at some point.
WeightedEdges lightest_edges(WeightedEdges edges, Size n, Draws& draws) {
  const Size points = std::bit_ceil(static_cast<std::uint64_t>(reduce_weights(edges, n)) + 1);
  const auto roots = modular::roots_of_unity(points);
  auto x_to_the = [&](Value exponent, Size t) -> Residue {
    return roots[exponent * t & (points - 1)];
  };
  std::vector<Residue> factors(edges.size());
  for (Residue& factor : factors) factor = 1 + draws.below(kPrime - 1);

  struct Scratch {
    Array<Residue> matrix, terms;
  };
  pram::PerThread<Scratch> scratch;
  auto matrix_at = [&](Size t) {
    Array<Residue>& matrix = scratch.local().matrix;
    matrix.assign(n * n, 0);
    for (std::size_t k = 0; k < edges.size(); ++k) {
      matrix[edges[k].row * n + edges[k].column] =
          factors[k] * x_to_the(edges[k].weight, t) % kPrime;
    }
    return matrix.data();
  };

  std::vector<Residue> determinants(points);
  pram::parallel_for(points, points * n * n * n,
                     [&](Size t) { determinants[t] = modular::determinant(matrix_at(t), n); });
  if (std::ranges::count(determinants, 0u) > 0) return {};
  const auto coefficients = modular::interpolate(determinants, roots);
  const Size lowest = std::ranges::find_if(coefficients, std::identity()) - coefficients.begin();

  // One coefficient is one weighted sum over the points. The adjugate is determinant times inverse.
  pram::parallel_for(points, points * n * n * n, [&](Size t) {
    Residue* inverse = matrix_at(t);
    modular::invert(inverse, n);
    Array<Residue>& terms = scratch.local().terms;
    terms.resize(edges.size(), 0);
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const Residue cofactor =
          inverse[edges[k].column * n + edges[k].row] % kPrime * determinants[t];
      terms[k] += cofactor % kPrime * x_to_the(edges[k].weight - lowest, t) % kPrime;
    }
  });
  WeightedEdges kept;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    Residue term = 0;
    scratch.for_each([&](const Scratch& s) { term += s.terms.empty() ? 0 : s.terms[k]; });
    if (term % kPrime != 0) kept.push_back(edges[k]);
  }
  return kept;
}

// Narrows the edges until each of the first `rows` rows has one, and returns their columns.
std::vector<Index> isolate(WeightedEdges edges, Size rows, Size n, Draws& draws) {
  auto surplus = [&] {
    return std::ranges::count_if(edges, [&](const WeightedEdge& e) { return e.row < rows; }) - rows;
  };
  for (Size range = kIsolationRange, before = surplus(); before > 0;) {
    for (WeightedEdge& e : edges) e.weight = e.row < rows ? draws.below(range) : 0;
    edges = lightest_edges(std::move(edges), n, draws);
    // With twice as many weights as edges, the isolation lemma gives an even chance or better.
    if (2 * surplus() > before) range = std::min(2 * range, 2 * std::ssize(edges));
    before = surplus();
  }
  std::vector<Index> column(rows, kNone);
  for (const WeightedEdge& e : edges) {
    if (e.row < rows) column[e.row] = e.column;
  }
  return column;
}

// Is this a matching that no cycle of exchanges makes lighter?
bool is_optimal(const WeightedEdges& edges, std::vector<Index> column, Size n) {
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
  return pram::all_pairs_shortest_paths(change.data(), n).negative_cycle.empty();
}

// Rows that depend on each other under random entries almost surely have too few neighbours.
// Counting confirms it, which tells a graph with no perfect matching from bad luck.
std::vector<Index> crowded_rows(const WeightedEdges& edges, Size n, Draws& draws) {
  Array<Residue> transposed(n * n, 0);
  for (const WeightedEdge& e : edges)
    transposed[e.column * n + e.row] = 1 + draws.below(kPrime - 1);
  std::vector<Index> rows = modular::invert(transposed.data(), n);
  std::vector<bool> neighbour(n, false);
  for (const WeightedEdge& e : edges) {
    if (std::ranges::binary_search(rows, e.row)) neighbour[e.column] = true;
  }
  if (std::count(neighbour.begin(), neighbour.end(), true) >= std::ssize(rows)) rows.clear();
  return rows;
}

}  // namespace

Matching solve_mvv(Weights weights, std::uint64_t seed) {
  if (weights.rows == 0) return {};
  const Size n = weights.columns;
  require_affordable(n, kIsolationRange * weights.rows);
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
  require_affordable(n, reduce_weights(edges, n));

  for (Draws draws(seed);;) {
    if (auto crowded = crowded_rows(edges, n, draws); !crowded.empty()) return {{}, crowded};
    auto column = isolate(lightest_edges(edges, n, draws), weights.rows, n, draws);
    if (is_optimal(edges, column, n)) return {column, {}};
  }
}

}  // namespace fairpar::graph
