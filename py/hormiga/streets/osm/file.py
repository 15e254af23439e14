"""A map file of either format, packed or not, recognised by its contents."""

from __future__ import annotations

import gzip
import os
import re
import zlib
from collections.abc import Iterator
from typing import IO, cast

from hormiga.streets.osm import elements, pbf, xml
from hormiga.streets.osm.elements import Group
from hormiga.text import InputError, Text

MAX_BYTES = 500_000_000
_INFLATION = 100  # times; real maps stay under 30
_INVENTED = re.compile(rb'<osm\s[^>]*\bgenerator="hormiga-invented"')


def limit_size(size: int) -> None:
    if size > MAX_BYTES:
        has, most = -(-size // 10**6), MAX_BYTES // 10**6
        en = f"The street map has {has} MB, and the limit is {most} MB. Download one of your region or town instead."
        es = f"El mapa de calles ocupa {has} MB y el límite es {most} MB. Descargue uno de su región o su ciudad."
        raise InputError(Text(en, es))


def size_of(file: IO[bytes]) -> int:
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    return size


def groups(file: IO[bytes]) -> Iterator[tuple[float, Group]]:
    """Each group of elements, from the start of the file, with the share of the file that has been read."""
    size = size_of(file)
    limit_size(size)
    try:
        stream = _unpacked(file)
        start = stream.read(256)
        stream.seek(0)
        if pbf.recognises(start) and stream is file:
            pbf.require_whole(file, size)
            file.seek(0)
        if not (pbf.recognises(start) or xml.recognises(start)):
            raise elements.not_a_map()
        decode = pbf.groups if pbf.recognises(start) else xml.groups
        for group in decode(stream, pbf.MAX_BLOCK + _INFLATION * size):
            yield file.tell() / size, group
    except EOFError:
        raise elements.cut_short() from None
    except (OSError, zlib.error):
        raise elements.damaged("it cannot be unpacked", "no se puede descomprimir") from None


def is_invented(file: IO[bytes]) -> bool:
    """Whether a file that `groups` has read says that none of it comes from OpenStreetMap."""
    file.seek(0)
    return bool(_INVENTED.search(_unpacked(file).read(256)))


def _unpacked(file: IO[bytes]) -> IO[bytes]:
    magic = file.read(3)
    file.seek(0)
    if magic == b"BZh":
        import bz2

        return bz2.BZ2File(file)
    return cast(IO[bytes], gzip.GzipFile(fileobj=file, mode="rb")) if magic[:2] == b"\x1f\x8b" else file
