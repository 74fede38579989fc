#include "bindings/common.hpp"
#include "checks/bundle_evaluator.hpp"
#include "checks/ef1_ratios.hpp"
#include "checks/envy_graph.hpp"
#include "checks/improvement.hpp"
#include "checks/paid_envy.hpp"
#include "checks/pareto.hpp"
#include "checks/verify.hpp"

namespace fairpar::bindings {
namespace {

// What each agent's bundle is worth to one agent.
struct BundleValues {
  std::vector<BundleValue> by_holder;
  Value worst_chore = 0;
};

BundleValues evaluate_bundles(const Division& division, Index agent, const Input<Size>& sizes) {
  return released([&] {
    BundleValues all{std::vector<BundleValue>(division.problem.n_agents())};
    BundleEvaluator evaluator;
    for (const BundleValue& bundle :
         evaluator.evaluate(division.problem, division.holdings, view(sizes), agent)) {
      all.by_holder[bundle.holder] = bundle;
    }
    all.worst_chore = evaluator.worst_chore();
    return all;
  });
}

// From 64-bit digits, the lowest first.
py::object to_python_int(std::span<const std::uint64_t> digits) {
  py::object number = py::int_(0);
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    number = (number << py::int_(64)) + py::int_(*digit);
  }
  return number;
}

void bind_envy(py::module_& module) {
  py::class_<Verdict>(module, "Verdict")
      .def_property_readonly("ef", index_field(&Verdict::ef))
      .def_property_readonly("ef1", index_field(&Verdict::ef1))
      .def_property_readonly("efx", index_field(&Verdict::efx))
      .def_property_readonly("efx_positive", index_field(&Verdict::efx_positive))
      .def_property_readonly("prop", index_field(&Verdict::prop))
      .def_property_readonly("prop1", index_field(&Verdict::prop1))
      .def_property_readonly("own", array_field(&Verdict::own))
      .def_property_readonly("total", array_field(&Verdict::total));
  py::class_<Ef1Ratio>(module, "Ef1Ratio")
      .def_readonly("own", &Ef1Ratio::own)
      .def_readonly("less_best", &Ef1Ratio::less_best);
  module.def("worst_ef1_ratio", [](const Division& division) {
    return released([&] { return worst_ef1_ratio(division.problem, division.holdings); });
  });
  module.def("verify", [](const Division& division) {
    return released([&] { return verify(division.problem, division.holdings); });
  });
  module.def("verify_plainly", [](const Division& division) {
    return released([&] { return verify_plainly(division.problem, division.holdings); });
  });

  auto worth = [](Value BundleValue::* field) {
    return column_field(&BundleValues::by_holder, field);
  };
  py::class_<BundleValues>(module, "BundleValues")
      .def_readonly("worst_chore", &BundleValues::worst_chore)
      .def_property_readonly("whole", worth(&BundleValue::whole))
      .def_property_readonly("less_best", worth(&BundleValue::less_best))
      .def_property_readonly("less_least", worth(&BundleValue::less_least))
      .def_property_readonly("less_least_positive", worth(&BundleValue::less_least_positive));
  module.def("evaluate_bundles", &evaluate_bundles);

  py::class_<EnviousPair>(module, "EnviousPair")
      .def_readonly("agent", &EnviousPair::agent)
      .def_readonly("envied", &EnviousPair::envied);
  module.def("first_paid_envy", [](const Division& division, const Input<Value>& whole,
                                   const Input<Index>& ranks) {
    return released([&] {
      return first_paid_envy(division.problem, division.holdings, view(whole), view(ranks));
    });
  });
  module.def("envy_matrix", [](const Division& division) {
    return to_numpy(
        released([&] { return EnvyGraph(division.problem, division.holdings).to_matrix(); }));
  });
}

void bind_pareto(py::module_& module) {
  using pram::Rational;
  py::class_<Rational>(module, "Rational")
      .def_property_readonly("numerator",
                             [](const Rational& r) { return to_python_int(r.numerator()); })
      .def_property_readonly("denominator",
                             [](const Rational& r) { return to_python_int(r.denominator()); });
  py::class_<Trade>(module, "Trade")
      .def_property_readonly("giver", index_field(&Trade::giver))
      .def_readonly("item", &Trade::item)
      .def_readonly("taker", &Trade::taker);
  py::class_<ParetoVerdict>(module, "ParetoVerdict")
      .def_readonly("exchange", &ParetoVerdict::exchange)
      .def_readonly("weights", &ParetoVerdict::weights);
  module.def("check_pareto", [](const Division& division) {
    return released([&] { return check_pareto(division.problem, division.owners()); });
  });
}

void bind_improvement(py::module_& module) {
  py::class_<Change>(module, "Change")
      .def_readonly("agent", &Change::agent)
      .def_readonly("item", &Change::item)
      .def_readonly("takes", &Change::takes)
      .def_readonly("value", &Change::value);
  py::class_<Improvement>(module, "Improvement")
      .def_readonly("best_total", &Improvement::best_total)
      .def_readonly("exchange", &Improvement::exchange);
  module.def("find_improvement", [](const Division& division) {
    return released([&] { return find_improvement(division.problem, division.holdings); });
  });
  module.def("improvement_toward", [](const Division& division, const HolderLists& best) {
    return released(
        [&] { return improvement_toward(division.problem, division.holdings, best.view()); });
  });
}

}  // namespace

void bind_checks(py::module_& module) {
  bind_envy(module);
  bind_pareto(module);
  bind_improvement(module);
}

}  // namespace fairpar::bindings
