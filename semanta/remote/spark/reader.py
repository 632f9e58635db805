"""N-Triples, N-Quads and Parquet as a DataFrame of terms. No Python runs on an executor."""

import re
from functools import reduce

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as f

from semanta.base.errors import InvalidQuery

_RESOURCE = r"<[^<>]*+>|_:[^\s<\x22]*[^\s<\x22.]"
_LITERAL = r"\x22(?:[^\x22\\]++|\\.)*+\x22(?:@[A-Za-z0-9-]++|\^\^<[^<>]*+>)?"
_LINE = (
    rf"(?s)^[\s\uFEFF]*+({_RESOURCE})\s*+(<[^<>]*+>)\s*+({_RESOURCE}|{_LITERAL})\s*+({_RESOURCE})?"
    r"\s*+\.\s*+(?:#.*)?$"
)
_BARE_IRI = r"^(?i:[a-z][a-z0-9+.-]*://|urn:|mailto:)[^\s<>\x22]*$"
_CUT = "\x1f"
_OTHER_SYNTAX = re.compile(r"\.(ttl|trig|n3|rdf|owl|xml|jsonld|json|csv)(\.(gz|bz2|xz))?$", re.I)
_HEADINGS = (("s", "subject"), ("p", "predicate"), ("o", "object"), ("g", "graph"))


def read_statements(spark: SparkSession, paths: list[str]) -> DataFrame:
    """`(s, p, o, g)`. For a line that is no statement, `s` is null and `o` is its start."""
    for path in filter(_OTHER_SYNTAX.search, paths):
        raise InvalidQuery(f"Spark reads N-Triples, N-Quads and Parquet. Convert {path} to one.")
    lines = reduce(DataFrame.union, (_lines(spark, path) for path in paths))
    if lines.rdd.getNumPartitions() < (cores := spark.sparkContext.defaultParallelism):
        lines = lines.repartition(cores)  # a gzip file is read by one task
    lines = lines.where(~f.col("line").rlike(r"^[\s\uFEFF]*(#.*)?$"))
    # One match for all four terms. The generator keeps Spark from matching again for each.
    cut = f.split(f.regexp_replace("line", _LINE, _CUT.join(["", "$1", "$2", "$4", "$3"])), _CUT, 5)
    parts = lines.select("line", "file", f.explode(f.array(cut)).alias("terms"))
    is_valid = (f.size("terms") == 5) & (f.get("terms", 0) == "") & ~f.col("line").startswith(_CUT)
    s, p, g, o = (_plain(f.get("terms", at)) for at in range(1, 5))
    return parts.select(
        f.when(is_valid, s).alias("s"),
        p.alias("p"),
        f.when(is_valid, o).otherwise(f.substring("line", 1, 200)).alias("o"),
        g.alias("g"),
    )


def _lines(spark: SparkSession, path: str) -> DataFrame:
    text = spark.read.text(path)
    if not any(
        ".parquet" in name.lower() or name.endswith(".pq") for name in text.inputFiles()[:1]
    ):
        return text.select(f.col("value").alias("line"), f.input_file_name().alias("file"))
    table = spark.read.parquet(path)
    names = {name.lower(): name for name in table.columns}
    found = [next((names[name] for name in either if name in names), None) for either in _HEADINGS]
    if not all(found[:3]):
        raise InvalidQuery(
            f"{path} needs the columns subject, predicate and object, or s, p and o. "
            f"It has {', '.join(table.columns)}."
        )
    terms = [_term(table[name].cast("string"), at == 2) for at, name in enumerate(found) if name]
    return table.select(
        f.concat_ws(" ", *terms, f.lit(".")).alias("line"), f.lit(path).alias("file")
    )


def _term(cell: Column, is_object: bool) -> Column:
    """A cell is a term as in N-Triples, a bare IRI or, as an object, any other text."""
    is_written = cell.rlike(f"(?s)^(?:{_RESOURCE}|{_LITERAL})$")
    quoted = f.regexp_replace(f.to_json(f.array(cell)), r"^\[|\]$", "")
    is_iri = cell.rlike(_BARE_IRI) if is_object else cell != ""
    bracketed = f.concat(f.lit("<"), cell, f.lit(">"))
    otherwise = f.when(cell.isNotNull(), quoted) if is_object else f.lit(None)
    return f.when(is_written, cell).when(is_iri, bracketed).otherwise(otherwise)


def _plain(term: Column) -> Column:
    """One spelling for an IRI, whether or not it has escapes. A blank node gets its file's name."""
    as_json = f.concat(f.lit('["'), term, f.lit('"]'))
    is_escaped = term.startswith("<") & term.contains("\\u")
    return (
        f.when(is_escaped, f.coalesce(f.get_json_object(as_json, "$[0]"), term))
        .when(term.startswith("_:"), f.concat(term, f.lit("f"), f.hex(f.xxhash64("file"))))
        .otherwise(term)
    )
