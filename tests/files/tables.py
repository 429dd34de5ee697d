"""Builds tables in the forms that other programs export, and runs commands on them."""

import csv
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from html import escape

import openpyxl

from designer.cli import main

MOVES = {"K-11": 12, "K-12": 4, "K-13": 2, "K-14": 1, "K-15": 1}
RIGHT = (5, 20, 0.6)


def run(*words):
    """The JSON, or the message."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main([*map(str, words), "--json"])
    assert status == (2 if err.getvalue() else 0)
    return err.getvalue() or json.loads(out.getvalue())


def demand_from(folder, content, *flags):
    path = folder / "lines.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return run("demand", path, *flags)


def figures(result):
    assert isinstance(result, dict), result
    return result["skus"], result["moves"], round(result["top20_share"], 6)


def delimited(rows, separator=","):
    csv.writer(out := io.StringIO(), delimiter=separator).writerows(rows)
    return out.getvalue()


def workbook(rows, merged=(), change=lambda book: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    for cells in merged:
        book.active.merge_cells(cells)
    change(book)
    book.save(out := io.BytesIO())
    return out.getvalue()


def web_page(rows):
    body = "".join("<tr>" + "".join(f"<td>{escape(str(c))}</td>" for c in row) for row in rows)
    return f"<html><body><table>{body}</table></body></html>"


def excel_xml(rows):
    def cell(place, value):
        data = f'<Data ss:Type="{"String" if isinstance(value, str) else "Number"}">'
        return f'<Cell ss:Index="{place}">{data}{escape(str(value))}</Data></Cell>'

    cells = ("".join(cell(n, c) for n, c in enumerate(row, 1) if c != "") for row in rows)
    table = "<Table>" + "".join(f"<Row>{each}</Row>" for each in cells) + "</Table>"
    return f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="A">{table}</Worksheet></Workbook>'
