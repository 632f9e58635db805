"""Three small registers, whose facts can be checked by eye."""

from tests.workspaces import write

FILES = {
    "documents/ownership.csv": """Owner,Owned company,Share,Since
Dmitri Volkonsky,Aurum Trust,100%,2014
Aurum Trust,Nordlys Holding AS,60%,2016-07-15
Nordlys Holding AS,Vantor Trading GmbH,45%,2018-01
Selma Okoro,Kestrel Bakeries Ltd,100%,2011-05-30
""",
    "documents/officers.csv": """Name,Company,Role,Appointed,Resigned,Nationality
Ivo Brandt,Vantor Trading GmbH,Director,2009-03-01,2011-06-30,German
Lena Sorvino,Vantor Trading GmbH,Director,2018-02-01,,Italian
Hannes Rehberg,Kestrel Bakeries Ltd,Director,2012-01-01,,German
""",
    "documents/payments.csv": """Date,Payer,Payee,Amount,Currency,Reference
2019-05-02,Vantor Trading GmbH,Mirador Consulting SL,"50,000.50",EUR,Advice
2019-04-02,Vantor Trading GmbH,Mirador Consulting SL,"200,000.00",EUR,Consulting
2019-09-12,Kestrel Bakeries Ltd,Thornfield Flour Ltd,"4,100.00",EUR,Flour
""",
    "ontologies/apart.ttl": ":castor :knows :pollux .",
}
CHAIN = ["Dmitri Volkonsky", "Mirador Consulting SL"]
COMPATRIOTS = ["Ivo Brandt", "Hannes Rehberg"]
"""They share a nationality, a role and a file, and nothing else."""
PAYMENTS = [
    "Vantor Trading GmbH paid €200,000 to Mirador Consulting SL on 2 April 2019.",
    "Vantor Trading GmbH paid €50,000.50 to Mirador Consulting SL on 2 May 2019.",
]


def write_registers(folder):
    for name, content in FILES.items():
        write(folder, name, content)
    return folder
