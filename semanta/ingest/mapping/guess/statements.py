"""Bank statements: an account's holder, another party, and something that says who paid whom."""

from semanta.ingest.mapping.guess.formats import Fields
from semanta.ingest.mapping.guess.one_column import BY_HEADING, meaning
from semanta.ingest.mapping.numbers import in_heading, read_amount
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import NAMING, PARTIES, FactMapping, Meaning
from semanta.ingest.mapping.vocabulary import means


def _playing(role: str, fields: Fields) -> Column | None:
    return next(
        (
            column
            for column, field in fields.items()
            if field.meaning in (*PARTIES, *NAMING) and role in column.heading.named("roles")
        ),
        None,
    )


def _is_negative(text: str) -> bool:
    return any(found[0] < 0 for sign in (".", ",") if (found := read_amount(text, sign)))


def _is_direction(text: str) -> bool:
    return means(text, "other.incoming") or means(text, "other.outgoing")


def _as_amount(name: Meaning, column: Column, why: str) -> Fields:
    currency, scale = in_heading(column.text)
    return {column: meaning(name, why, currency=currency, scale=scale)}


def mark_statement(fields: Fields) -> None:
    """Gives a meaning to the columns that say which way the money went."""
    holder, other = _playing("holder", fields), _playing("counterparty", fields)
    if not holder or not other:
        return
    fields[holder] = meaning("party", "It holds the account.", type=fields[holder].type)
    paid, received = (
        [c for c in fields if c.heading.has(each)] for each in ("paid_out", "paid_in")
    )
    amounts = [column for column, field in fields.items() if field.meaning == "amount"]
    turning = [
        c for c in fields if c.heading.has("direction", "type") and c.part(_is_direction) > 0.9
    ]
    if turning:
        fields[turning[0]] = meaning("direction", "It says whether money went out or came in.")
    elif paid or received:
        for name, columns in (("amount", paid), ("amount received", received)):
            for column in columns[:1]:
                fields |= _as_amount(name, column, BY_HEADING)  # type: ignore[arg-type]
    elif amounts and any(map(_is_negative, amounts[0].samples)):
        why = "What is negative is taken to have left the account."
        fields |= _as_amount("signed amount", amounts[0], why)


def statement_facts(fields: Fields) -> list[FactMapping]:
    """Without a sign of the direction, a line shows only that the two had dealings."""
    holder, other = _playing("holder", fields), _playing("counterparty", fields)
    is_directed = any(
        field.meaning in ("direction", "amount received", "signed amount")
        or (field.meaning == "amount" and column.heading.has("paid_out"))
        for column, field in fields.items()
    )
    if not holder or not other:
        return []
    fact = FactMapping(subject=holder.label, object=other.label)
    if is_directed:
        return [fact.model_copy(update={"kind": "payment", "why": "It is a bank statement."})]
    why = "It is a bank statement, but nothing shows who paid."
    said = {"word": "is in a transaction with", "directed": False, "why": why}
    return [fact.model_copy(update=said)]
