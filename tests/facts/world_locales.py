"""How ten languages head their columns, and write their names, dates and numbers."""

from dataclasses import dataclass

TERMS = (
    "owner,company,share,start,end,person,role,payer,payee,amount,currency,date,name,country,"
    "status,director,source,target,relation,owners,officers,payments"
)


@dataclass(frozen=True)
class Locale:
    headings: str
    """The words for TERMS, in their order."""
    roles: tuple[str, str]
    relations: tuple[str, str, str]
    """What an edge's cell says for a stake, a post and a payment."""
    country: str
    status: str
    company: str
    currency: str
    date: str
    encoding: str
    separator: str = ";"
    decimal: str = ","
    thousands: str = "."
    cyrillic: bool = False

    @property
    def words(self):
        return dict(zip(TERMS.split(","), self.headings.split(","), strict=True))

    def number(self, value, grouped=False):
        text = f"{value:,}" if grouped else str(value)
        return text.translate(str.maketrans({",": self.thousands, ".": self.decimal}))


# fmt: off
LOCALES = {
    "en": Locale(
        "Shareholder,Company,Percent held,Start date,End date,Person,Position,Payer,Payee,Amount,"
        "Currency,Date,Name,Country,Status,Director,Source,Target,Relationship,Shareholders,"
        "Officers,Payments",
        ("Director", "Chairman"), ("shareholder of", "director of", "paid"),
        "Canada", "Active", "{} Ltd", "USD", "%m/%d/%Y", "utf-8-sig", ",", ".", ","),
    "de": Locale(
        "Gesellschafter,Firma,Anteil,Beginn,Ende,Person,Funktion,Auftraggeber,Empfänger,Betrag,"
        "Währung,Datum,Name,Land,Status,Geschäftsführer,Quelle,Ziel,Beziehung,Anteilseigner,"
        "Organe,Zahlungen",
        ("Geschäftsführer", "Vorstand"), ("Gesellschafter von", "Geschäftsführer von", "Zahlung"),
        "Österreich", "aktiv", "{} GmbH", "CHF", "%d.%m.%Y", "cp1252"),
    "fr": Locale(
        "Actionnaire,Société,Pourcentage,Date de début,Date de fin,Personne,Fonction,Payeur,"
        "Bénéficiaire,Montant,Devise,Date,Nom,Pays,Statut,Gérant,Source,Cible,Relation,"
        "Actionnaires,Dirigeants,Paiements",
        ("Gérant", "Président"), ("actionnaire de", "gérant de", "paiement"),
        "Belgique", "En activité", "{} SARL", "CHF", "%d/%m/%Y", "cp1252", thousands="\xa0"),
    "es": Locale(
        "Accionista,Sociedad,Participación,Fecha de inicio,Fecha de fin,Persona,Cargo,Ordenante,"
        "Beneficiario,Importe,Moneda,Fecha,Nombre,País,Estado,Administrador,Origen,Destino,"
        "Relación,Accionistas,Administradores,Pagos",
        ("Administrador", "Consejero"), ("accionista de", "administrador de", "pago"),
        "España", "Activa", "{} SL", "MXN", "%d/%m/%Y", "latin-1"),
    "pt": Locale(
        "Acionista,Empresa,Participação,Data de início,Data de fim,Pessoa,Cargo,Pagador,"
        "Favorecido,Valor,Moeda,Data,Nome,País,Situação,Diretor,Origem,Destino,Relação,"
        "Acionistas,Diretores,Pagamentos",
        ("Diretor", "Administrador"), ("acionista de", "diretor de", "pagamento"),
        "Brasil", "Ativa", "{} Ltda", "BRL", "%d/%m/%Y", "cp1252"),
    "it": Locale(
        "Socio,Società,Quota,Data inizio,Data fine,Persona,Carica,Ordinante,Beneficiario,Importo,"
        "Valuta,Data,Nome,Paese,Stato,Amministratore,Origine,Destinazione,Relazione,Soci,"
        "Amministratori,Pagamenti",
        ("Amministratore", "Consigliere"), ("socio di", "amministratore di", "pagamento"),
        "Italia", "Attiva", "{} Srl", "CHF", "%d/%m/%Y", "utf-8"),
    "nl": Locale(
        "Aandeelhouder,Vennootschap,Belang,Begindatum,Einddatum,Persoon,Functie,Betaler,"
        "Begunstigde,Bedrag,Valuta,Datum,Naam,Land,Status,Bestuurder,Bron,Doel,Relatie,"
        "Aandeelhouders,Bestuurders,Betalingen",
        ("Bestuurder", "Directeur"), ("aandeelhouder van", "bestuurder van", "betaling"),
        "België", "Actief", "{} BV", "GBP", "%d-%m-%Y", "utf-16", "\t"),
    "pl": Locale(
        "Udziałowiec,Spółka,Udział,Data rozpoczęcia,Data zakończenia,Osoba,Funkcja,Płatnik,"
        "Odbiorca,Kwota,Waluta,Data,Nazwa,Kraj,Status,Członek zarządu,Źródło,Cel,Relacja,"
        "Udziałowcy,Zarząd,Płatności",
        ("Członek zarządu", "Prezes zarządu"), ("udziałowiec", "członek zarządu", "płatność"),
        "Polska", "Aktywna", "{} sp. z o.o.", "PLN", "%d.%m.%Y", "cp1250", thousands=" "),
    "ru": Locale(
        "Акционер,Компания,Доля,Дата начала,Дата окончания,ФИО,Должность,Плательщик,Получатель,"
        "Сумма,Валюта,Дата,Наименование,Страна,Статус,Директор,Источник,Цель,Тип связи,Акционеры,"
        "Руководители,Платежи",
        ("Директор", "Генеральный директор"), ("акционер", "директор", "платеж"),
        "Россия", "Действующая", "ООО {}", "RUB", "%d.%m.%Y", "cp1251", ";", ",", " ", True),
    "uk": Locale(
        "Акціонер,Компанія,Частка,Дата початку,Дата закінчення,ПІБ,Посада,Платник,Отримувач,Сума,"
        "Валюта,Дата,Назва,Країна,Стан,Директор,Джерело,Ціль,Тип зв'язку,Акціонери,Керівники,"
        "Платежі",
        ("Директор", "Голова правління"), ("акціонер", "директор", "платіж"),
        "Україна", "Зареєстровано", "ТОВ {}", "UAH", "%d.%m.%Y", "cp1251", ";", ",", " ", True),
}
# fmt: on
