"""Writes the binary files of the tests into the current folder.

Usage: pip install openpyxl pyarrow shapely xlwt; python make.py
"""

import datetime
import decimal
import json

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
import xlwt

# Two points that a width of 0.3 just holds, and a heavier one far away.
X, Y = [0.1, 0.4, 9.125], [2.0, 2.0, 9.0]
ROWS = [["Policies"], [], ["name", "x", "y", "weight"], ["a\nb", X[0], Y[0], 5], ["c", X[1], Y[1], "$6"]]
ROWS += [["d", X[2], Y[2], 7.125, "late"]]
SHEETS = {"Notes": [["nothing here"]], "Policies": ROWS, "Old": [["x", "y"], [1, 1]]}

new, old = openpyxl.Workbook(), xlwt.Workbook()
new.remove(new.active)
for name, rows in SHEETS.items():
    sheets = new.create_sheet(name), old.add_sheet(name)
    for number, row in enumerate(rows):
        sheets[0].append(row)
        for column, value in enumerate(row):
            sheets[1].write(number, column, value)
new.save("book.xlsx")
old.save("book.xls")

table = pa.table(
    {
        "at": [{"x": x, "y": y} for x, y in zip(X, Y, strict=True)],
        "weight": pa.array([decimal.Decimal(text) for text in ["5.25", "5.75", "7.00"]], pa.decimal128(20, 2)),
        "big": pa.array([2**63, 1, None], pa.uint64()),
        "day": [datetime.date(2024, 2, 29)] * 3,
        "time": [datetime.datetime(1969, 12, 31, 23, 59, 58, 500000)] * 3,
        "half": pa.array([2.5, 4, 1]).cast(pa.float16()),
        "long": pa.array([decimal.Decimal("1.5")] * 3, pa.decimal256(50, 2)),
        "tags": [[1], [], [2, 3]],
    }
)
codecs = {"at.x": "zstd", "at.y": "gzip", "weight": "lz4", "big": "snappy", "day": "none", "time": "none"}
pq.write_table(table, "table.parquet", compression=codecs, row_group_size=2, store_schema=False)

feet = {"type": "ProjectedCRS", "name": "Arizona East", "id": {"authority": "EPSG", "code": 2222}}
geo = {"version": "1.1.0", "primary_column": "shape", "columns": {"shape": {"encoding": "WKB", "crs": feet}}}
shapes = pa.table({"shape": shapely.to_wkb(shapely.points(X, Y)), "weight": [5, 6, 7]})
pq.write_table(shapes.replace_schema_metadata({"geo": json.dumps(geo)}), "geo.parquet")

texts = pa.table({"x": [0] * 200, "y": [0] * 200, "text": ["a" * 2_000_000] * 200})
encodings = {"text": "DELTA_BYTE_ARRAY"}
pq.write_table(texts, "texts.parquet", compression="zstd", use_dictionary=False, column_encoding=encodings)

many = pa.table({name: pa.repeat(0, 40_000_000) for name in "xy"})
pq.write_table(many, "many.parquet", compression="zstd", row_group_size=len(many), max_rows_per_page=len(many))
