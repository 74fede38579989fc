#include "bindings/common.hpp"
#include "fair/appraiser.hpp"
#include "fair/envy_graph.hpp"
#include "fair/verify.hpp"

namespace fairpar::bindings {
namespace {

// An allocation of an instance, with the arrays that it points into.
struct Division {
  Matrix matrix;
  Holdings holdings;
  Capacities capacities;
};

Division make_division(Matrix matrix, const Input<Index>& holders, const Optional<Size>& starts,
                       const Optional<Size>& capacities) {
  matrix.buffers.push_back(holders);
  if (starts) matrix.buffers.push_back(*starts);
  if (capacities) matrix.buffers.push_back(*capacities);
  return {std::move(matrix), holdings_of(holders, starts), view(capacities)};
}

py::tuple check_fairness(const Division& d) {
  const Verdict v = released([&] { return verify(d.matrix.values, d.holdings, d.capacities); });
  Array<Value> rows;
  rows.reserve(3 * v.standings.size());
  for (const Standing& s : v.standings) {
    rows.insert(rows.end(), {s.own, s.total, s.less_best});
  }
  return py::make_tuple(py::make_tuple(v.ef, v.ef1, v.efx, v.efx_positive, v.prop, v.prop1),
                        v.furthest, to_numpy(std::move(rows)));
}

py::array_t<Value> appraise(const Division& d, Index agent, const Input<Size>& sizes) {
  return to_numpy(released([&] {
    Appraiser appraiser;
    Array<Value> rows;
    for (const Appraisal& b :
         appraiser.appraise(d.matrix.values, d.holdings, d.capacities, view(sizes), agent)) {
      rows.insert(rows.end(),
                  {b.holder, b.whole, b.less_best, b.less_least, b.less_least_positive});
    }
    return rows;
  }));
}

EnvyGraph graph_of(const Division& d) { return {d.matrix.values, d.holdings, d.capacities}; }

}  // namespace

void bind_checks(py::module_& module) {
  py::class_<Division>(module, "Division")
      .def(py::init(&make_division))
      .def("verify", &check_fairness)
      .def("appraise", &appraise)
      .def("envy_matrix", [](const Division& d) {
        return to_numpy(released([&] { return graph_of(d).to_matrix(); }));
      });
}

}  // namespace fairpar::bindings
