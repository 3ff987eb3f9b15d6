"""The characters of the site's mathematical font, which `make font` cuts out of STIX Two Math."""

_RANGES = (
    (0x20, 0x7E),  # ASCII
    (0x391, 0x3C9),  # Greek
    (0x1D434, 0x1D467),  # the italic Latin letters, which a browser puts in place of a variable
    (0x1D6E2, 0x1D71B),  # the italic Greek letters
)
_SIGNS = "\u00a0\u2009\u2061\u2062ϕℎℓ𝒫𝒞𝒲𝒮𝒯𝔸𝔹±·×′…→∂∆∏∑−∗√∞∣∤∼≈≠≡≢≤≥⋅⋯⌊⌋⌈⌉"

CHARACTERS = "".join(chr(code) for first, last in _RANGES for code in range(first, last + 1)) + _SIGNS
