"""The words that are not part of a name proper, and those that say what sort of thing bears it."""

from semanta.base.text.normalize import word_set

TITLES = word_set(
    "mr mrs ms miss mx dr prof professor rep sen senator representative congressman congresswoman "
    "hon honorable honourable rt sir dame rev reverend fr rabbi herr frau mme mlle monsieur madame "
    "sra dott ing dipl amb gov capt col lt sgt maj gen adm cllr"
)
# These also begin the names of ships, firms and streets, so they do not prove a person.
RANKS = word_set(
    "general colonel major captain lieutenant sergeant admiral brigadier commander judge justice "
    "president minister governor mayor ambassador lord lady doctor father sheikh shaykh mullah "
    "imam haji maulavi"
)
SEX_OF_TITLE = dict.fromkeys(word_set("mr sir lord herr monsieur"), "male") | dict.fromkeys(
    word_set("mrs ms miss dame lady frau mme mlle madame sra"), "female"
)
HONOURS = word_set("jd phd md esq mp mep cpa cfa qc kc obe mbe cbe mba dds llm bsc msc dphil ret")
GENERATIONS = {
    **dict.fromkeys(("jr", "jnr", "junior"), "jr"),
    **dict.fromkeys(("sr", "snr", "senior"), "sr"),
    "ii": "ii",
    "2nd": "ii",
    "iii": "iii",
    "3rd": "iii",
    "iv": "iv",
    "4th": "iv",
}

LEGAL_FORMS = {
    spelling: spellings.split()[0]
    for spellings in (
        "co company cie",
        "inc incorporated",
        "corp corporation",
        "ltd limited",
        "llc limitedliabilitycompany",
        "llp limitedliabilitypartnership",
        "lp limitedpartnership",
        "plc publiclimitedcompany",
        "pty proprietary",
        "pvt pte",
        "gmbh gesmbh mbh",
        "ag aktiengesellschaft",
        "jsc jointstockcompany",
        "pjsc publicjointstockcompany",
        "ojsc openjointstockcompany",
        "cjsc closedjointstockcompany",
        *word_set(
            "pllc lllp kg kgaa ohg ug ev se sa sas sarl srl spa sl ltda bv nv bvba ab as asa aps "
            "oy oyj kft zrt sro spzoo doo ooo oao zao pao kk sdn bhd fze fzco fzc"
        ),
    )
    for spelling in spellings.split()
}
LEADING_FORMS = word_set("ooo oao zao pao jsc ojsc cjsc pjsc llc")
# Written like a word, these are more likely a surname or a place: "Maria Sá", "Leamington Spa".
FORMS_ONLY_IN_CAPITALS = word_set("sa sas se as asa ab ag ev ug kg sl spa doo pao kk")

LINKING_WORDS = word_set("the of and for")
FUNCTION_WORDS = LINKING_WORDS | word_set("in on at to by with from or not is are was")
ABBREVIATIONS = {
    short: spellings.split()[0]
    for spellings in (
        "university univ",
        "department dept",
        "international intl",
        "national natl",
        "association assn assoc",
        "brothers bros",
        "institute inst",
        "manufacturing mfg",
        "services svcs",
        "management mgmt",
        "government govt",
        "centre center ctr",
        "organisation organization",
        "saint st",
    )
    for short in spellings.split()
}

# What a tag, a column or a class is called when it holds people, organisations, or either.
PEOPLE = word_set(
    "person individual human author coauthor editor director officer employee lobbyist legislator "
    "politician senator representative candidate judge witness spouse wife husband father mother "
    "sibling researcher scientist student professor teacher doctor physician patient passenger "
    "traveller traveler inventor actor speaker chair chairman president secretary ceo minister "
    "lawyer attorney signatory signature manager supervisor advisor adviser insider suspect "
    "citizen player artist composer journalist founder"
)
ORGANISATIONS = word_set(
    "organisation organization org company corporation firm business employer bank university "
    "institution institute school college agency ministry publisher issuer manufacturer insurer "
    "subsidiary affiliation charity"
)
EITHER = word_set(
    "owner donor contributor recipient beneficiary payer payee sender buyer seller vendor supplier "
    "contractor client customer tenant landlord lender borrower shareholder investor sponsor "
    "cosponsor plaintiff defendant applicant assignee registrant filer partner member agent "
    "counterparty trustee creator guest participant attendee holder intermediary consignee shipper "
    "auditor guarantor liquidator custodian broker accountant"
)
# A name with one of these is not a person's, unless its tag or class says that it is.
NOT_PERSONAL = (
    ORGANISATIONS
    | FUNCTION_WORDS
    | frozenset(ABBREVIATIONS.values()) - {"saint"}
    | word_set(
        "party group holding holdings fund trust capital partners associates committee council "
        "commission foundation society union club office bureau authority court industries systems "
        "technologies consulting trading shipping logistics energy oil gas petroleum airlines "
        "airport hotel hospital street road avenue river lake sea island islands city county "
        "republic state states act"
    )
)
