"""Written from the program's flags by GeneratedFileTests. Do not edit."""

DATE_COLUMNS = r"^(date|date_.*|.*_date|last_case|averted_until|onset_median|season_start|season_end)$"
FORMULA_GUARD = r"^'(?=[-=+@\t\r\uff1d\uff0b\uff0d\uff20])"
TEXT_COLUMNS = {
    "location", "model", "relative_to", "name", "message", "flags", "basis", "rt_basis", "level", "peak_level"
}
TABLE_ARGUMENTS = {
    "population", "signal", "calendar", "threshold", "names", "hierarchy", "truth", "relative_to", "train_data"
}
JOINERS = {
    "chain_seeds": ",", "travel_peaks": ",", "origins": "..", "models": ",", "horizons": ".."
}
