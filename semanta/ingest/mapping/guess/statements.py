"""Bank statements: an account's holder, another party, and something that says who paid whom."""

from semanta.ingest.mapping.guess.formats import Fields, having
from semanta.ingest.mapping.guess.one_column import BY_HEADING, as_amount, meaning
from semanta.ingest.mapping.numbers import read_amount
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import NAMING, PARTIES, FactMapping
from semanta.ingest.mapping.vocabulary import means


def _playing(role: str, fields: Fields) -> Column | None:
    named = having(fields, *PARTIES, *NAMING)
    return next((each for each in named if role in each.heading.named("roles")), None)


def _is_negative(text: str) -> bool:
    return any(found[0] < 0 for sign in (".", ",") if (found := read_amount(text, sign)))


def _is_direction(text: str) -> bool:
    return means(text, "other.incoming") or means(text, "other.outgoing")


def mark_statement(fields: Fields) -> None:
    """Gives a meaning to the columns that say which way the money went."""
    holder, other = _playing("holder", fields), _playing("counterparty", fields)
    if not holder or not other:
        return
    fields[holder] = meaning("party", "It holds the account.", type=fields[holder].type)
    paid, received = (
        [c for c in fields if c.heading.has(each)] for each in ("paid_out", "paid_in")
    )
    amounts = having(fields, "amount")
    turning = [
        c for c in fields if c.heading.has("direction", "type") and c.part(_is_direction) > 0.9
    ]
    if turning:
        fields[turning[0]] = meaning("direction", "It says whether money went out or came in.")
    elif paid or received:
        if paid:
            fields[paid[0]] = as_amount("amount", paid[0], BY_HEADING)
        if received:
            fields[received[0]] = as_amount("amount received", received[0], BY_HEADING)
    elif amounts and any(map(_is_negative, amounts[0].samples)):
        why = "What is negative is taken to have left the account."
        fields[amounts[0]] = as_amount("signed amount", amounts[0], why)


def statement_facts(fields: Fields) -> list[FactMapping]:
    """Without a sign of the direction, a line shows only that the two had dealings."""
    holder, other = _playing("holder", fields), _playing("counterparty", fields)
    if not holder or not other:
        return []
    is_directed = any(
        field.meaning in ("direction", "amount received", "signed amount")
        or (field.meaning == "amount" and column.heading.has("paid_out"))
        for column, field in fields.items()
    )
    fact = FactMapping(subject=holder.label, object=other.label)
    if is_directed:
        return [fact.model_copy(update={"kind": "payment", "why": "It is a bank statement."})]
    why = "It is a bank statement, but nothing shows who paid."
    said = {"word": "is in a transaction with", "directed": False, "why": why}
    return [fact.model_copy(update=said)]
