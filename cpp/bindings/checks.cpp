#include "bindings/common.hpp"
#include "fair/appraiser.hpp"
#include "fair/paid_envy.hpp"
#include "fair/pareto.hpp"
#include "fair/payments.hpp"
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
  return {std::move(matrix), {holders.data(), starts ? starts->data() : nullptr}, view(capacities)};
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

using RuleTuple = std::tuple<int, Index, Index, Wide, Wide>;

// The paper's routes only say that no payments exist, so the reason always comes from the third.
py::tuple find_payments(const Division& d, const std::vector<RuleTuple>& given,
                        const std::string& route) {
  std::vector<Rule> rules;
  for (auto [kind, i, j, x, y] : given) rules.push_back({Rule::Kind(kind), i, j, x, y});
  const Payments found = released([&] {
    const EnvyGraph graph = graph_of(d);
    if (route == "auto") return least_payments(graph, rules);
    auto amounts = route == "shortest_paths" ? payments_by_shortest_paths(graph, rules)
                                             : payments_by_rejection(graph, rules);
    Payments result = amounts.empty() ? least_payments(graph, rules) : Payments{};
    result.amounts = std::move(amounts);
    return result;
  });
  py::list reason;
  for (const Raise& r : found.reason)
    reason.append(py::make_tuple(r.agent, r.source, r.rule, r.amount));
  return py::make_tuple(found.amounts, found.breached, reason);
}

py::tuple check_efficiency(const Division& d) {
  const Values& values = d.matrix.values;
  const ParetoVerdict verdict = released([&] {
    return check_pareto(values, {d.holdings.holders, static_cast<std::size_t>(values.n_items)});
  });
  py::list exchange, weights;
  for (const Trade& t : verdict.exchange) exchange.append(py::make_tuple(t.giver, t.item, t.taker));
  for (const auto& w : verdict.weights)
    weights.append(py::make_tuple(w.numerator(), w.denominator()));
  return py::make_tuple(exchange, weights);
}

}  // namespace

void bind_checks(py::module_& module) {
  py::class_<Division>(module, "Division")
      .def(py::init(&make_division))
      .def("verify", &check_fairness)
      .def("appraise", &appraise)
      .def("payments", &find_payments)
      .def("check_pareto", &check_efficiency)
      .def("first_paid_envy",
           [](const Division& d, const Input<Value>& whole, const Input<Index>& ranks) {
             return released([&] {
               return first_paid_envy(d.matrix.values, d.holdings, d.capacities, view(whole),
                                      view(ranks));
             });
           })
      .def("envy_matrix", [](const Division& d) {
        return to_numpy(released([&] { return graph_of(d).to_matrix(); }));
      });
}

}  // namespace fairpar::bindings
