// What all the bindings share: arrays in and out, and running a kernel without the GIL.
//
// The extension is private. The Python layer checks shapes and indices before it calls.
#pragma once

#include <pybind11/native_enum.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <optional>
#include <span>

#include "model/holdings.hpp"

// 128-bit integers pass to and from Python as ints.
template <>
struct pybind11::detail::type_caster<fairpar::Wide> {
  PYBIND11_TYPE_CASTER(fairpar::Wide, const_name("int"));

  bool load(handle source, bool) {
    if (!PyLong_Check(source.ptr())) return false;
    const auto high = (source >> int_(64)).cast<std::int64_t>();
    value = fairpar::Wide{high} << 64 | PyLong_AsUnsignedLongLongMask(source.ptr());
    return true;
  }

  static handle cast(fairpar::Wide number, return_value_policy, handle) {
    const int_ high(static_cast<std::int64_t>(number >> 64));
    return ((high << int_(64)) + int_(static_cast<std::uint64_t>(number))).release();
  }
};

namespace fairpar::bindings {

namespace py = pybind11;

template <class T>
using Input = py::array_t<T, py::array::c_style>;

template <class T>
using Optional = std::optional<Input<T>>;

template <class T>
std::span<const T> view(const Input<T>& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class T>
std::span<const T> view(const Optional<T>& array) {
  return array ? view(*array) : std::span<const T>{};
}

template <class T>
std::vector<T> copy_of(const Input<T>& array) {
  return {array.data(), array.data() + array.size()};
}

using GivenRows = std::pair<Input<Size>, Input<Index>>;
using GivenSide = std::tuple<GivenRows, Size, Optional<Value>>;  // as in PairSums

inline Pattern view(const GivenRows& rows) { return {rows.first.data(), rows.second.data()}; }

inline PairSums::Side view(const GivenSide& side) {
  return {view(std::get<0>(side)), std::get<1>(side), view(std::get<2>(side))};
}

inline Storage storage_of(const py::array& data) {
  const bool floating = data.dtype().kind() == 'f';
  if (data.itemsize() == 8) return floating ? Storage::float64 : Storage::int64;
  if (data.itemsize() == 4) return floating ? Storage::float32 : Storage::int32;
  return Storage::uint8;
}

// Hands a vector's memory to NumPy. A short one is copied, which is quicker.
template <class T, class Allocator>
py::array_t<T> to_numpy(std::vector<T, Allocator> vector) {
  using Owned = std::vector<T, Allocator>;
  const py::ssize_t size = std::ssize(vector);
  if (size <= 1024) {
    py::array_t<T> copy(size);
    std::ranges::copy(vector, copy.mutable_data());
    return copy;
  }
  auto owned = std::make_unique<Owned>(std::move(vector));
  py::capsule keeper(owned.get(), [](void* memory) { delete static_cast<Owned*>(memory); });
  return py::array_t<T>(size, owned.release()->data(), keeper);
}

// Getters for the fields of a bound result. Arrays are views, which keep the result alive.
template <class Result, class Vector>
auto array_field(Vector Result::* field) {
  return [field](const py::object& self) {
    const Vector& vector = self.cast<const Result&>().*field;
    return py::array_t<typename Vector::value_type>(std::ssize(vector), vector.data(), self);
  };
}

// One field of each of a result's records.
template <class Result, class Record, class T>
auto column_field(std::vector<Record> Result::* records, T Record::* field) {
  return [records, field](const py::object& self) {
    const std::vector<Record>& all = self.cast<const Result&>().*records;
    const T* first = all.empty() ? nullptr : &(all.front().*field);
    return py::array_t<T>({std::ssize(all)}, {py::ssize_t{sizeof(Record)}}, first, self);
  };
}

// An index, with None for kNone.
template <class Result, class T>
auto index_field(T Result::* field) {
  return [field](const Result& result) -> std::optional<T> {
    if (result.*field == kNone) return std::nullopt;
    return result.*field;
  };
}

// A Python function that running kernels call now and then. Its reference is never given up.
inline py::handle heartbeat;

// Runs a kernel with the GIL released. Ctrl-C cancels it at its next checkpoint, and so does an
// exception from the heartbeat.
template <class Kernel>
auto released(Kernel&& kernel) {
  py::gil_scoped_release release;
  pram::Watch watch([] {
    py::gil_scoped_acquire acquire;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (heartbeat) heartbeat();
  });
  return kernel();
}

// A problem, with the Python objects whose memory it points into.
struct BoundProblem : Problem {
  std::vector<py::object> buffers;
};

// An allocation of a problem, likewise.
struct Division {
  BoundProblem problem;
  Holdings holdings;

  // Where no item has two holders.
  std::span<const Index> owners() const {
    return {holdings.holders, std::size_t(problem.n_items())};
  }
};

}  // namespace fairpar::bindings
