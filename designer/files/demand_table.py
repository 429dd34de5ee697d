"""Order lines, or a summary for each SKU, read into a Pareto curve."""

import numpy as np

from designer.files.table import Records, Role
from designer.files.table.cells import mostly_numeric
from designer.model.demand import Demand
from designer.model.errors import InputError, quoted
from designer.model.geometry import Floats
from designer.model.units import counted

_CODE = r"(id|no|n|nr|num|number|numero|nummer|code|cod|codigo|codice|kod|ref|код|номер)"
_THING = (
    r"(item|article|artikel|articulo|articolo|artigo|artykułu?|art|product|produit|producto|"
    r"produto|prodotto|produktu?|materi[ae]le?|part|towaru?|tuote|vare|urun|товара?)"
)
SKU = Role(
    "sku",
    "SKU",
    "code",
    (
        rf"skus?( ?{_CODE})?",
        rf"({_THING}|stock) ?{_CODE}|{_CODE} ((de|del|do|di|d) )?{_THING}|{_THING} sku|"
        r"matnr|prtnum|артикул|(商品|物料|产品|產品|货品|貨品|品目)(编码|编号|代码|編號|編碼|代碼|コード|番号)|"
        r"[货貨料品][号號]|品番|(상품|품목) ?코드",
        rf"{_THING}|商品|物料",
        r"reference|referencia|ref|codigo|codice|indeks|ean|upc|gtin|barcode",
        rf"{_THING} ?(name|description)|row labels",
    ),
    required=True,
    described_by=rf"({_THING} )?(description|desc|designation|bezeichnung|descripcion)",
)
MOVES = Role(
    "moves",
    "moves",
    "count",
    (
        r"((total|annual|yearly|pallet|no|number|num|count|sum|summe|somme|suma|anzahl|nombre|"
        r"numero|aantal)( of| von| de| di)? )*(moves|movements|picks|hits|visits|trips|"
        r"(order |pick )?lines|bewegungen|zugriffe|mouvements|prelevements|movimientos|"
        r"movimenti|movimentos|prelievi|bewegingen)( (a|per) \w+| \d{4}| ytd)?"
        r"|(move|pick|hit|line) ?count|(pick )?frequency|(拣货|揀貨|出库|出庫)[次回][数數]",
    ),
)
STOCK = Role("stock", "stock", "count")
ROLES = (SKU, MOVES, STOCK)


def demand_of(records: Records) -> Demand:
    """Each SKU's moves and space. Warnings and rows left out are added to `records`."""
    if MOVES in records.columns:
        (moves,) = records.numbers(MOVES)
        if (moves < 0).any():
            raise records.fault(
                MOVES, moves < 0, f"is {moves[moves < 0][0]:g}, which is below zero"
            )
        records.leave_out(np.isnan(moves), "no move count")
        moves = moves[~np.isnan(moves)]
    else:
        moves = np.ones(len(records.lines))
    if not moves.sum():
        raise InputError("has no moves under its header")
    skus, sku_of_row = np.unique(records.cells[SKU].codes, return_inverse=True)
    totals = np.bincount(sku_of_row, moves.astype(float)).astype(float)
    has_stock = STOCK in records.columns
    return Demand.of(totals, _space(records, sku_of_row) if has_stock else np.ones(len(skus)))


def _space(records: Records, sku_of_row: np.ndarray) -> Floats:
    (stock,) = records.numbers(STOCK)
    space = np.zeros(sku_of_row.max() + 1)
    if below := int((stock < 0).sum()):
        records.warnings.append(
            f"Stock is below zero in {counted(below, 'row')}, first in row "
            f"{records.lines[(stock < 0).argmax()]}. That is taken as no stock."
        )
    np.fmax.at(space, sku_of_row, stock)
    # A SKU that is out of stock today still needs a place.
    space[space == 0] = space[space > 0].min() if space.any() else 1
    return space


def unread_counts(records: Records, demand: Demand) -> str:
    """If every SKU has one row, the headings of columns that might count moves, for a message."""
    if MOVES in records.columns or not 2 < demand.skus == demand.moves:
        return ""
    table = records.table
    names = [
        quoted(heading)
        for place, heading in enumerate(table.headings[:200])
        if place not in records.columns.values() and mostly_numeric(table.sample(place))
    ]
    return " or ".join(names[:6])
