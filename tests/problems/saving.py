"""Ways in which people save files, and damage them."""

from hypothesis import given, settings
from hypothesis import strategies as st

import pyscheduler

SAVINGS = {
    "clean": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "latin-1": lambda text: text.encode("latin-1"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: (
        text.replace("  ", "\t").replace(", ", ",\t").replace("2 ", "2\t").encode()
    ),
    "upper case": lambda text: text.upper().encode(),
    "loose": lambda text: ("\n\n" + text.replace("\n", "  \n\n")).rstrip().encode(),
}


_JUNK = [*'[]{}|,:;=-"#&*!\n\0 0', "9" * 30, "1e999", "..", "null", "\u0663", "\xb2"]


def assert_survives_mangling(read, text):
    @settings(max_examples=150)
    @given(
        st.integers(0, len(text)), st.integers(0, 3), st.lists(st.sampled_from(_JUNK), max_size=3)
    )
    def attempt(start, lost, junk):
        try:
            read(text[:start] + "".join(junk) + text[start + lost :])
        except pyscheduler.InputError as error:
            place = error.place
        else:
            return
        assert "ward" in place

    attempt()
