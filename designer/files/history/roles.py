"""The columns that a history may have, and the headings that hint at them.

A heading is only a hint: `place_columns` and `move_columns` check it against what the column holds.
"""

from dataclasses import replace

from designer.files import demand_table, points
from designer.files.table import Role

_NUMBERED = r"( ?(id|no|n|nr|nbr|num|number|numero|nummer|code|name|ref))?"
_PLACE = (
    r"(locations?|locn?|(storage |stor )?bins?|slot|(lager|stell)?platz|lagerort|emplacement|"
    r"ubicacion|ubicazione|locatie|endereco|lokalizacja|ячейка|库位|货位|儲位|ロケーション|"
    r"locator|stoloc|lgpla)"
)
_FROM = r"(from|fr|frm|source|src|origin|von|quell|origen|origine)"
_TO = r"(to|destination|dest|dst|target|nach|ziel|destino)"
_ORDER = r"order|ord|auftrags?|commande|pedido|ordine|zamowienia|заказа?|订单号?|訂單號?"
_QUANTITY = r"(qty|quantity|quantities|menge|quantite|cantidad|quantita|aantal|数量)"
_DONE = r"(pick(ed|ing)?|move|transaction|trans?|trn|confirm\w*|complet\w+|closed|actual|act)"

LOCATION = Role(
    "location",
    "location",
    "code",
    (
        rf"((pick|storage|bin) )?{_PLACE}{_NUMBERED}",
        rf"\w+ {_PLACE}{_NUMBERED}",
        r"address|position|place|code",
    ),
)
SOURCE = Role(
    "source",
    "source",
    "text",
    (rf"{_FROM}( ?{_PLACE})?{_NUMBERED}|{_PLACE}( de)? {_FROM}|vlpla",),
)
DESTINATION = Role(
    "destination",
    "destination",
    "text",
    (rf"{_TO} ?{_PLACE}{_NUMBERED}|{_TO}|{_PLACE}( de)? {_TO}|nlpla",),
)
X, Y = (replace(role, required=False) for role in points.ROLES)
POINT = Role("point", "x and y together", "text", (r"coord(s|inates?)?|koordinaten?|x ?y|point",))
LEVEL = Role(
    "level", "level", "text", (rf"(level|lvl|tier|ebene|niveau|nivel|livello){_NUMBERED}",)
)
HEIGHT = Role(
    "height",
    "height",
    "number",
    (
        *points.axis("z", "elevation|beam height|lift height").names,
        r"(height|hohe|hauteur|altura)( \w{1,2})?",
    ),
)
TRIP = Role(
    "trip",
    "trip or order",
    "code",
    (
        rf"(trip|tour|fahrt|pick ?list|pick run|warehouse order|work){_NUMBERED}",
        rf"((sales|pick|transfer|customer) )?({_ORDER}){_NUMBERED}"
        rf"|(no|n|nr|numero)( de)? ({_ORDER})|tanum",
        rf"(delivery|shipment|task|job|(material |whse )?(document|doc)|batch|route|wave|voucher|"
        rf"beleg|lieferung|assignment){_NUMBERED}|vbeln",
    ),
)
SKU = replace(demand_table.SKU, required=False)
DATE = Role(
    "date",
    "date",
    "text",
    (
        rf"{_DONE} ?(date|dte|dt|time|at|on)( time)?|qdatu",
        r"date|day|datum|fecha|data|дата|日期|日付|date ?time|time ?stamp|posting date|budat",
        r".*\b(date|dte|dt|datetime|dttm|timestamp)\b.*|\w+datum|bdatu|time|.* (at|on|time)",
    ),
    spans_groups=True,
)
TIME = Role(
    "time",
    "time of day",
    "text",
    (
        rf"{_DONE} time|qzeit",
        r"time( of day)?|(uhr)?zeit|heure|hora|ora|tijd|время|时间|時刻|bzeit",
        r".*\btime\b.*|.* at",
    ),
)
KIND = Role(
    "kind",
    "kind of move",
    "text",
    (
        r"kind( of move)?|(move|movement|mvt|transaction|trans?|txn|task|activity|work|action|"
        r"entry|(whse |warehouse )?proc(ess)?) ?(type|kind|code)|bewegungsart|bwart|bwlvs|actcod",
        r"type|move|movement|activity|operation|action|direction|in out|typ|tipo|transaction",
    ),
)
QUANTITY = Role(
    "quantity",
    "quantity",
    "count",
    (
        rf"({_DONE}|issued?|out) ?{_QUANTITY}|{_QUANTITY} ({_DONE}|issued?|out|done)|istmenge|"
        "picked|issued|out",
        rf"{_QUANTITY}( change| moved)?|change|pcs|pieces|units|cases",
    ),
)
RECEIVED = Role(
    "received",
    "quantity in",
    "count",
    (rf"(in|received|receipt) {_QUANTITY}|{_QUANTITY} (in|received)|in|received|receipts",),
)
STATUS = Role(
    "status",
    "status",
    "text",
    (
        r"(is )?(cancell?ed|deleted|void(ed)?|reversed|storniert|storno)( flag| indicator)?",
        r"((\w+ )?(line|task|work|pick|order|move) )?(status|state|statut|estado|stato)( code)?",
    ),
)
DOOR = Role("door", "door", "text", (rf"(door|dock|dock door|gate|tor|quai|muelle){_NUMBERED}",))

TABLE_ROLES = (LOCATION, X, Y, POINT, LEVEL, HEIGHT)
HISTORY_ROLES = (
    *(TRIP, LOCATION, SOURCE, DESTINATION, LEVEL, HEIGHT, X, Y, POINT),
    *(SKU, DATE, TIME, KIND, QUANTITY, RECEIVED, STATUS, DOOR),
)
# The parts of a code, by the field of a site's scheme that each stands for.
CODE_PARTS = {
    field: Role(field, field, "text", (rf"({names}){_NUMBERED}",))
    for field, names in {
        "zone": "zone|area|hall|block",
        "aisle": "aisle|row|alley|rack|gang|gasse|allee|pasillo|corsia",
        "bay": "bay|column|col|section|stack|feld|saule|travee",
        "side": "side|face|seite|cote|lado",
        "level": "level|lvl|tier|shelf|ebene|niveau|nivel|livello",
        "slot": "slot|position|pos|bin|fach|platz",
    }.items()
}
