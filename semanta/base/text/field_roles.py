"""What a field or property is for, judged from the common words in its name.

XML tags and RDF properties go through the same rules, so both layers agree on what is a name,
an identifier or a measurement.
"""

import re
from enum import IntEnum
from functools import lru_cache

from semanta.base.text.normalize import singular, tag_words, word_set


class Role(IntEnum):
    PLAIN = 0
    NAME = 1
    TITLE = 2
    ALIAS = 3
    GIVEN_NAME = 4
    MIDDLE_NAME = 5
    FAMILY_NAME = 6
    IDENTIFIER = 7
    CONTACT = 8
    KIND = 9
    QUANTITY = 10
    DATE = 11
    BIRTH_DATE = 12


WHOLE_NAMES = (Role.NAME, Role.TITLE, Role.ALIAS)
NAME_PARTS = (Role.GIVEN_NAME, Role.MIDDLE_NAME, Role.FAMILY_NAME)
NAMING = WHOLE_NAMES + NAME_PARTS


_BY_WHOLE_NAME = {
    name: role
    for role, names in {
        Role.NAME: "name label fullname wholename displayname legalname officialname commonname "
        "preferredname primaryname entityname nom nombre nome naam navn namn",
        Role.TITLE: "title headline titel titre titulo",
        Role.ALIAS: "alias aliases aliasname aka altlabel hiddenlabel altname alternatename "
        "alternativename othername localname formername previousname shortname tradingname "
        "nick nickname abbrev abbreviation acronym",
        Role.GIVEN_NAME: "given givenname givennames firstname namefirst fname forename forenames "
        "vorname prenom",
        Role.MIDDLE_NAME: "middlename middlenames middleinitial secondname thirdname fourthname",
        Role.FAMILY_NAME: "familyname lastname namelast lname surname nachname "
        "familienname apellido apellidos",
    }.items()
    for name in names.split()
}
# These mean a part of a name only beside each other: <first/><last/>, <given/><family/>.
_BARE_NAME_PARTS = {
    "first": Role.GIVEN_NAME,
    "middle": Role.MIDDLE_NAME,
    "last": Role.FAMILY_NAME,
    "family": Role.FAMILY_NAME,
}

_NUMBERED_NAME = re.compile(r"name(?:part)?([1-6])")
_OTHER_NAMES = word_set("original native maiden former previous")

GENERIC_IDS = word_set("id ids key identifier identifiers uid uuid guid")
IRI_FIELDS = word_set("about uri iri sameas resource")
GENERIC_TAGS = word_set("item entry row record element li object node result value")
_NUMBERING = word_set("number no num nr code")
PARTY_REGISTERS = word_set(
    "ssn nino bsn npi orcid lei cik crd duns vat ein tin inn ogrn cpf cnpj nif siren kvk abn "
    "passport registration tax"
)
_REGISTERS = PARTY_REGISTERS | word_set("isbn issn doi isin cusip iban imo mmsi reg")
_ENDS = word_set("start end from to source target")
_BIRTH = word_set("dob dobs yob born birth birthdate birthdates birthday birthyear")
_NOTE = word_set("remark comment note description summary purpose memo narrative message detail")
_ADDRESS_WORDS = word_set("address addr street")
_POSTAL = word_set("zip postal post postcode zipcode")
_CONTACT = word_set("phone telephone tel mobile fax email mail mbox account")
_KIND = word_set(
    "type kind class gender sex status unit units currency format lang version encoding "
    "indicator flag honorific salutation suffix prefix rights license licence copyright tzid "
    "timezone quality"
)
_QUANTITY = word_set(
    "amount total sum count quantity qty price cost value population area length height width "
    "depth weight size volume elevation latitude longitude lat long lon percent percentage "
    "rate ratio share shares balance revenue income salary budget assets age duration pages gdp"
)
_DATE = word_set("date time datetime timestamp year month day period")
_POINTING = word_set("ref refs idref idrefs href from to source target parent owner")


@lru_cache(maxsize=16_384)
def role_of(name: str, within: str = "") -> Role:
    """The role of a field or property `name` in an element with the tag `within`.

    >>> role_of("issuerName", "issuer").name, role_of("employerName", "person").name
    ('NAME', 'PLAIN')
    """
    parts = tag_words(name)
    if parts[:1] == ("has",):
        parts = parts[1:]
    if not parts:
        return Role.PLAIN
    whole, last = "".join(parts), parts[-1]
    if whole in _BY_WHOLE_NAME:
        return _BY_WHOLE_NAME[whole]
    if whole in _BARE_NAME_PARTS and within:
        return _BARE_NAME_PARTS[whole]
    if "name" in parts and not _OTHER_NAMES.isdisjoint(parts) and len(parts) < 4:
        return Role.ALIAS
    if numbered := _NUMBERED_NAME.fullmatch(whole):
        return Role.GIVEN_NAME if numbered[1] == "1" else Role.MIDDLE_NAME
    for cut in range(1, len(parts)):  # ownerName, ownerLastName
        role = _BY_WHOLE_NAME.get("".join(parts[cut:]))
        is_naming = parts[cut:] == ("name",) or (last.endswith("name") and role is not None)
        if role and is_naming and is_qualified_by("_".join(parts[: cut + 1]), within):
            return role
    is_date = last in _BIRTH | {"date", "year"} and not {"place", "city", "country"} & {*parts}
    if is_date and is_about_birth(name if len(parts) > 1 or last in _BIRTH else within):
        owner = parts[0] not in _BIRTH | _DATE and not is_qualified_by(f"{parts[0]}_x", within)
        return Role.DATE if owner else Role.BIRTH_DATE  # motherDob is not the record's own
    if last in _KIND or parts[:2] == ("type", "of") or whole.endswith("type"):
        return Role.KIND
    if not _POSTAL.isdisjoint(parts):
        return Role.PLAIN
    if not _CONTACT.isdisjoint(parts[-2:]) and last in _CONTACT | _NUMBERING:
        return Role.IDENTIFIER if parts[0] == "account" and len(parts) > 1 else Role.CONTACT
    if last in GENERIC_IDS | _NUMBERING | _REGISTERS or whole.endswith("code"):
        return Role.IDENTIFIER
    if last in _ENDS and parts[-2:-1] == ("id",):
        return Role.IDENTIFIER
    if last in _DATE or parts[0] in _DATE:
        return Role.DATE
    return Role.PLAIN if _QUANTITY.isdisjoint(parts) else Role.QUANTITY


@lru_cache(maxsize=16_384)
def is_qualified_by(name: str, tag: str) -> bool:
    """Whether a field's name says that it belongs to this tag, as `clientId` does to `client`."""
    qualifier = tag_words(name)[:-1]
    return bool(qualifier) and singular(qualifier[-1]) in map(singular, tag_words(tag))


@lru_cache(maxsize=16_384)
def is_own_id(name: str, tag: str) -> bool:
    """Whether the field is plainly the element's own id: `id`, or `clientId` in `client`."""
    parts = tag_words(name)
    if len(parts) == 1:
        return parts[0] in GENERIC_IDS
    return role_of(name, tag) == Role.IDENTIFIER and is_qualified_by(name, tag)


def is_lifelong_id(name: str) -> bool:
    """Whether a thing has just one such identifier, unlike, say, an order number."""
    parts = tag_words(name)
    return len(parts) == 1 or parts[-1] in GENERIC_IDS or not _REGISTERS.isdisjoint(parts)


def is_register(scheme: str) -> bool:
    """Whether the scheme is a public register's, such as a passport's or a tax number's."""
    return scheme in _REGISTERS


@lru_cache(maxsize=16_384)
def is_address(path: str) -> bool:
    parts = (word.rstrip("0123456789") for step in path.split("/") for word in tag_words(step))
    return not _ADDRESS_WORDS.isdisjoint(parts)


def is_about_birth(tag: str) -> bool:
    return not _BIRTH.isdisjoint(tag_words(tag))


@lru_cache(maxsize=16_384)
def is_note(name: str) -> bool:
    """Whether the field's name says that it holds free text."""
    return not _NOTE.isdisjoint(
        singular(word.rstrip("0123456789")) for word in tag_words(name)[-1:]
    )


def is_pointing(name: str) -> bool:
    """Whether the field's name says that it refers to something else."""
    parts = tag_words(name)
    return bool(parts) and (parts[-1] in _POINTING or parts[-1] in GENERIC_IDS or "id" in parts)


@lru_cache(maxsize=16_384)
def scheme_of(name: str, tag: str = "") -> str:
    """One spelling for an identifier's scheme, whichever format it comes from.

    >>> scheme_of("issuerCik", "issuer"), scheme_of("tax_no"), scheme_of("id", "account")
    ('cik', 'tax', 'account')
    """
    parts = [part for part in tag_words(name) if part != "has"]
    registers = [part for part in parts if part in _REGISTERS]
    if registers:
        return "registration" if registers[0] == "reg" else registers[0]
    telling = [part for part in parts if part not in GENERIC_IDS | _NUMBERING]
    telling = [part for part in telling if part not in _ENDS] or telling
    return "".join(telling or map(singular, tag_words(tag)))
