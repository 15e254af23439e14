"""Graph routines on adjacency lists, without recursion, so that a long chain cannot exhaust the stack."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence

Graph = Sequence[Iterable[int]]


def components(successors: Graph) -> list[list[int]]:
    """The strongly connected components (Kosaraju), ordered so that every edge points forwards."""
    seen, finished = [False] * len(successors), []
    predecessors: list[list[int]] = [[] for _ in successors]
    for root in reversed(range(len(successors))):
        stack = [] if seen[root] else [(root, iter(successors[root]))]
        seen[root] = True
        while stack:
            node, rest = stack[-1]
            for child in rest:
                predecessors[child].append(node)
                if not seen[child]:
                    seen[child] = True
                    stack.append((child, iter(successors[child])))
                    break
            else:
                finished.append(stack.pop()[0])
    found = []
    for root in reversed(finished):
        members = [root] if seen[root] else []
        seen[root] = False
        for node in members:
            for parent in predecessors[node]:
                if seen[parent]:
                    seen[parent] = False
                    members.append(parent)
        if members:
            found.append(sorted(members))
    return found


def shortest_path(successors: Graph, start: int, goal: int) -> list[int]:
    """The nodes from `start` to `goal`, both included. There must be a path."""
    parent, queue = {start: start}, deque([start])
    while goal not in parent:
        node = queue.popleft()
        for child in successors[node]:
            if child not in parent:
                parent[child] = node
                queue.append(child)
    path = [goal]
    while path[-1] != start:
        path.append(parent[path[-1]])
    return path[::-1]


def unmatched(wishes: Sequence[Sequence[int]]) -> int:
    """How many must go without, if each wishes for any one of some things and no two can share one."""
    owner: dict[int, int] = {}
    held: dict[int, int] = {}
    for newcomer in range(len(wishes)):
        asker: dict[int, int] = {}
        queue, free = [newcomer], None
        for person in queue:
            fresh = [thing for thing in wishes[person] if thing not in asker]
            asker |= dict.fromkeys(fresh, person)
            if (free := next((thing for thing in fresh if thing not in owner), None)) is not None:
                break
            queue += [owner[thing] for thing in fresh]
        while free is not None:
            person = owner[free] = asker[free]
            held[person], free = free, held.get(person)
    return len(wishes) - len(held)
