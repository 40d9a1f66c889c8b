"""From the bytes of a CSV or TSV file to its cells."""

import codecs
import csv
import io
import re

from actuarial_lib._tables.sheets import MAX_CELLS, Sheet, TooLargeError, as_sheet

#: The start of a file is enough to guess its encoding and its delimiter.
SAMPLE_BYTES = 200
SAMPLE_LINES = 300
#: A file is a list of names if at most one of this many lines has a digit.
LINES_A_NUMBER = 5


def decode(content: bytes) -> str:
    marks = [codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE]
    encodings = ["utf-8-sig", "cp1252", "latin-1"]
    if content.startswith(tuple(marks)):
        encodings = ["utf-32" if content.startswith(tuple(marks[:2])) else "utf-16"]
    elif content[:SAMPLE_BYTES].count(0) > len(content[:SAMPLE_BYTES]) / 3:
        # In UTF-16 about every other byte of Latin text is zero.
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings:
        try:
            text = content.decode(encoding).rstrip("\0")
        except UnicodeError:
            continue
        if "\0" not in text:
            return text
    raise ValueError("this is not a text file or an xlsx workbook")


def delimited(text: str) -> Sheet:
    lines = io.StringIO(text, newline=None).readlines()
    if hint := re.fullmatch(r'"?sep=(.)"?\s*', lines[0] if lines else "", re.IGNORECASE):
        delimiter = hint[1]
        lines[0] = "\n"
    else:
        delimiter = _guess_delimiter(lines)
    if text.count(delimiter) > MAX_CELLS and delimiter != " ":
        raise TooLargeError(f"the table is over the limit of {MAX_CELLS:,} cells")
    lines = ["\n" if re.match(r"# [^\W\d]|```\w*$", line) else line for line in lines]
    if delimiter == " ":
        lines = [line.strip() for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        return as_sheet(((reader.line_num, row) for row in reader), delimiter)
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num} is not valid CSV: {error}") from None


def _guess_delimiter(lines: list[str]) -> str:
    """Commas and spaces also occur inside numbers, so they come last."""
    filled = [line for line in lines[:SAMPLE_LINES] if line.strip()]
    numeric = [line for line in filled if re.search(r"\d", line)]
    # A list of names has hardly any digits, and a table of numbers hardly any lines without.
    wordy = len(filled) > 1 and LINES_A_NUMBER * len(numeric) <= len(filled)
    sample = [re.sub(r'"[^"]*"', "0", line) for line in (filled if wordy else numeric)]
    # In a short list with its commas in order, one line's semicolon belongs to its text.
    commas = {line.count(",") for line in filled}
    is_by_commas = len(filled) > 2 and len(commas) == 1 and commas != {0}
    for delimiter in "\t;|,":
        if is_by_commas and sum(delimiter in line for line in filled) == 1:
            continue
        if 2 * sum(delimiter in line for line in sample) >= max(len(sample), 1):
            return delimiter
    return " " if any(re.search(r"\d +\S*\d", line) for line in sample) else ","
