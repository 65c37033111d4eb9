"""`export`: a slice of a table, with its compositions as lists, for use without keydreams."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb
from pathlib import Path
from typing import NamedTuple

import duckdb
import pyarrow as pa

from keydreams.dataset.bounds import Bounds
from keydreams.dataset.hints import reporting_damage
from keydreams.dataset.manifest import read_manifest
from keydreams.dataset.opening import answerable, connect, derived, how_to_reload
from keydreams.dataset.parquet import provenance
from keydreams.dataset.query import arrow_batches, saving
from keydreams.dataset.readable import readable_columns, select_list
from keydreams.dataset.sql import literal, plain_errors
from keydreams.dataset.tables import CORE, TABLES, Table
from keydreams.errors import RequestError
from keydreams.model.compositions import Composition, composition_id, show
from keydreams.model.types import as_type
from keydreams.system.commands import command_text

_ROWS_AT_ONCE = 1 << 21


def _count(length: int, degree: int, max_part: int) -> int:
    """The compositions with no part too large, by inclusion and exclusion.

    >>> _count(2, 5, 4)
    4
    """
    return sum(
        (1 - k % 2 * 2) * comb(length, k) * comb(rest + length - 1, rest)
        for k, rest in enumerate(range(degree, -1, -max_part - 1))
    )


@dataclass(frozen=True)
class Slice:
    """The rows that meet every condition given. Any of `alphas` will do."""

    alphas: tuple[Composition, ...] = ()
    length: int | None = None
    degree: int | None = None
    tau: str | None = None

    def __str__(self) -> str:
        """The options of `export` that ask for it. A lone part has brackets, as 12 is (1,2)."""
        texts = (show(alpha) if len(alpha) == 1 else show(alpha)[1:-1] for alpha in self.alphas)
        options = [("alpha", command_text(text)) for text in texts]
        options += [(name, vars(self)[name]) for name in ("length", "degree", "tau")]
        given = (f"--{name} {value}" for name, value in options if value is not None)
        return " ".join(given) or "the whole table"

    def check(self, table: Table, bounds: Bounds) -> None:
        """An empty file would read as a mathematical fact, so nothing may be outside the bounds."""
        outside = f"is outside this dataset, which holds every composition with {bounds}"
        by_alpha = "alpha_id" in table.key
        if self.alphas and not by_alpha:
            raise RequestError(
                f"{table.name} is not indexed by α: slice it by --length or --degree"
            )
        for alpha in self.alphas:
            if alpha not in bounds:
                raise RequestError(f"α = {show(alpha)} {outside}")
        if self.length is not None and not 1 <= self.length <= bounds.max_length:
            raise RequestError(f"length {self.length} {outside}")
        if self.length is not None and not by_alpha and self.length > bounds.schubert_length:
            raise RequestError(f"the table {table.name} stops at S_{bounds.schubert_length}")
        if self.degree is not None and by_alpha and not 0 <= self.degree <= bounds.max_degree:
            raise RequestError(f"degree {self.degree} {outside}")
        if self.tau is not None:
            if "tau" not in table.key:
                raise RequestError(f"--tau slices only the table tilings, not {table.name}")
            for alpha in self.alphas:  # An α that τ does not fit would be left out in silence.
                as_type(self.tau, len(alpha))
            as_type(self.tau, len(self.tau))

    def condition(self, table: Table) -> str:
        """In SQL. In binary, an id has a 1 for each part and a 0 for each unit of the degree."""
        length, degree = "len(alpha)", "list_sum(alpha)"
        if "alpha_id" in table.key:
            length, degree = "bit_count(alpha_id)", "len(bin(alpha_id)) - bit_count(alpha_id)"
        conditions = ["true"]
        if self.alphas:
            ids = ", ".join(str(composition_id(alpha)) for alpha in self.alphas)
            conditions.append(f"alpha_id IN ({ids})")
        if self.length is not None:
            conditions.append(f"{length} = {self.length}")
        if self.degree is not None:
            conditions.append(f"{degree} = {self.degree}")
        if self.tau is not None and "tau" in table.key:
            conditions.append(f"tau = {literal(self.tau.upper())}")
        return " AND ".join(conditions)

    def shortfall(self, table: Table, bounds: Bounds) -> str | None:
        """A sentence, if the bounds cut rows from what this asks for."""
        degree, length = self.degree, len(self.tau) if self.tau else self.length
        if "alpha_id" not in table.key:
            is_cut = length is None and bounds.schubert_length < bounds.max_length
            return (
                f"The table {table.name} stops at S_{bounds.schubert_length}." if is_cut else None
            )
        if degree is None or degree <= bounds.complete_degree or self.alphas:
            return None
        lengths = [length] if length else range(1, bounds.max_length + 1)
        held = sum(_count(n, degree, bounds.max_part) for n in lengths)
        every = sum(comb(degree + n - 1, degree) for n in lengths)
        return (
            f"The dataset holds {held:,} of the {every:,} compositions of degree {degree} and "
            f"length {length or f'at most {bounds.max_length}'}. The bound on the parts, "
            f"--max-part {bounds.max_part}, cuts the rest."
        )


class Exported(NamedTuple):
    rows: int
    shortfall: str | None


def _effort(table: Table, wanted: Slice, is_derived: bool) -> str:
    """In SQL, about how many rows are in memory while those of one α are sorted."""
    if table.name in CORE:
        return "1 << length"
    if table.name == "tilings" and not wanted.tau:
        return "tiling_count * 2 ** length"
    return "tiling_count * length" if is_derived else "tiling_count"


def _sorted_batches(
    cursor: duckdb.DuckDBPyConnection, table: Table, wanted: Slice, is_derived: bool
) -> Iterator[pa.RecordBatch]:
    """Sorting a few α at a time needs little memory or disk."""
    effort = _effort(table, wanted, is_derived)
    groups = cursor.execute(f"""
        SELECT length, list(alpha_id) FROM (
            SELECT *, sum({effort}) OVER (ORDER BY length, alpha_id) AS n
            FROM compositions WHERE {wanted.condition(TABLES["compositions"])}
        )
        GROUP BY length, floor(n / {_ROWS_AT_ONCE}) ORDER BY length, min(alpha_id)
    """).fetchall()
    for length, ids in groups:
        chosen = f"alpha_id BETWEEN {min(ids)} AND {max(ids)} AND alpha_id IN {tuple(ids)}"
        rows = f"{table.name} WHERE {chosen}"
        if is_derived:
            rows = f"(FROM compositions WHERE {chosen}), private.derived_{table.name}(parts)"
        elif table.name == "tilings":
            rows += f" AND len(tau) = {length}"
        group = cursor.sql(f"""
            SELECT {", ".join(table.schema.names)} FROM (FROM {rows})
            WHERE {Slice(tau=wanted.tau).condition(table)} ORDER BY {", ".join(table.key)}
        """)
        yield from arrow_batches(group)


def _rows(connection: duckdb.DuckDBPyConnection, table: Table, wanted: Slice) -> str:
    """A source of the slice's rows, in order. DuckDB keeps the stored order unless there is a join,
    as in the view `tilings` or for a list of α."""
    if table.name != "tilings" and not wanted.alphas:
        return f"{table.name} WHERE {wanted.condition(table)}"
    schema = pa.schema(field.with_nullable(True) for field in table.schema)
    batches = _sorted_batches(connection.cursor(), table, wanted, table.name in derived(connection))
    connection.register("in_order", pa.RecordBatchReader.from_batches(schema, batches))
    return "in_order"


def _copy(table: Table, rows: str, path: Path, form: str, metadata: dict[str, str]) -> str:
    select = f"SELECT {select_list(readable_columns(table))} FROM {rows}"
    if form == "csv":  # Lists have no spaces, as in the CSV of every other command.
        select = f"SELECT replace(COLUMNS(*)::VARCHAR, ' ', '') FROM ({select})"
    pairs = ", ".join(f"{literal(key)}: {literal(text)}" for key, text in metadata.items())
    options = {
        "parquet": f"FORMAT parquet, COMPRESSION zstd, KV_METADATA {{{pairs}}}",
        "csv": "FORMAT csv, HEADER",
        "jsonl": "FORMAT json",
    }
    return f"COPY ({select}) TO {literal(path)} ({options[form]})"


def export(folder: Path, table: Table, wanted: Slice, output: Path, form: str) -> Exported:
    """Write the slice by the length of α, and then by its id."""
    manifest = read_manifest(folder)
    table = manifest.table(table.name)
    wanted.check(table, manifest.bounds)
    if table not in manifest.answerable + (manifest.derived if wanted.alphas else []):
        raise RequestError(manifest.lacking(table.name))
    metadata = provenance(manifest.bounds, table=table.name, slice=str(wanted))
    shortfall = wanted.shortfall(table, manifest.bounds)
    with saving(output, folder) as temporary, connect(folder) as connection:
        if table.name not in answerable(connection) + derived(connection):
            raise RequestError(
                f"the database in {folder} lacks {table.name}: {how_to_reload(folder)}"
            )
        with plain_errors(otherwise=RequestError), reporting_damage(folder):
            copy = _copy(table, _rows(connection, table, wanted), temporary, form, metadata)
            [(rows,)] = connection.execute(copy).fetchall()
        if not rows:
            empty = f"no row of {table.name} in this dataset meets all the conditions"
            raise RequestError(f"{empty}. {shortfall}" if shortfall else empty)
    return Exported(rows, shortfall)
