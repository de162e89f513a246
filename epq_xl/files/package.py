"""The zip packages that .xlsx, .xlsb and .ods files are."""

import posixpath
import zipfile
from collections.abc import Callable, Iterable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser

from epq_xl.files.limits import ENCRYPTED, MOST_UNPACKED, FileError, Progress

_CHUNK = 1 << 17
# Parts other than sheets and their strings are read whole, and are never large in a real workbook.
_MOST_WHOLE = 100_000_000


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {info.filename.lower().replace("\\", "/"): info for info in archive.infolist()}
        if any(info.flag_bits & 1 for info in self._parts.values()):
            raise FileError(ENCRYPTED)
        _check_unpacked(sum(info.file_size for info in self._parts.values()), MOST_UNPACKED)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def chunks(self, name: str, progress: Progress | None = None) -> Iterator[bytes]:
        info = self._parts[name.lower()]
        with self._archive.open(info) as part:
            while chunk := part.read(_CHUNK):
                if progress:
                    progress(part.tell() / info.file_size)
                yield chunk

    def whole(self, name: str) -> Element:
        _check_unpacked(self._parts[name.lower()].file_size, _MOST_WHOLE)
        *_, root = _growing(self.chunks(name))
        return root

    def related(self, name: str = "") -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that a part, or the package itself, refers to, by its id."""
        folder, base = posixpath.split(name)
        return {
            link.attrib["Id"]: (
                posixpath.basename(link.attrib["Type"]),
                posixpath.normpath(posixpath.join("/", folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self.whole(posixpath.join(folder, "_rels", f"{base}.rels"))
        }


def children(chunks: Iterable[bytes], parent: Callable[[Element], Element | None]) -> Iterator[Element]:
    """Each child of one element as soon as it is complete, keeping few in memory."""
    found = None
    for root in _growing(chunks):
        found = parent(root) if found is None else found
        if found is not None:
            yield from found[:-1]
            del found[:-1]
    if found is not None:
        yield from found


def _growing(chunks: Iterable[bytes]) -> Iterator[Element]:
    """The root after each chunk. This is several times quicker than an event for every element."""
    builder = TreeBuilder()
    holder = builder.start("holder", {})
    parser = XMLParser(target=builder)
    for chunk in without_doctype(chunks):
        parser.feed(chunk)
        yield from holder
    parser.close()
    yield from holder


def without_doctype(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """No spreadsheet writes one, and its entities could unpack to any size."""
    for chunk in chunks:
        if b"<!ENTITY" in chunk:
            raise ValueError("an XML entity")
        yield chunk


def _check_unpacked(size: int, most: int) -> None:
    if size > most:
        raise FileError(f"unpacks to {size / 1e6:,.0f} MB, past the limit of {most / 1e6:,.0f} MB; split the table")
