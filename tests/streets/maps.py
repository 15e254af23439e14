"""Small invented maps, drawn in text. A letter is a node, and each character is 100 m."""

import io
from xml.sax.saxutils import quoteattr

import numpy as np
from benchmarks.street_maps import Writer

from hormiga.streets.geometry import DEGREE
from hormiga.streets.mapfile import MapFile
from hormiga.streets.steps import finish

STEP = 100 / DEGREE
KINDS = ("node", "way", "relation")


def tags_of(text):
    return dict(pair.split("=", 1) for pair in text.split(",") if pair)


class Sketch:
    """Ways are named by their nodes, as in `ab="oneway=yes"`, and are residential roads unless they say otherwise."""

    def __init__(self, drawing, relations=(), **tagged):
        rows = drawing.strip("\n").split("\n")
        self.at = {c: (x * STEP, -y * STEP) for y, row in enumerate(rows) for x, c in enumerate(row) if c.isalnum()}
        self.ids = {name: (1 << 33) + number for number, name in enumerate(dict.fromkeys([*self.at, *tagged]))}
        self.nodes = {self.ids[name]: tags_of(text) for name, text in tagged.items() if len(name) == 1}
        self.ways = [
            (self.ids[name], [self.ids.get(c, ord(c)) for c in name], self._way_tags(text))
            for name, text in tagged.items()
            if len(name) > 1
        ]
        self.relations = [
            (number, [(int(len(name) > 1), self.ids.get(name, 1), role) for role, name in members], tags_of(text))
            for number, (text, *members) in enumerate(relations, 1)
        ]

    @staticmethod
    def _way_tags(text):
        return tags_of(text[1:]) if text.startswith("!") else {"highway": "residential", **tags_of(text)}

    def pbf(self, order="nwr", is_packed=True):
        file = io.BytesIO()
        writer = Writer(file, is_packed)
        for kind in order:
            if kind == "n":
                ids = np.array([self.ids[name] for name in self.at], np.int64)
                writer.nodes(ids, self.points(self.at), self.nodes)
            else:
                writer.ways(self.ways) if kind == "w" else writer.relations(self.relations)
        return file.getvalue()

    def xml(self, order="nwr"):
        def element(kind, head, inner, tags):
            listed = "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
            return f"<{kind} {head}>{''.join(inner)}{listed}</{kind}>"

        parts = {
            "n": [
                element(
                    "node", f'id="{self.ids[c]}" lon="{lon:.7f}" lat="{lat:.7f}"', (), self.nodes.get(self.ids[c], {})
                )
                for c, (lon, lat) in self.at.items()
            ],
            "w": [element("way", f'id="{n}"', (f'<nd ref="{r}"/>' for r in refs), tags) for n, refs, tags in self.ways],
            "r": [
                element(
                    "relation", f'id="{n}"', (f'<member type="{KINDS[k]}" ref="{r}" role="{o}"/>' for k, r, o in m), t
                )
                for n, m, t in self.relations
            ],
        }
        return "\n".join(["<osm>", *(line for kind in order for line in parts[kind]), "</osm>"]).encode()

    def points(self, names):
        return np.array([self.at[name] for name in names])

    def town(self):
        return town_of(self.pbf())

    def trip(self, start, end, mode="car"):
        """Seconds and metres."""
        network = finish(self.town().network(mode))
        seconds, metres = finish(network.table(*(network.snap(self.points(name)) for name in (start, end))))
        return seconds[0, 0], metres[0, 0]

    def metres(self, start, end, mode="car"):
        return round(self.trip(start, end, mode)[1], -1)

    def sheet(self, names):
        rows = (f"{name},{self.at[name][1]:.7f},{self.at[name][0]:.7f}\n" for name in names)
        return ("name,lat,lon\n" + "".join(rows)).encode()


def restriction(rule, *names):
    """From the first way to the last, by the node or the ways between."""
    roles = ["from", *["via"] * (len(names) - 2), "to"]
    return (f"type=restriction,{rule if '=' in rule else 'restriction=' + rule}", *zip(roles, names, strict=True))


def town_of(data, **area):
    return finish(MapFile(io.BytesIO(data), "map").town(**area))
