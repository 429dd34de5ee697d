"""The currency of the system's region, for designs that name none.

Only the locale's name is read. So the locale need not be installed, and the process keeps its own.
"""

import ctypes
import os
import re
import sys
from functools import cache

# For the C locale, and for any other that names no region.
FALLBACK = "$"
# Any other currency is shown by its ISO 4217 code, which is unambiguous and is in every font.
_SIGNS = {"USD": "$", "EUR": "€", "GBP": "£"}
# Each of these starts with its country's code.
_NATIONAL = """
    AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BHD BIF BMD BND BOB BRL BSD BTN BWP BYN BZD CAD
    CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB FJD FKP GBP GEL GHS GIP GMD GNF
    GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT
    LAK LBP LKR LRD LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR
    NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD
    SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD UYU UZS VES VND VUV WST YER ZAR
    ZMW ZWG
"""
_SHARED = {
    "EUR": """AD AT AX BE BG BL CY DE EA EE ES FI FR GF GP GR HR IC IE IT LT LU LV MC ME MF MQ MT NL
        PM PT RE SI SK SM VA XK YT""",
    "USD": "AS BQ DG EC FM GU IO MH MP PR PW SV TC TL UM VG VI",
    "AUD": "CC CX KI NF NR TV",
    "CHF": "LI",
    "DKK": "FO GL",
    "GBP": "GG GS IM JE",
    "ILS": "PS",
    "MAD": "EH",
    "NOK": "SJ",
    "NZD": "CK NU PN TK",
    "XAF": "CF CG CM GA GQ TD",
    "XCD": "AG AI DM GD KN LC MS VC",
    "XCG": "CW SX",
    "XOF": "BF BJ CI GW ML NE SN TG",
    "XPF": "NC PF WF",
    "ZAR": "LS",
}
_OF_REGION = {code[:2]: code for code in _NATIONAL.split()} | {
    region: code for code, regions in _SHARED.items() for region in regions.split()
}
_UTF_8 = 0x08000100  # kCFStringEncodingUTF8


def system_currency() -> str:
    # A terminal may set LANG by itself, so the desktop's own setting comes before it.
    chosen = os.environ.get("LC_ALL") or os.environ.get("LC_MONETARY")
    return currency_of_locale(chosen or _desktop_locale() or os.environ.get("LANG", ""))


def currency_of_locale(name: str) -> str:
    """For a name like en_GB.UTF-8 or sr-Latn-RS, or macOS's en_US@rg=chzzzz;currency=EUR."""
    if own := re.search(r"[@;]currency=([A-Za-z]{3})\b", name):
        code = own[1].upper()
    else:
        region = re.search(r"[@;]rg=([A-Za-z]{2})", name) or re.search(r"[-_]([A-Z]{2})\b", name)
        code = _OF_REGION.get(region[1].upper(), FALLBACK) if region else FALLBACK
    return _SIGNS.get(code, code)


@cache
def _desktop_locale() -> str:
    """The name of the user's regional format on Windows and macOS. Elsewhere it is empty."""
    name = ""
    try:
        if sys.platform == "win32":
            letters = ctypes.create_unicode_buffer(85)
            ctypes.windll.kernel32.GetUserDefaultLocaleName(letters, len(letters))
            name = letters.value
        elif sys.platform == "darwin":
            name = _mac_locale()
    except (OSError, AttributeError):
        return ""
    return name


def _mac_locale() -> str:
    core = ctypes.CDLL("/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation")
    core.CFLocaleCopyCurrent.restype = core.CFLocaleGetIdentifier.restype = ctypes.c_void_p
    locale = ctypes.c_void_p(core.CFLocaleCopyCurrent())
    identifier = ctypes.c_void_p(core.CFLocaleGetIdentifier(locale))
    letters = ctypes.create_string_buffer(256)
    core.CFStringGetCString(identifier, letters, ctypes.c_long(len(letters)), _UTF_8)
    core.CFRelease(locale)
    return letters.value.decode(errors="replace")
