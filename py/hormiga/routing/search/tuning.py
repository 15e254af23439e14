import os, json
from types import SimpleNamespace
TUNING = SimpleNamespace(waiting=0.2, lateness=1.0, removed=10, longest=10, holes=0.5, e0=14, e1=3.0, k=10, work=120000, cross=0.3,
  hot=0.5, cold=0.02, pop=400, chunk=12, roomy=4, greedy=0.0, turns=0.3, noise=1.0, share=15, lmin=2, ends=2, select=1, blink=0.01, sp=1, lam=1.0, elimpop=0.5, dfs=400000, elim=0.6, elimheat=0.5, spn=3, spfrom=0.15, hotexp=0.0, turnheat=0.5)
