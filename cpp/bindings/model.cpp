#include "bindings/common.hpp"
#include "model/scatter.hpp"
#include "model/signed_grid.hpp"
#include "pram/transpose.hpp"

namespace fairpar::bindings {
namespace {

using Rows = std::optional<GivenRows>;
using GivenQuota = std::tuple<GivenSide, GivenSide, Input<Value>, Input<Value>, Rows>;

// Values on their grid. By themselves they are a problem with no limits.
struct BoundValues : BoundProblem {
  Grid grid;
  std::optional<bool> is_exact{};  // if that is known already
};

Pattern keep_pattern(const Rows& rows, std::vector<py::object>& buffers) {
  if (!rows) return {};
  const auto& [starts, items] = *rows;
  buffers.insert(buffers.end(), {starts, items});
  return {starts.data(), items.data()};
}

template <class T = Size>
std::span<const T> keep_counts(const std::type_identity_t<Optional<T>>& counts,
                               std::vector<py::object>& buffers) {
  if (counts) buffers.push_back(*counts);
  return view(counts);
}

Groups keep_groups(const std::optional<py::dict>& given, std::vector<py::object>& buffers) {
  if (!given) return {};
  auto rows = [&](const char* key) { return keep_pattern((*given)[key].cast<Rows>(), buffers); };
  auto counts = [&](const char* key) {
    return keep_counts((*given)[key].cast<Input<Size>>(), buffers);
  };
  const auto with_minimums = (*given)["with_minimums"].cast<Input<Index>>();
  buffers.push_back(with_minimums);
  return {.members = rows("members"),
          .by_item = rows("by_item"),
          .at_most = counts("at_most"),
          .at_least = counts("at_least"),
          .total = counts("total"),
          .with_minimums = view(with_minimums),
          .are_disjoint = (*given)["are_disjoint"].cast<bool>()};
}

std::span<const OwnQuota> keep_quotas(const std::vector<GivenQuota>& given,
                                      std::vector<py::object>& buffers) {
  if (given.empty()) return {};
  using Quotas = std::vector<OwnQuota>;
  auto* quotas = new Quotas;
  buffers.push_back(py::capsule(quotas, [](void* memory) { delete static_cast<Quotas*>(memory); }));
  buffers.push_back(py::cast(given));
  for (const auto& [agents, items, by_agent, by_group, kinds] : given) {
    quotas->push_back({{view(agents), view(items)},
                       view(by_agent),
                       view(by_group),
                       kinds ? view(*kinds) : Pattern{}});
  }
  return *quotas;
}

// Of values that the grid has refused, Python reads only the reason.
Problem problem_of(const Values& values, const Grid& grid) {
  return Problem(grid.bad_entry == kNone && grid.overflowing == kNone ? values : Values{});
}

BoundValues make_values(const py::array& data, Size n_agents, Size n_items, const Rows& stored,
                        bool may_be_negative) {
  std::vector<py::object> buffers{data};
  Values values{n_agents, n_items, data.data(), storage_of(data), keep_pattern(stored, buffers)};
  const Grid grid = released([&] { return fit_grid(values); });
  if (grid.bad_entry == kNone || !may_be_negative) {
    return {{problem_of(values, grid), std::move(buffers)}, grid};
  }
  SignedGrid fitted = released([&] { return fit_signed_grid(values); });
  if (!fitted.units.empty()) {
    const py::array units = to_numpy(std::move(fitted.units));
    values.data = units.data();
    buffers.push_back(units);
  }
  return {{problem_of(values, fitted.grid), std::move(buffers)}, fitted.grid, fitted.is_exact};
}

BoundProblem make_problem(const BoundValues& bound, const Rows& conflicts,
                          const Optional<Size>& copies, const Optional<Size>& units,
                          const Optional<Size>& capacity, const Optional<Size>& min_load,
                          const Optional<Size>& min_copies, const Rows& forced, const Rows& clashes,
                          const std::optional<py::dict>& groups,
                          const std::vector<GivenQuota>& own_quotas, const Optional<Value>& shares,
                          const Optional<std::uint64_t>& agent_tickets,
                          const Optional<std::uint64_t>& item_tickets) {
  std::vector<py::object> buffers = bound.buffers;
  const Limits limits{.conflicts = Conflicts(keep_pattern(conflicts, buffers)),
                      .copies = Copies(keep_counts(copies, buffers)),

                      .capacities = Capacities(keep_counts(capacity, buffers)),
                      .min_loads = Minimums(keep_counts(min_load, buffers)),
                      .min_copies = Minimums(keep_counts(min_copies, buffers)),
                      .forced = Forced(keep_pattern(forced, buffers)),
                      .clashes = Clashes(keep_pattern(clashes, buffers)),
                      .groups = keep_groups(groups, buffers),
                      .own_quotas = keep_quotas(own_quotas, buffers),
                      .units = Units(keep_counts(units, buffers)),
                      .shares = Shares(keep_counts(shares, buffers)),
                      .tickets = {keep_counts<std::uint64_t>(agent_tickets, buffers).data(),
                                  keep_counts<std::uint64_t>(item_tickets, buffers).data()}};
  return {Problem(bound.values(), limits), std::move(buffers)};
}

Division make_division(BoundProblem problem, const Input<Index>& holders,
                       const Optional<Size>& starts, const Optional<Size>& counts) {
  problem.buffers.push_back(holders);
  const Holdings holdings{holders.data(), keep_counts(starts, problem.buffers).data(),
                          keep_counts(counts, problem.buffers).data()};
  return {std::move(problem), holdings};
}

py::array values_of(const BoundProblem& problem, const Input<Index>& agents,
                    const Input<Index>& items) {
  Array<Value> out(items.size());
  released([&] {
    pram::parallel_for(items.size(), 16 * items.size(), [&](Size k) {
      out[k] = problem.values().at(agents.data()[k], items.data()[k]);
    });
  });
  return to_numpy(std::move(out));
}

py::array allows(const BoundProblem& problem, const Input<Index>& agents,
                 const Input<Index>& items) {
  py::array_t<bool> out(items.size());
  released([&, each = out.mutable_data()] {
    pram::parallel_for(items.size(), 16 * items.size(), [&](Size k) {
      each[k] = problem.allows(agents.data()[k], items.data()[k]);
    });
  });
  return out;
}

// The groups, and their amounts.
py::tuple amounts_in_groups(const GivenSide& of_agents, const GivenSide& of_items,
                            const Input<Index>& agents, const Input<Index>& items) {
  const PairSums sums{view(of_agents), view(of_items)};
  std::vector<Size> groups, amounts;
  released([&] {
    for (const GroupAmount& found : amounts_by_group(sums, view(agents), view(items))) {
      groups.push_back(found.group);
      amounts.push_back(found.amount);
    }
  });
  return py::make_tuple(to_numpy(std::move(groups)), to_numpy(std::move(amounts)));
}

template <class T>
CheckedOwners checked_owners(const Input<T>& given, Size n_agents) {
  return released([&] { return check_owners(view(given), n_agents); });
}

py::array row_major(const py::array& source) {
  py::array out(source.dtype(), std::vector<py::ssize_t>{source.shape(0), source.shape(1)});
  auto copy = [&]<class T>(T) {
    T* to = static_cast<T*>(out.mutable_data());
    released([&] {
      pram::copy_row_major(static_cast<const char*>(source.data()), source.shape(0),
                           source.shape(1), source.strides(0), source.strides(1), to);
    });
  };
  if (source.itemsize() == 8) {
    copy(std::uint64_t{});
  } else if (source.itemsize() == 4) {
    copy(std::uint32_t{});
  } else {
    copy(std::uint8_t{});
  }
  return out;
}

}  // namespace

void bind_model(py::module_& module) {
  module.attr("TOTAL_LIMIT") = kTotalLimit;
  py::class_<Grid>(module, "Grid")
      .def_readonly("base", &Grid::base)
      .def_readonly("places", &Grid::places)
      .def_readonly("largest", &Grid::largest)
      .def_property_readonly("bad_entry", index_field(&Grid::bad_entry))
      .def_property_readonly("overflowing", index_field(&Grid::overflowing))
      .def_property_readonly("distorted", index_field(&Grid::distorted))
      .def_property_readonly("moved_entry", index_field(&Grid::moved_entry));
  py::class_<BoundProblem>(module, "Problem")
      .def(py::init(&make_problem), py::arg("values"), py::arg("conflicts") = py::none(),
           py::arg("copies") = py::none(), py::arg("units") = py::none(),
           py::arg("capacity") = py::none(), py::arg("min_load") = py::none(),
           py::arg("min_copies") = py::none(), py::arg("forced") = py::none(),
           py::arg("clashes") = py::none(), py::arg("groups") = py::none(),
           py::arg("own_quotas") = py::tuple(), py::arg("shares") = py::none(),
           py::arg("agent_tickets") = py::none(), py::arg("item_tickets") = py::none())
      .def("has_chores", &Problem::has_chores)
      .def("gather",
           [](const BoundProblem& problem, Size agent, const Input<Index>& items) {
             Array<Value> out(items.size());
             released([&] { problem.values().gather(agent, view(items), out.data()); });
             return to_numpy(std::move(out));
           })
      .def("values_of", &values_of)
      .def("allows", &allows);
  module.def("amounts_by_group", &amounts_in_groups);
  py::class_<BoundValues, BoundProblem>(module, "Values")
      .def(py::init(&make_values))
      .def_readonly("grid", &BoundValues::grid)
      .def("is_sound", [](const BoundValues& bound) { return bound.grid.is_sound(); })
      .def("is_exact",
           [](const BoundValues& bound) {
             if (bound.is_exact) return *bound.is_exact;
             return released([&] { return is_exact(bound.values(), bound.grid); });
           })
      .def("to_dense", [](const BoundValues& bound) {
        return to_numpy(released([&] { return to_dense(bound.values()); }));
      });
  py::class_<Division>(module, "Division")
      .def(py::init(&make_division), py::arg("problem"), py::arg("holders"), py::arg("starts"),
           py::arg("counts") = py::none());
  module.def("scatter_entries",
             [](const Input<Index>& rows, const Input<Index>& columns, const Input<double>& values,
                Size n, Size m) -> py::object {
               auto dense = released(
                   [&] { return scatter_entries(view(rows), view(columns), view(values), n, m); });
               if (!dense) return py::none();
               return to_numpy(std::move(*dense));
             });
  module.def("row_major", &row_major);
  py::class_<CheckedOwners>(module, "CheckedOwners")
      .def_property_readonly("owner", array_field(&CheckedOwners::owner))
      .def_property_readonly("first_bad", index_field(&CheckedOwners::first_bad));
  module.def("check_owners", &checked_owners<Index>);
  module.def("check_owners", &checked_owners<Value>);
}

}  // namespace fairpar::bindings
