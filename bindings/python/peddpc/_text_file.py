"""Reads a text file however an editor saved it, by the rules of the `peddpc` program."""

import codecs
import os
import re

_MAX_MEGABYTES = 4

# Windows-1252, but that Latin-1 takes any file with one of the five bytes that it leaves undefined.
_NARROW_ENCODINGS = ("utf-8", "cp1252", "latin-1")


def read_text_file(path: str | os.PathLike[str]) -> str:
    """The text without a byte-order mark, and with plain line endings."""
    limit = _MAX_MEGABYTES * 1_000_000
    with open(path, "rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise ValueError(f"is over the limit of {_MAX_MEGABYTES} MB for this kind of file")
    text = _decode(data)
    if text is None or "\0" in text:
        raise ValueError("is not a text file, or is damaged; save it as plain text in UTF-8")
    # "\r\r\n" was converted to Windows form twice, and 0x1A ends a DOS file.
    return re.sub(r"\r\r\n|\r\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))


def _decode(data: bytes) -> str | None:
    for encoding in _encodings(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None


def _encodings(data: bytes) -> tuple[str, ...]:
    """Without a mark, UTF-16 shows by the zero byte in an ASCII first character."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ("utf-32",)
    if data.startswith(codecs.BOM_UTF16_LE) or data[1:2] == b"\0":
        return ("utf-16-le",)
    if data.startswith((codecs.BOM_UTF16_BE, b"\0")):
        return ("utf-16-be",)
    return _NARROW_ENCODINGS
