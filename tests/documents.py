"""Random documents that use every rule of the reader, and a plain form in which to compare."""

import dataclasses
import random
import re

import numpy as np

TAGS = re.split(
    " ",
    "person company item row value name first last middle name1 name2 name3 title nickname "
    "suffix alias id personId ownerDetails owner details born dob amount field note address "
    "ref member footnoteId p:person q:name p:id list",
)
ATTRIBUTES = re.split(
    " ",
    "id name key value ref refs owner code taxId type about href xml:id xml:lang p:id first "
    "last x:href x:label x:from x:to tag pals",
)
TEXTS = re.split(
    "[|]",
    "p1|p2|p3|p1 p2|#p1, p3|1|2|3|NO|red|Ada|Brook|Ada M. Brook|Jr.|n/a|Na|Søren Ek|Quay Oil "
    "Ltd|1961-03-04|40 km|AB-1234567|de|phone|a/b|1.xml#p1|see Ada Brook in file AB.115 "
    "today|urn:x:1|a@b.org|Is it?| |\n|R&amp;D|&#10;x",
)
ASIDES = ("<!-- <a> &x; -->", "<![CDATA[<b>\n]]>", "<?pi <c>?>", "&eacute;", "&who;", "&pair;")
DOCTYPE = """<!DOCTYPE r [
<!ENTITY who "Ada Brook"><!ENTITY pair "<first>Al</first><last>Ek</last>">
<!ENTITY far SYSTEM "../../far.ent"><!-- <d> -->
<!ATTLIST person tag ID #IMPLIED pals IDREFS #IMPLIED>
]>"""
NAMESPACES = 'xmlns:p="urn:p" xmlns:q="urn:q" xmlns:x="http://www.w3.org/1999/xlink"'


def random_document(seed):
    rng = random.Random(seed)
    tags, attributes = rng.sample(TAGS, rng.randint(2, 9)), rng.sample(ATTRIBUTES, 6)
    has_dtd = rng.random() < 0.4
    asides = (*ASIDES, "&far;") if has_dtd else ASIDES[:4]

    def element(depth):
        tag = rng.choice(tags)
        start = tag + rng.choice([""] * 20 + [' xmlns="urn:d"', ' xmlns:p="urn:other"'])
        for name in rng.sample(attributes, rng.choice((0, 0, 0, 1, 1, 2, 4))):
            start += rng.choice("    \n") + f'{name}="{rng.choice(TEXTS)}"'
        if depth > 3 or rng.random() < 0.2 * depth + 0.2:
            return f"<{start}>{rng.choice(TEXTS)}</{tag}>" if rng.random() < 0.8 else f"<{start}/>"
        return f"<{start}>{content(depth + 1)}</{tag}>"

    def content(depth):
        def between():
            return rng.choice((*asides, *TEXTS[:3]) if rng.random() < 0.06 else ("", "\n", "\n "))

        return between() + "".join(element(depth) + between() for _ in range(rng.randint(1, 5)))

    return f'<?xml version="1.0"?>\n{DOCTYPE * has_dtd}<r {NAMESPACES}>{content(0)}</r>\n'


def plain(tree):
    """Arrays and dataclasses as what `==` can compare."""
    if isinstance(tree, np.ndarray):
        return tree.dtype.str, tree.shape, tree.tobytes()
    if dataclasses.is_dataclass(tree):
        return {each.name: plain(getattr(tree, each.name)) for each in dataclasses.fields(tree)}
    return tree
