"""The stage `plan`: exact counts and an estimate of the disk needed, without building."""

import shutil
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from keydreams.dataset.bounds import Bounds
from keydreams.dataset.choice import choice_option
from keydreams.dataset.manifest import StoredFile
from keydreams.dataset.tables import CORE, TABLES
from keydreams.errors import RequestError
from keydreams.stages import sizes
from keydreams.stages.shards import catalogue_of
from keydreams.system.progress import size_text


class Counts(NamedTuple):
    """Exact counts. A class of tilings has one member of each type."""

    compositions: int
    classes: int
    tilings: int


class Plan(NamedTuple):
    """What a build would hold."""

    bounds: Bounds
    omitted_tables: tuple[str, ...]
    by_length: dict[int, Counts]

    @property
    def total(self) -> Counts:
        return Counts(*map(sum, zip(*self.by_length.values(), strict=True)))

    @property
    def tables(self) -> list[str]:
        """Those whose files are written."""
        return [table for table in TABLES if table not in self.omitted_tables]

    def without(self, tables: Collection[str]) -> "Plan":
        omitted = {*self.omitted_tables, *tables}
        return self._replace(omitted_tables=tuple(name for name in TABLES if name in omitted))

    @property
    def parquet_bytes(self) -> int:
        return sum(sizes.parquet_bytes(table, self.bounds) for table in self.tables)

    @property
    def database_bytes(self) -> int:
        return sizes.database_bytes(self.tables, self.bounds)


def plan(bounds: Bounds, omitted_tables: tuple[str, ...] = ()) -> Plan:
    by_length = {
        n: Counts(len(levels.ids), levels.class_count, levels.class_count << n)
        for n, levels in enumerate(catalogue_of(bounds)[1:], 1)
    }
    return Plan(bounds, omitted_tables, by_length)


def free_bytes(folder: Path) -> int:
    """The free space on the disk where the folder is, or would be."""
    folder = folder.resolve()
    return shutil.disk_usage(next(p for p in (folder, *folder.parents) if p.exists())).free


def require_space(folder: Path, needed: int, hint: str = "") -> None:
    if needed > (free := free_bytes(folder)):
        raise RequestError(
            f"not enough disk space: this needs about {size_text(needed)}, "
            f"and {folder} has {size_text(free)} free{hint}"
        )


def _still_needed(planned: Plan, written: Collection[StoredFile], copy: bool) -> int:
    done = sum(file.bytes for file in written if file.table in planned.tables)
    return max(0, planned.parquet_bytes - done) + copy * planned.database_bytes


def _smaller_plans(planned: Plan) -> Iterator[Plan]:
    """First without the tables that the core answers for, then the core alone, then less."""
    derived = "tilings", "branching", "bijections", "weights"
    for table in *derived, "atoms", "schubert", "inverse_rows", "swaps", "row_tilings":
        yield (planned := planned.without([table]))


def _core_size(planned: Plan) -> str:
    """A clause on the core, if the plan has that and more."""
    if not set(CORE) < set(planned.tables):
        return ""
    core = planned.without(TABLES.keys() - CORE)
    return f", and --tables core in {size_text(core.parquet_bytes + core.database_bytes)}"


def advice(
    planned: Plan, free: int, written: Collection[StoredFile] = (), copy: bool = True
) -> str:
    """The choice that would fit in the free bytes and give up least. Empty if the plan fits."""
    if _still_needed(planned, written, copy) <= free:
        return ""
    for smaller in _smaller_plans(planned):
        for link in (False, True) if copy else (False,):
            if (needed := _still_needed(smaller, written, copy and not link)) <= free:
                options = choice_option(smaller.omitted_tables) + " --link" * link
                return f"{options} would fit, in about {size_text(needed)}{_core_size(smaller)}"
    return "no choice of tables would fit: lower the bounds"


def require_space_for_build(
    folder: Path, planned: Plan, written: Collection[StoredFile], *, copy: bool
) -> None:
    """Refuse a build whose remaining files, and database if it is a `copy`, would not fit."""
    hint = advice(planned, free_bytes(folder), written, copy)
    require_space(folder, _still_needed(planned, written, copy), f"; {hint}")
