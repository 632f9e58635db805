"""A workspace that is exported as RDF and read again says the same of the world."""

import semanta
from tests.workspaces import write

FILES = {
    "documents/owners.csv": "Owner,Company,Share,Since\nAda Quill,Arden Glass Ltd,25-50%,2014\n",
    "documents/edges.csv": "Source,Target,Type\nAda Quill,Bo Renner,mentors\n",
    "documents/paid.csv": "Payer,Payee,Amount,Date\nBo Renner,Cy Dunn,€500,2020-02-01\n",
}


def test_the_sentences_are_the_same(workspace, tmp_path):
    first = workspace(**FILES)
    write(tmp_path / "again", "ontologies/all.nq", b"")
    first.export(tmp_path / "again/ontologies/all.nq")
    said = [
        ws.link("Arden Glass Ltd", "Cy Dunn").links[0].explanation
        for ws in (first, semanta.open(tmp_path / "again"))
    ]
    assert said == 2 * [
        "Ada Quill has owned 25% to 50% of Arden Glass Ltd since 2014. "
        "Ada Quill mentors Bo Renner. Bo Renner paid €500 to Cy Dunn on 1 February 2020."
    ]
