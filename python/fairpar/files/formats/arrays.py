"""NumPy's .npy, and SciPy's sparse .npz. Neither is ever unpickled, and SciPy is not needed."""

import io
import math
import zipfile

import numpy as np

from fairpar.errors import InputError
from fairpar.files.source import FilePath, damage_to
from fairpar.messages.message import say
from fairpar.model.containers import to_matrix
from fairpar.model.matrix import Matrix, row_indices, row_starts
from fairpar.model.scale import Array

NPY_MAGIC = b"\x93NUMPY"
MAX_SPARSE_SIDE = 100_000_000  # a sparse file can claim any shape at no cost in size


def _array(content: bytes) -> Array:
    """A view of the bytes, so that a false shape cannot claim memory."""
    stream = io.BytesIO(content)
    if np.lib.format.read_magic(stream) == (1, 0):
        shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, fortran, dtype = np.lib.format.read_array_header_2_0(stream)
    flat = np.frombuffer(content, dtype, math.prod(shape), stream.tell())
    return flat.reshape(shape, order="F" if fortran else "C")


def _matrix(array: Array) -> Matrix:
    if array.dtype.kind not in "biuf":
        raise InputError(say("array-not-real", dtype=array.dtype))
    if array.size == 0 and max(array.shape) > MAX_SPARSE_SIDE:
        raise InputError(say("empty-array-too-large", limit=MAX_SPARSE_SIDE))
    return to_matrix(array, None, None)


def read_npy(source: bytes | FilePath) -> Matrix:
    """A file on disk is memory-mapped."""
    with damage_to("a NumPy array of numbers"):
        array = _array(source) if isinstance(source, bytes) else np.load(source, "r", False)
    return _matrix(array)


def _sparse_entries(parts: dict[str, Array]) -> tuple[Array, Array, Array, tuple[int, int]]:
    kind = parts["format"].astype(str).item()
    n, m = map(int, parts["shape"])
    if not 0 <= min(n, m) <= max(n, m) <= MAX_SPARSE_SIDE:
        raise InputError(
            say("sparse-too-large", rows=str(n), columns=str(m), limit=MAX_SPARSE_SIDE)
        )
    data = parts["data"]
    if kind == "coo":
        rows, columns = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
    elif kind in ("csr", "csc"):
        starts = parts["indptr"]
        if len(starts) != (n if kind == "csr" else m) + 1 or starts[0] or starts[-1] != len(data):
            raise InputError(say("sparse-pointers-shape"))
        if (starts[1:] < starts[:-1]).any():
            raise InputError(say("sparse-pointers-fall"))
        rows, columns = row_indices(starts), parts["indices"]
        rows, columns = (rows, columns) if kind == "csr" else (columns, rows)
    else:
        raise InputError(say("sparse-layout", layout=kind))
    for indices, size in (rows, n), (columns, m):
        inside = indices.dtype.kind in "iu" and ((indices >= 0) & (indices < size)).all()
        if not inside or indices.shape != (len(data),) or data.ndim != 1:
            raise InputError(say("sparse-indices"))
    return rows.astype(np.int64), columns.astype(np.int64), data, (n, m)


def read_npz(archive: zipfile.ZipFile) -> Matrix:
    """A sparse matrix from scipy.sparse.save_npz, or an archive with a single dense array."""
    with damage_to("NumPy arrays of numbers"):
        parts = {
            name.removesuffix(".npy"): _array(archive.read(name)) for name in archive.namelist()
        }
    if len(parts) == 1:
        return _matrix(*parts.values())
    if "format" not in parts:
        raise InputError(say("several-arrays", names=list(parts)))
    with damage_to("a sparse matrix"):
        rows, columns, data, shape = _sparse_entries(parts)
    _matrix(data[None])
    keys = rows * shape[1] + columns
    if (np.diff(keys) <= 0).any():
        order = np.argsort(keys, kind="stable")
        fresh = np.flatnonzero(np.diff(keys[order], prepend=-1))
        rows, columns = rows[order[fresh]], columns[order[fresh]]
        data = np.add.reduceat(data[order], fresh)  # what a repeated entry means in SciPy
    return Matrix(data, shape, (row_starts(rows, shape[0]), columns.astype(np.int32)))
