"""What a row's label suggests about it. Words are only hints: `totals` checks the sums."""

import re

_TOTAL = (
    r"(sub-? ?|sous-|grand )?tota(ls?|les?|al|lt|is|ux)|sum|summ[ae]|suma|somme|soma|"
    r"(gesamt|zwischen|teil|end)?(summe|ergebnis)|gesamt|result|(eind|sub)totaal|"
    r"razem|celkem|yhteensä|összesen|toplam|итого?|всего|合计|总计|小计|汇总|合計|總計|総計|小計|합계|소계"
)
_PLAIN_TOTAL = re.compile(
    rf"[*\s]*(({_TOTAL})|(grand|overall|report|page|genel|общий) ({_TOTAL})|"
    rf"({_TOTAL}) (g[eé]n[eé]ral|generale|geral|complessivo))[\s:*]*|"
    r"(grand totals?|sub-? ?totals?|zwischensumme|totals? (for|of))\b.*|\*{1,4}",
    re.IGNORECASE,
)
_TOTAL_WORD = re.compile(rf"(?<![^\s*(])({_TOTAL})(?![^\s:*)])", re.IGNORECASE)
_WORD = re.compile(r"(?<![^\s*(])([^\W\d_]{3,}|[\u3040-\ud7af]{2,})(?![^\s:.,*)])")
_FOOTER = re.compile(
    r"\W*(\d[\d,.]* (rows?|records?|row\(s\))( \w+)?|page \d+( ?(of|/) ?\d+)?|end of \w+)\W*",
    re.IGNORECASE,
)


def is_plainly_total(label: str) -> bool:
    return not label[:1].isdigit() and bool(_PLAIN_TOTAL.fullmatch(label))


def has_total_word(label: str) -> bool:
    """True for "Total - A100", but also for a product's name such as "Colgate Total"."""
    return bool(_TOTAL_WORD.search(label))


def is_plainly_footer(label: str) -> bool:
    return bool(_FOOTER.fullmatch(label))


def longest_word(label: str) -> str:
    """The label's longest word, or an empty text if it is a code with no words."""
    return max(_WORD.findall(label), key=len, default="")


def around(label: str, other: str) -> str | None:
    """What `label` adds to `other` if it quotes it, as "A100 Total" does "A100"."""
    before, found, after = label.partition(other) if other else ("", "", "")
    if not found or label == other or before[-1:] not in " :(" or after[:1] not in " :)":
        return None
    return f"{before} {after}".strip()
