"""Tables as spreadsheets, business systems and people write them.

Say what each wanted column is with a `Role`. Then `open_table` finds the sheet and the header,
`chosen_columns` finds each role's column, and `read_records` reads the rows that are data.
"""

from designer.files.table.columns import Columns, chosen_columns, likely_columns
from designer.files.table.opening import Choices, Table, open_table
from designer.files.table.reading import read_records
from designer.files.table.records import Records
from designer.files.table.roles import Role

__all__ = [
    "Choices",
    "Columns",
    "Records",
    "Role",
    "Table",
    "chosen_columns",
    "likely_columns",
    "open_table",
    "read_records",
]
