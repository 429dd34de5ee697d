"""Studies for tests, from format 1's tables. The defaults are the paper's: a = 5, 2v = 3."""

from designer.model.format_1 import in_format_1_keys, study_data
from designer.model.validation import validated


def layout(count=20, length=50, positions=(0.5,), turned=False, pitch=5, cross=3, **tables):
    aisles = {"count": count, "length": length, "pitch": pitch, "width": round(0.6 * pitch, 6)}
    aisles["direction"] = "side-to-side" if turned else "front-to-back"
    aisles |= tables.pop("aisles", {})
    cross_aisles = {"width": cross, "positions": list(positions)}
    tables = {"units": "m", "aisles": aisles, "cross_aisles": cross_aisles} | tables
    with in_format_1_keys():
        return validated(study_data(tables))


def preset(name, count=20, length=50, alpha=0.5, **rest):
    return layout(count, length, () if name == "A" else (alpha,), name == "C", **rest)


def random_doors(random, most=4):
    roles = ["both", "inbound", "outbound"]
    return [
        {
            "x": float(random.choice([0, 0.5, 1, random.random()])),
            "y": float(random.choice([0, 1, random.random()])),
            "role": roles[random.integers(3) if number else 0],
            "share": float(random.integers(1, 4)),
        }
        for number in range(random.integers(1, most + 1))
    ]


def random_layout(random, **tables):
    """Small enough for the brute-force grid, with racks a whole number of units long."""
    length = int(random.integers(8, 25))
    cuts = random.choice(range(2, length - 1, 2), random.integers(3), replace=False)
    return layout(
        int(random.integers(2, 7)),
        length,
        (cuts / length).tolist(),
        bool(random.integers(2)),
        pitch=float(random.choice([4, 5, 6])),
        cross=float(random.choice([2, 3, 4])),
        **{"pd_points": random_doors(random)} | tables,
    )
