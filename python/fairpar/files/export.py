"""Writes a generated instance, which has whole values and no names, so that `read` takes it."""

import gzip
import io
import json
import sys
from typing import Any

import numpy as np

from fairpar.errors import InputError
from fairpar.files.outputs import write_atomically
from fairpar.files.source import FilePath, is_gzip_path, suffix_of
from fairpar.messages.message import say
from fairpar.model.instance import Instance, problem_of


def _with_rules(instance: Instance) -> dict[str, Any]:
    barred: list[list[Any]] = [[] for _ in instance.agents]
    for agent, item in instance.conflicts:
        barred[problem_of(instance).agents.index(agent)].append(item)
    return {
        "rules": list(map(str, instance.rules)),
        "agent_attributes": instance.agent_attributes,
        "item_attributes": instance.item_attributes,
        "agent_conflicts": barred,
        "valuations": instance.to_numpy().tolist(),
    }


def export_values(instance: Instance, path: FilePath | None) -> None:
    """As the path's suffix says, .gz included; without a path, as CSV on standard output."""
    kind = "csv" if path is None else suffix_of(path)
    values, out = problem_of(instance).values, io.BytesIO()
    if instance.rules:
        if kind != "json":
            raise InputError(say("rules-need-json"))
        out.write(json.dumps(_with_rules(instance)).encode())
    elif kind == "csv":
        out.write(",".join(["agent", *(f"g{j}" for j in range(instance.n_items))]).encode() + b"\n")
        for i, row in enumerate(instance.to_numpy()):
            out.write(",".join([f"a{i}", *map(str, row.tolist())]).encode() + b"\n")
    elif kind == "json":
        out.write(json.dumps(instance.to_numpy().tolist()).encode())
    elif kind == "npz" and values.stored:
        starts, columns = values.stored
        np.savez(
            out,
            format=b"csr",
            shape=values.shape,
            data=values.storage.data,
            indptr=starts,
            indices=columns,
        )
    elif kind == "npz":
        np.savez(out, instance.to_numpy())
    elif kind == "npy":
        np.save(out, instance.to_numpy())
    else:
        raise InputError(say("values-suffix", place=path))
    if path is None:
        sys.stdout.write(out.getvalue().decode())
    elif is_gzip_path(path):
        write_atomically(path, gzip.compress(out.getvalue(), mtime=0))
    else:
        write_atomically(path, out.getvalue())
