"""Ways to damage a file: its words, the values of its JSON, the parts of its archive, or its bytes."""

import io
import json
import re
import zipfile

WORDS = [
    *("", " ", "0", "1", "-1", "2.5", "1,5", "1,234", "1.234", "1e15", "1e308", "1e999", "1e-320", "nan", "inf"),
    *("9" * 10, "9" * 20, "9" * 5000, "٣", "²", "½", "ñ", "İ", "x", "-", "#", "# x", '"', "'", "=1+1", "&#0;", "\0"),
    *("\n", "\t", "\ufeff", ";", ",", "|", ":", "(", ")", "[", "{", "<", "null", "true", "[]", "{}", "[[1]]", '"1"'),
    *("99:99", "24:00", "22:00-6:00", "1/2/2024 8:00", "31/2/2024 8:00", "(m)", "(h)", "12 kg", "and", "or", "of"),
    *("Total", "depot", "name", "lat", "from", "to", "route", "capacity", "pickup", "drop", "done", "none", "EOF"),
]
VALUES = [
    None,
    True,
    0,
    1,
    -1,
    2.5,
    2**31,
    2**63,
    1e308,
    1e-320,
    "",
    "x",
    "1",
    "²",
    [],
    {},
    [[]],
    [None],
    [1],
    {"x": 1},
]
LONG = 2000  # repeats of a word, which show a pattern or a loop that is not linear


def words(data, rng):
    """One to three words or lines replaced, swapped, dropped or repeated; or the file cut short."""
    for _ in range(rng.choice((1, 1, 2, 3))):
        by_line = rng.random() < 0.2
        parts = data.splitlines(keepends=True) if by_line else re.split(rb"([\w.:\x80-\xff-]+)", data)
        if len(parts) < 2:
            break
        at, other = (rng.randrange(not by_line, len(parts), 2 - by_line) for _ in range(2))
        if rng.random() < 0.1:
            at -= 1  # what stands between two words
        kind = rng.random()
        if kind < 0.5 and not by_line:
            parts[at] = rng.choice(WORDS).encode()
        elif kind < 0.75:
            parts[at] = parts[other]
        elif kind < 0.82:
            parts[at], parts[other] = parts[other], parts[at]
        elif kind < 0.9:
            parts[at : rng.choice((at + 1, other))] = []
        elif kind < 0.94 or by_line:
            parts[at:at] = parts[at:other]
        else:
            repeated = rng.choice((parts[at], b"".join(parts[at : at + 2]), rng.choice(WORDS).encode(), b" "))
            parts[at] += repeated[:12] * LONG + rng.choice((b"", b"x", b"\xff"))
        data = b"".join(parts)
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.03 else data


def values(data, rng):
    """JSON with a value dropped, or replaced by one of another type or from elsewhere in it."""

    def slots(node):
        for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
            yield node, key
            yield from slots(node[key])

    if rng.random() < 0.2:
        return words(data, rng)
    root = [json.loads(data)]
    for _ in range(rng.choice((1, 1, 2))):
        found = list(slots(root))
        (node, key), (source, other) = rng.choices(found, k=2)
        if node is not root and rng.random() < 0.15:
            del node[key]
        else:
            node[key] = json.loads(json.dumps(rng.choice(VALUES) if rng.random() < 0.7 else source[other]))
    return json.dumps(root[0]).encode()


def octets(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(1, 2) if data else 0):
        at = rng.randrange(len(data))
        data[at] = rng.choice((0, 1, 127, 128, 255, data[at] ^ 1 << rng.randrange(8), rng.choice(data)))
    return bytes(data[: rng.randrange(len(data) + 1)] if rng.random() < 0.05 else data)


def parts(data, rng):
    """A sound archive, of which one part is not."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(output := io.BytesIO(), "w") as new:
        names = [name for name in old.namelist() if not re.search("theme|docProps|styles|META|mimetype", name)]
        chosen = rng.choices(names, [1 + 5 * bool(re.search("sheet.\\.xml|content|json", name)) for name in names])[0]
        for name in old.namelist():
            damage = values if name.endswith(".json") else words if "." in name else octets
            new.writestr(name, damage(old.read(name), rng) if name == chosen else old.read(name))
    return output.getvalue()


def mutated(data, rng):
    if data.startswith(b"PK"):
        return (parts if rng.random() < 0.85 else octets)(data, rng)
    if b"\0" in data:
        return octets(data, rng)
    return (values if data.lstrip()[:1] in b"{[" else words)(data, rng)
