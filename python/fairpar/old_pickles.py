"""All that is needed to open the pickles of earlier releases.

They name modules that have since moved. Those of the first, commit 7673d44, also hold the private
attributes of that version.
"""

import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, cast

_GONE_MODULES = (
    "algorithms",
    "algorithms.choice",
    "algorithms.few_agents",
    "algorithms.general",
    "algorithms.market",
    "algorithms.picking",
    "algorithms.restricted",
    "algorithms.subsidies",
    "allocation",
    "changes",
    "changes.alternates",
    "changes.reassign",
    "checks.efficiency",
    "checks.money",
    "checks.witness",
    "constraints",
    "display",
    "display.explanation",
    "display.plot",
    "display.reports",
    "files.side_files",
    "instance",
    "names",
    "scale",
    "tables",
)
_GONE_CLASSES = ("Efficiency", "Names", "Purse", "Scale", "Table")


class _Fields:
    """Takes the attributes of an object whose class is gone."""


class _GoneModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        package = sys.modules["fairpar"]
        if name in _GONE_CLASSES:
            return _Fields
        if name in getattr(package, "__all__", ()):
            return getattr(package, name)
        raise AttributeError(name)


class _GoneModules:
    """Finds and loads those, for the import system."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        is_gone = package == "fairpar" and module in _GONE_MODULES
        return ModuleSpec(name, cast(Any, self), is_package=True) if is_gone else None

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _GoneModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """It has no code."""


sys.meta_path.append(_GoneModules())


def _public(state: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in state.items() if not key.startswith("_")}


def instance_state(state: dict[str, Any]) -> dict[str, Any]:
    """The state in today's form. So too for the next two."""
    if "_table" not in state:
        return state
    table = state["_table"]
    limits = {keyword: state.get(f"_{keyword}") for keyword in ("copies", "capacity", "conflicts")}
    return _public(state) | {
        "_problem": {
            "data": table.data,
            "denominator": state["_denominator"],
            "rounded": state["_rounded"],
            "shape": table.shape,
            "stored": table.stored,
            "agents": state["_agents"].labels,
            "items": state["_items"].labels,
            "limits": {keyword: data for keyword, data in limits.items() if data is not None},
            "labels": None,
        }
    }


def allocation_state(state: dict[str, Any]) -> dict[str, Any]:
    if "_holders" not in state:
        return state
    agents, items = state["_agents"], state["_items"]
    return _public(state) | {
        "_holdings": {
            "agents": (agents.count, agents.labels),
            "items": (items.count, items.labels),
            "holders": state["_holders"],
            "starts": state["_starts"],
        }
    }


def report_state(state: dict[str, Any]) -> dict[str, Any]:
    if "_division" not in state:
        return state
    division, payments = state["_division"], None
    if state["_purse"] is not None:
        purse = vars(state["_purse"])
        payments = purse["amounts"], purse["_relative"], purse["_slack"]
    saved = {"instance": division.instance, "allocation": division.allocation, "payments": payments}
    return _public(state) | {"_findings": saved}
