"""Stored tables as plain rows, read and written without the package."""

import csv


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write(path, rows, encoding="utf-8", **dialect):
    with path.open("w", encoding=encoding, newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **dialect)
        writer.writeheader()
        writer.writerows(rows)


def keep_only(folder, suffix):
    for path in folder.iterdir():
        if path.suffix != suffix:
            path.unlink()
