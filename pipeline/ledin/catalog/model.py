"""What a catalog asks for, after every default is filled in."""

import re
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from flint import fmpq

from ledin.algebra.numbers.exact import Number
from ledin.algebra.recurrences.recurrence import NamedSequence
from ledin.errors import UnknownNameError, nearest, quoted
from ledin.release import VERSION, YEAR
from ledin.sums.summand import Summand

Family: TypeAlias = tuple[Number, Number]  # p and q
RATIONAL_FORMS_MAX_M = 20  # the table `polynomials` has the rest
LISTED = "listed"  # the kind of an identity that is not generated


class Entry(NamedTuple):
    """A sequence and how far its tables go."""

    sequence: NamedSequence
    max_m: int
    constants: tuple[tuple[int, int], ...]  # each shift r with its largest m
    variants: tuple[tuple[Summand, int], ...]  # likewise; with the plain sum unless it is Horadam


class ListedFamily(NamedTuple):
    """One entry of [[family]]."""

    pq: Family
    max_m: int
    id: str = ""
    name: str = ""

    @property
    def is_rational(self) -> bool:
        return all(isinstance(value, fmpq) for value in self.pq)


class Identity(NamedTuple):
    id: str
    sum: str  # in the plain syntax
    kind: str
    name: str = ""
    oeis: str = ""
    about: tuple[str, ...] = ()  # the ids of the sequences in a generated sum


class ListedStatement(NamedTuple):
    id: str
    text: str  # in the plain syntax
    name: str = ""


class Facts(NamedTuple):
    listed: tuple[ListedStatement, ...] = ()
    statements: tuple[str, ...] = ()  # the ids of the sequences that get generated ones
    periods: tuple[str, ...] = ()  # and of those that get their periods


class Site(NamedTuple):
    """Whose tables these are, for the pages, the downloads and every citation."""

    title: str = "Ledin tables"
    description: str = (
        "Proven closed forms of sums over Fibonacci, Lucas, Horadam and other recurrence sequences"
    )
    authors: tuple[str, ...] = ("The Ledin tables authors",)
    version: str = VERSION
    year: int = YEAR
    licence: str = "CC0-1.0"  # of the tables; an SPDX identifier gets a link
    doi: str = ""
    repository: str = ""

    @property
    def is_ours(self) -> bool:
        ours = Site()
        return (self.title, self.authors, self.version) == (ours.title, ours.authors, ours.version)

    @property
    def edition(self) -> str:
        """What follows the title."""
        return f", version {self.version}" if self.version else ""

    @property
    def citation(self) -> str:
        """All of a citation but its address."""
        doi = f", doi:{self.doi}" if self.doi else ""
        return f"{', '.join(self.authors)} ({self.year}). {self.title}{self.edition}{doi}"

    @property
    def slug(self) -> str:
        return re.sub(r"[^a-z0-9]+", "-", self.title.lower()).strip("-") or "tables"

    @property
    def is_public_domain(self) -> bool:
        return self.licence.upper() in ("CC0", "CC0-1.0")

    @property
    def licence_name(self) -> str:
        return "CC0" if self.is_public_domain else self.licence

    @property
    def licence_address(self) -> str:
        if self.is_public_domain:
            return "https://creativecommons.org/publicdomain/zero/1.0/"
        return self.spdx_identifier and f"https://spdx.org/licenses/{self.spdx_identifier}.html"

    @property
    def spdx_identifier(self) -> str:
        """That of its licence, or nothing if the SPDX list has no such one."""
        from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression  # slow

        try:
            known = canonicalize_license_expression("CC0-1.0" if self.is_public_domain else self.licence)
        except InvalidLicenseExpression:
            return ""
        return known if re.fullmatch(r"(?!LicenseRef)[\w.-]+", known) else ""

    @property
    def doi_address(self) -> str:
        return f"https://doi.org/{quote(self.doi)}"


class Catalog(NamedTuple):
    entries: tuple[Entry, ...]
    families: dict[Family, int]  # the rational ones, each with its largest m
    general_max_m: int | None
    eulerian_max_m: int | None
    identities: tuple[Identity, ...] = ()
    facts: Facts = Facts()
    listed_families: tuple[ListedFamily, ...] = ()
    site: Site = Site()

    def find(self, wanted: str) -> NamedSequence:
        """Return the sequence with this id, or else this name, A-number or alias, in any letter case."""
        for entry in self.entries:
            if entry.sequence.id.casefold() == wanted.casefold():
                return entry.sequence
        known = self._by_label()
        if _plain(wanted) in known:
            return known[_plain(wanted)]
        if not known:
            raise UnknownNameError(f"unknown sequence {quoted(wanted)}; the catalog names no sequence")
        (near,) = nearest(_plain(wanted), known, cutoff=0)
        raise UnknownNameError(f"unknown sequence {quoted(wanted)}; the nearest is {known[near].id!r}")

    @property
    def forms(self) -> dict[Family, int]:
        """Every family, with the largest m that the table `forms` has of it."""
        rational = {family: min(max_m, RATIONAL_FORMS_MAX_M) for family, max_m in self.families.items()}
        return rational | {one.pq: one.max_m for one in self.listed_families if not one.is_rational}

    def _by_label(self) -> dict[str, NamedSequence]:
        """Return the sequences by all that they are called. An id wins over the name of another."""
        sequences = [entry.sequence for entry in self.entries]
        known: dict[str, NamedSequence] = {}
        for sequence in sequences:
            known.setdefault(_plain(sequence.id), sequence)
        for sequence in sequences:
            for label in filter(None, (sequence.name, sequence.oeis, *sequence.aliases)):
                known.setdefault(_plain(label), sequence)
        return known

    @property
    def has_annex_rows(self) -> bool:
        """Whether it asks for identities, statements or periods."""
        return bool(self.identities) or any(self.facts)


def _plain(label: str) -> str:
    return re.sub(r"[\s_–-]+", " ", label.casefold()).strip()
