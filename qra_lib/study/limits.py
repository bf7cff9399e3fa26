"""Limits on input, set well above real use, so that a wrong file is refused and not waited for."""

STUDY_BYTES = 2 * 2**20
TABLE_BYTES = 100 * 2**20
UNPACKED_WORKBOOK_BYTES = 400 * 2**20
LOGO_BYTES = 5 * 2**20
TABLE_ROWS = 1_000_000
TABLE_COLUMNS = 500
YAML_DEPTH = 40
YAML_VALUES = 200_000
"""Counted with every alias expanded."""
HASHED_BYTES = 256 * 2**20
