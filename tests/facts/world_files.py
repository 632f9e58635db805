"""The files in which people of ten languages would write a world down."""

import csv
import io
import json
from dataclasses import dataclass
from datetime import date
from xml.sax.saxutils import escape

from tests.facts.worlds import Fact

TERMS = (
    "owner company share since name role start end payer payee amount currency date city "
    "director chair shareholder unknown relation number person owners officers payments companies"
)
WORDS = {
    "en": "Owner|Company|Share|Since|Name|Position|Appointed|Resigned|Payer|Payee|Amount|Currency|"
    "Date|City|Director|Chairman|Shareholder|Unknown|Relationship|ID|Person|Shareholders|"
    "Officers|Payments|Companies",
    "de": "Eigentümer|Firma|Anteil|Seit|Name|Funktion|Eintritt|Austritt|Auftraggeber|Empfänger|"
    "Betrag|Währung|Datum|Ort|Geschäftsführer|Vorsitzender|Gesellschafter|unbekannt|Beziehung|Nr|"
    "Person|Gesellschafter|Organe|Zahlungen|Firmen",
    "fr": "Propriétaire|Société|Participation|Depuis|Nom|Fonction|Date de début|Date de fin|Payeur|"
    "Bénéficiaire|Montant|Devise|Date|Ville|Administrateur|Président|Actionnaire|Inconnu|Relation|"
    "ID|Personne|Actionnaires|Dirigeants|Paiements|Sociétés",
    "es": "Propietario|Empresa|Participación|Desde|Nombre|Cargo|Nombramiento|Cese|Ordenante|"
    "Beneficiario|Importe|Moneda|Fecha|Ciudad|Administrador|Presidente|Accionista|Desconocido|"
    "Relación|ID|Persona|Accionistas|Directivos|Pagos|Empresas",
    "pt": "Proprietário|Empresa|Participação|Desde|Nome|Cargo|Data de início|Data de fim|Pagador|"
    "Beneficiário|Valor|Moeda|Data|Cidade|Diretor|Presidente|Sócio|Não informado|Vínculo|ID|"
    "Pessoa|Sócios|Administradores|Pagamentos|Empresas",
    "it": "Proprietario|Società|Quota|Dal|Nome|Carica|Data nomina|Data cessazione|Ordinante|"
    "Beneficiario|Importo|Valuta|Data|Comune|Amministratore|Presidente|Socio|Sconosciuto|"
    "Relazione|ID|Persona|Soci|Cariche|Pagamenti|Imprese",
    "nl": "Eigenaar|Bedrijf|Belang|Sinds|Naam|Functie|Begindatum|Einddatum|Betaler|Begunstigde|"
    "Bedrag|Valuta|Datum|Plaats|Bestuurder|Voorzitter|Aandeelhouder|Onbekend|Relatie|Nr|Persoon|"
    "Aandeelhouders|Bestuurders|Betalingen|Bedrijven",
    "pl": "Właściciel|Spółka|Udział|Od|Imię i nazwisko|Funkcja|Data powołania|Data odwołania|"
    "Płatnik|Odbiorca|Kwota|Waluta|Data|Miejscowość|Dyrektor|Prezes zarządu|Wspólnik|brak danych|"
    "Powiązanie|ID|Osoba|Wspólnicy|Zarząd|Płatności|Spółki",
    "ru": "Владелец|Компания|Доля|Дата начала|ФИО|Должность|Дата назначения|Дата окончания|"
    "Плательщик|Получатель|Сумма|Валюта|Дата|Город|Директор|Председатель правления|Учредитель|"
    "нет данных|Тип связи|Код|Лицо|Учредители|Руководители|Платежи|Компании",
    "uk": "Власник|Компанія|Частка|Дата початку|ПІБ|Посада|Дата призначення|Дата звільнення|"
    "Платник|Отримувач|Сума|Валюта|Дата|Місто|Директор|Голова правління|Засновник|невідомо|"
    "Тип зв'язку|Код|Особа|Засновники|Керівники|Платежі|Компанії",
}
MONTHS = {
    "en": "January February March April May June July August September October November December",
    "fr": "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "es": "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre "
    "diciembre",
    "ru": "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
}
SIGNS = {"EUR": "€", "USD": "US$"}


@dataclass(frozen=True)
class Locale:
    """Without a form for `money`, the currency has a column of its own."""

    language: str
    forms: tuple[str, ...]
    dates: str
    marks: str  # Between thousands, and before decimals.
    percent: str
    money: str | None
    separator: str
    encoding: str = "utf-8"

    def __getitem__(self, term):
        return dict(zip(TERMS.split(), WORDS[self.language].split("|"), strict=True))[term]

    def tag(self, term):
        return self[term].lower().replace(" ", "_").replace("'", "")

    def day(self, iso):
        if not iso:
            return ""
        day = date.fromisoformat(iso)
        month = MONTHS.get(self.language, MONTHS["en"]).split()[day.month - 1]
        return self.dates.format(d=day.day, m=day.month, y=day.year, month=month)

    def number(self, text):
        return text.translate(str.maketrans(",.", self.marks))

    def share(self, share):
        return self.percent.format(self.number(f"{share * 100:.1f}")) if share else ""

    def payment(self, fact):
        """The cells of a payment, by term."""
        cells = {"date": self.day(fact.date), "payer": fact.subject, "payee": fact.object}
        amount = self.number(f"{fact.amount:,.2f}")
        if not self.money:
            return cells | {"amount": amount, "currency": fact.currency}
        money = self.money.format(amount, code=fact.currency, sign=SIGNS[fact.currency])
        return cells | {"amount": money}

    def table(self, headings, rows):
        text = io.StringIO()
        csv.writer(text, delimiter=self.separator).writerows([headings, *rows])
        return text.getvalue().encode(self.encoding)

    def records(self, records):
        """A table of records whose keys are terms."""
        return self.table([self[term] for term in records[0]], [r.values() for r in records])


DOTS, SLASHES = "{d:02}.{m:02}.{y}", "{d:02}/{m:02}/{y}"
LOCALES = {
    "en-GB": Locale("en", ("Ltd", "plc"), "{d} {month} {y}", ",.", "{}%", None, ","),
    "en-US": Locale("en", ("Inc.", "LLC"), "{m}/{d}/{y}", ",.", "{}%", "{sign}{}", ","),
    "de-DE": Locale("de", ("GmbH", "AG"), DOTS, ".,", "{} %", None, ";", "cp1252"),
    "de-CH": Locale("de", ("GmbH", "AG"), DOTS, "'.", "{}%", "{code} {}", ";"),
    "fr": Locale("fr", ("SARL", "SAS"), "{d} {month} {y}", "\u202f,", "{}\xa0%", "{} {sign}", ";"),
    "es": Locale("es", ("S.L.", "S.A."), "{d} de {month} de {y}", ".,", "{} %", None, ";"),
    "pt": Locale("pt", ("Ltda", "S.A."), SLASHES, ".,", "{}%", "{sign} {}", ";", "cp1252"),
    "it": Locale("it", ("S.r.l.", "S.p.A."), SLASHES, ".,", "{}", None, "|"),
    "nl": Locale("nl", ("B.V.", "N.V."), "{d}-{m}-{y}", ".,", "{}%", "{sign} {}", ";", "utf-8-sig"),
    "pl": Locale("pl", ("sp. z o.o.", "S.A."), "{y}-{m:02}-{d:02}", " ,", "{}%", "{} {code}", ";"),
    "ru": Locale("ru", ("LLC", "JSC"), "{d} {month} {y} г.", "\xa0,", "{}%", None, ";", "cp1251"),
    "uk": Locale("uk", ("LLC", "PJSC"), DOTS, " ,", "{} %", None, "\t"),
}


def stakes(world, company=None):
    """The ownerships, and those whose owner is left for a placeholder to fill."""
    hidden = [Fact("ownership", "", c, share=0.1) for c in world.hidden if company in (None, c)]
    return world.of("ownership", company) + hidden


def stake(fact, loc, party="owner"):
    owner = fact.subject or loc["unknown"]
    return {party: owner, "share": loc.share(fact.share), "since": loc.day(fact.start)}


def post(fact, loc):
    dates = {"start": loc.day(fact.start), "end": loc.day(fact.end)}
    return {"name": fact.subject, "role": loc[fact.role], **dates}


def lasting(world):
    return world.of("ownership") + world.of("directorship")


# Each writer gives the files of one shape, and the facts that this shape can carry.


def fact_per_row(world, loc):
    owners = [{"company": f.object, **stake(f, loc)} for f in stakes(world)]
    officers = [
        post(f, loc) | {"company": f.object, "city": world.city(f.subject)}
        for f in world.of("directorship")
    ]
    tables = [owners, officers, [loc.payment(f) for f in world.of("payment")]]
    files = {f"export_{c}.csv": loc.records(t) for c, t in zip("abc", tables, strict=True)}
    return files, world.facts


def numbered_columns(world, loc):
    headings = [loc["company"], loc["city"]]
    headings += [f"{loc[term]} {n}" for n in (1, 2) for term in ("shareholder", "share")]
    rows = []
    for company in world.companies:
        cells = [
            cell
            for f in stakes(world, company)
            for cell in (f.subject or loc["unknown"], loc.share(f.share))
        ]
        rows.append([company, world.city(company), *cells, "", ""][: len(headings)])
    facts = [f.without("start") for f in world.of("ownership")]
    return {"export.csv": loc.table(headings, rows)}, facts


def role_columns(world, loc):
    rows = []
    for company in world.companies:
        row = {"company": company, "city": world.city(company)}
        row |= dict.fromkeys(("director", "chair"), loc["unknown"])
        rows.append(row | {f.role: f.subject for f in world.of("directorship", company)})
    facts = [f.without("role", "start", "end") for f in world.of("directorship")]
    return {"export.csv": loc.records(rows)}, facts


def kind_in_a_cell(world, loc):
    rows = [
        {
            "name": f.subject or loc["unknown"],
            "relation": loc[f.role or "shareholder"],
            "company": f.object,
            "share": loc.share(f.share),
            "start": loc.day(f.start),
            "end": loc.day(f.end),
        }
        for f in stakes(world) + world.of("directorship")
    ]
    return {"export.csv": loc.records(rows)}, lasting(world)


def joined_by_keys(world, loc):
    """People and companies are both numbered from 1, as a database numbers them."""

    def listing(names, key, term):
        rows = [[n, name, world.city(name)] for n, name in enumerate(names, 1)]
        return loc.table([key, loc[term], loc["city"]], rows)

    facts = world.of("directorship")
    keys = [f"{loc.tag(term)}_{loc.tag('number')}" for term in ("person", "company")]
    rows = [
        [
            world.people.index(f.subject) + 1,
            world.companies.index(f.object) + 1,
            *list(post(f, loc).values())[1:],
        ]
        for f in facts
    ]
    return {
        f"{loc.tag('person')}.csv": listing(world.people, keys[0], "name"),
        f"{loc.tag('companies')}.csv": listing(world.companies, keys[1], "company"),
        f"{loc.tag('officers')}.csv": loc.table(
            [*keys, loc["role"], loc["start"], loc["end"]], rows
        ),
    }, facts


def nodes_and_edges(world, loc):
    """Gephi's own headings stay English, and those that the user adds do not."""
    key = {name: n for n, name in enumerate(world.people + world.companies)}
    nodes = [[n, name, world.city(name)] for name, n in key.items()]
    edges = [
        [
            *(key[f.subject], key[f.object], "Directed", loc[f.role or "shareholder"]),
            *(loc.share(f.share), loc.day(f.start), loc.day(f.end)),
        ]
        for f in lasting(world)
    ]
    added = [loc[term] for term in ("relation", "share", "start", "end")]
    return {
        "nodes.csv": loc.table(["Id", "Label", loc["city"]], nodes),
        "edges.csv": loc.table(["Source", "Target", "Type", *added], edges),
    }, lasting(world)


def tree(world, loc):
    """Companies with their owners and officers inside, and payments beside them."""
    companies = [
        {
            "company": company,
            "city": world.city(company),
            "owners": [stake(f, loc, "name") for f in stakes(world, company)],
            "officers": [post(f, loc) for f in world.of("directorship", company)],
        }
        for company in world.companies
    ]
    return {"companies": companies, "payments": [loc.payment(f) for f in world.of("payment")]}


def nested_json(world, loc):
    def translated(value):
        if isinstance(value, dict):
            return {loc.tag(term): translated(inner) for term, inner in value.items()}
        return [*map(translated, value)] if isinstance(value, list) else value or None

    text = json.dumps(translated(tree(world, loc)), ensure_ascii=False, indent=1)
    return {"export.json": text.encode()}, world.facts


def nested_xml(world, loc):
    def content(record):
        for term, value in record.items():
            if isinstance(value, list):
                entry = loc.tag("person") if term == "officers" else "item"
                value = "".join(f"\n<{entry}>{''.join(content(v))}</{entry}>" for v in value)
            else:
                value = escape(value)
            yield f"<{loc.tag(term)}>{value}</{loc.tag(term)}>"

    text = f"<export>{''.join(content(tree(world, loc)))}</export>"
    return {"export.xml": text.encode()}, world.facts


PREFIXES = """\
@prefix : <http://example.org/> . @prefix schema: <https://schema.org/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""
RELATING = {
    "ownership": (":Ownership", ":owner", ":asset"),
    "directorship": (":Directorship", ":director", ":organization"),
    "payment": (":Payment", ":payer", ":beneficiary"),
}


def relating_nodes(world, loc):
    """Each fact is a blank node, with FollowTheMoney's words in a namespace of the user's."""
    iri = {name: f":n{n}" for n, name in enumerate(world.people + world.companies)}
    lines = [
        f"{node} a schema:{'Person' if name in world.people else 'Organization'} ; "
        f'rdfs:label "{name}" ; :city "{world.city(name)}" .'
        for name, node in iri.items()
    ]
    for f in world.facts:
        kind, subject, target = RELATING[f.kind]
        details = {
            "schema:roleName": f.role and f'"{loc[f.role]}"@{loc.language}',
            "schema:startDate": f.start and f'"{f.start}"^^xsd:date',
            "schema:endDate": f.end and f'"{f.end}"^^xsd:date',
            ":date": f.date and f'"{f.date}"^^xsd:date',
            ":percentage": f.share and f"{f.share * 100:.1f}",
            ":amount": f.amount and f"{f.amount:.2f}",
            ":currency": f.currency and f'"{f.currency}"',
        }
        said = "".join(f" ; {key} {value}" for key, value in details.items() if value)
        lines.append(f"[] a {kind} ; {subject} {iri[f.subject]} ; {target} {iri[f.object]}{said} .")
    return {"world.ttl": (PREFIXES + "\n".join(lines)).encode()}, world.facts


SHAPES = (
    fact_per_row,
    numbered_columns,
    role_columns,
    kind_in_a_cell,
    joined_by_keys,
    nodes_and_edges,
    nested_json,
    nested_xml,
    relating_nodes,
)
