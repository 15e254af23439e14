"""Run inside Pyodide as `precompile.py TARGET ARCHIVE...`: copies each archive, with bytecode in place of source."""

import importlib.util
import marshal
import re
import sys
import zipfile
from contextlib import suppress
from pathlib import Path

UNUSED = re.compile(
    r"""\.(pyi|pxd|h|a)$  # for compilers and type checkers
    | ^numpy/(f2py|_pyinstaller|.*/(_examples|include|tests))/ | ^numpy/.*(_tests|_simd|lapack_lite)\.cp
    | ^(xmlrpc|wsgiref)/ | ^(mailbox|imaplib|poplib|smtplib|ftplib)\.py$  # a worker has no sockets
    """,
    re.VERBOSE,
)
ONLY_DOCSTRINGS = ("numpy/_core/_add_newdocs.py", "numpy/_core/_add_newdocs_scalars.py")  # run at every start
UNCHECKED_HASH = (1).to_bytes(4, "little")  # the flag of a .pyc that is valid without its source (PEP 552)


def bytecode(source: bytes, name: str) -> bytes:
    """Other people's code loses its docstrings and assertions, which shortens the download."""
    code = compile(source, name, "exec", dont_inherit=True, optimize=0 if name.startswith("hormiga/") else 2)
    return importlib.util.MAGIC_NUMBER + UNCHECKED_HASH + importlib.util.source_hash(source) + marshal.dumps(code)


def precompile(archive: Path, target: Path) -> None:
    with zipfile.ZipFile(archive) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            if name.endswith("/") or (UNUSED.search(name) and ".dist-info/" not in name):
                continue
            data = b"" if name in ONLY_DOCSTRINGS else old.read(name)
            if name.endswith(".py"):
                with suppress(SyntaxError):  # the source stays, and importing it says what is wrong
                    name, data = name + "c", bytecode(data, name)
            new.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED, 9)  # undated, so builds are repeatable


if __name__ == "__main__":
    for path in map(Path, sys.argv[2:]):
        precompile(path, Path(sys.argv[1]) / path.name)
