"""One colour for each meaning, on the canvas, in plots and in exports.

The hues are Okabe and Ito's, which stay apart under colour blindness. Shapes name a colour by
its meaning, so one drawing serves both themes.
"""

Palette = dict[str, str]

HEAT_BANDS = 7
# Light to dark in even steps, so that the order survives a black and white printer.
_HEAT = ["#FFF4B8", "#D3EBA4", "#92D3AE", "#4FB5BE", "#2589BB", "#2B57A1", "#1B2A6B"]

_ZONES = ["#7A3E7E", "#905595", "#A570AA", "#B98CBD", "#CBA9CE", "#D8C1DB", "#E0D5E4"]
ZONE_SHADES = len(_ZONES)

# On light paper and on dark. None is near the red of waiting, or the orange of a pallet.
_TRUCKS = ["#0060A0", "#00805A", "#7B2F9E", "#1B242C", "#8A6A00", "#009FB8", "#C2609B"]
_TRUCKS_IN_THE_DARK = ["#56B4E9", "#35CFA0", "#C99BFF", "#F2F5F7", "#F0E442", "#8FF0F0", "#F5A9D3"]
TRUCK_COLOURS = len(_TRUCKS)

LIGHT: Palette = {
    "paper": "#FFFFFF",
    "floor": "#F6F7F8",
    "cross_aisle": "#E4EAF0",
    "rack": "#B3C1CE",
    "rack_edge": "#6B7D8E",
    "wall": "#26313B",
    "ink": "#1B242C",
    "muted": "#5B6874",
    "grid": "#DDE2E7",
    "accent": "#0072B2",
    "selection": "#400072B2",
    "hover": "#220072B2",
    "door": "#D55E00",
    "best": "#00865F",
    "worse": "#C24700",
    "dual_command": "#0072B2",
    "single_command": "#D98E00",
    "travel_between": "#4AA5DA",
    "loaded": "#0072B2",
    "empty": "#C24700",
    "pallet": "#E69F00",
    "A": "#5B6874",
    "B": "#4B3FA8",
    "C": "#C2609B",
    "band": "#2E009E73",
    "interval": "#330072B2",
    "staging": "#FBF0E4",
    "obstacle": "#D9D3C9",
    "overrun": "#55D55E00",
    "cut_off": "#FFD9C2",
    "tracing": "#7A2E8C",
    "snap": "#B8337F",
    "upright": "#1F4E79",
    "beam": "#D9730D",
    "load": "#E2CBA3",
    "load_edge": "#9C8459",
    "tunnel": "#D5DDE5",
    "shade": "#26000000",
    "deep_shade": "#42000000",
    "waiting": "#D81E05",
    "waiting_glow": "#D9FFD9D2",
    "wanted": "#38D81E05",
    **{f"truck{kind}": colour for kind, colour in enumerate(_TRUCKS)},
    **{f"heat{band}": colour for band, colour in enumerate(_HEAT)},
    **{f"zone{shade}": colour for shade, colour in enumerate(_ZONES)},
}

DARK: Palette = LIGHT | {
    "paper": "#1A1F24",
    "floor": "#232A31",
    "cross_aisle": "#303A44",
    "rack": "#5A6B7B",
    "rack_edge": "#93A4B4",
    "wall": "#C9D3DC",
    "ink": "#E7ECF0",
    "muted": "#A0ADB9",
    "grid": "#343D46",
    "accent": "#56B4E9",
    "selection": "#5056B4E9",
    "hover": "#2A56B4E9",
    "door": "#FF8A3D",
    "best": "#35CFA0",
    "worse": "#FF8A3D",
    "dual_command": "#3D9BE0",
    "single_command": "#F0B030",
    "travel_between": "#A5DBF7",
    "loaded": "#56B4E9",
    "empty": "#FF8A3D",
    "A": "#A0ADB9",
    "B": "#A59BFF",
    "C": "#E894C4",
    "band": "#3835CFA0",
    "interval": "#4456B4E9",
    "staging": "#3A3229",
    "obstacle": "#4D4840",
    "cut_off": "#5C2E14",
    "tracing": "#E3A9F0",
    "snap": "#F59AD0",
    "upright": "#9CC8F0",
    "load": "#A8946F",
    "load_edge": "#5E4F33",
    "tunnel": "#44525F",
    "waiting": "#FF5A47",
    "waiting_glow": "#D9661A12",
    "wanted": "#55FF5A47",
    **{f"truck{kind}": colour for kind, colour in enumerate(_TRUCKS_IN_THE_DARK)},
    **{f"zone{shade}": colour for shade, colour in enumerate(reversed(_ZONES))},
}
