"""XML, which is a tree already. `xml/` has the parser, which the other formats also build on."""

from semanta.ingest.readers.reader import Reader

XML = Reader("xml", (".xml",), lambda file: file.xml.parse(file.text(), file.name), is_sniffed=True)
