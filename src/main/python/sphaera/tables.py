"""Tables to and from Parquet, with their units, their masks and all 64 bits of their integers."""

from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from astropy import units as u
from astropy.table import Column, MaskedColumn, QTable, Table, meta, represent_mixins_as_columns
from astropy.utils.masked import Masked

#: Where astropy and Sphaera both describe a Parquet file's columns.
HEADER = b"table_meta_yaml"


def write(table: Any, path: Path) -> None:
    """Writes an astropy table, a pandas frame, or anything else that makes an astropy table."""
    if hasattr(table, "to_parquet"):
        named_index = any(name is not None for name in table.index.names)
        pq.write_table(pa.Table.from_pandas(table, preserve_index=named_index), path)
        return
    given = Table(table, copy=False)
    given.meta = {k: v for k, v in given.meta.items() if isinstance(v, str | int | float)}
    if isinstance(table, QTable):
        # A plain table would turn these into floats, and lose the nanoseconds.
        for name, column in table.columns.items():
            if isinstance(column, u.Quantity):
                data, mask = _data_and_mask(column)
                given[name] = MaskedColumn(data, mask=mask, unit=column.unit, copy=False)
    flat = represent_mixins_as_columns(given)
    header = "\n".join(meta.get_yaml_from_table(flat[:1]))
    columns = {name: _to_arrow(flat[name]) for name in flat.colnames}
    pq.write_table(pa.table(columns, metadata={HEADER: header}), path)


def read(path: Path) -> QTable:
    """Reads a Parquet file that Sphaera wrote. What is missing is masked."""
    data = pq.read_table(path)
    header = meta.get_header_from_yaml(data.schema.metadata[HEADER].decode().split("\n"))
    table = QTable()
    for described in header["datatype"]:
        name = described["name"]
        values = _from_arrow(data[name].combine_chunks())
        unit = described.get("unit")
        if unit and values.dtype.kind in "fi":
            column = u.Quantity(np.ma.getdata(values), unit, dtype=values.dtype)
            if np.ma.is_masked(values):
                column = Masked(column, mask=values.mask)
        else:
            column = (MaskedColumn if np.ma.is_masked(values) else Column)(values, unit=unit)
        table.add_column(column, name=name, copy=False)
        table[name].info.description = described.get("description")
    return table


def read_csv(path: Path) -> QTable:
    """Reads one of the small tables of results, which have no ids."""
    table = QTable.read(path, format="ascii.csv", encoding="utf-8", fast_reader=False)
    for name in table.colnames:
        if table[name].dtype.kind == "U" and set(table[name].tolist()) <= {"true", "false"}:
            table[name] = table[name] == "true"
    return table


def _data_and_mask(column: Any) -> tuple[Any, Any]:
    data = np.asarray(getattr(column, "unmasked", column))
    mask = np.broadcast_to(getattr(column, "mask", False), data.shape)
    return data.astype(data.dtype.newbyteorder("="), copy=False), mask


def _to_arrow(column: Any) -> Any:
    data, mask = _data_and_mask(column)
    if data.ndim > 1:
        cells = _to_arrow(np.ma.array(data, mask=mask).ravel())
        width = int(np.prod(data.shape[1:]))
        return pa.LargeListArray.from_arrays(np.arange(len(data) + 1) * width, cells)
    if data.dtype.kind == "O" and any(isinstance(cell, np.ndarray | list) for cell in data):
        rows = [
            () if hidden or cell is None else cell for cell, hidden in zip(data, mask, strict=True)
        ]
        filled = [row for row in rows if len(row)] or [np.zeros(0)]
        cells = _to_arrow(np.ma.concatenate(filled))
        return pa.LargeListArray.from_arrays(np.cumsum([0, *map(len, rows)]), cells)
    return pa.array(np.char.decode(data) if data.dtype.kind == "S" else data, mask=np.array(mask))


def _from_arrow(array: Any) -> Any:
    if pa.types.is_list(array.type):
        cells = _from_arrow(array.flatten())
        lengths = array.value_lengths().fill_null(0).to_numpy()
        # Shorter lists are filled up with masked cells, so that the column is a plain array.
        present = np.arange(lengths.max(initial=0)) < lengths[:, None]
        rows = np.ma.array(np.zeros(present.shape, cells.dtype), mask=True)
        rows[present] = cells
        return rows
    missing = array.is_null().to_numpy(zero_copy_only=False)
    if pa.types.is_string(array.type):
        values = np.array(array.fill_null("").to_pylist(), dtype=str)
    elif pa.types.is_floating(array.type):
        values = array.to_numpy(zero_copy_only=False, writable=True)
        missing = np.isnan(values)
    else:
        blank = pa.scalar(0).cast(array.type)
        values = array.fill_null(blank).to_numpy(zero_copy_only=False, writable=True)
    return np.ma.array(values, mask=missing)
