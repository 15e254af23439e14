"""Writes the example curricula, all invented, and their list. Then run ../generate.py to refresh the gallery."""

from __future__ import annotations

import json
from dataclasses import replace
from pathlib import Path

from hormiga import documents
from hormiga.curriculum.planted import planted_curriculum
from hormiga.curriculum.problem import CurriculumProblem, Degree, Limits
from hormiga.formats.curriculum.curricular_analytics import FORMAT
from hormiga.kinds import CURRICULUM
from hormiga.run import Result

ENGINEERING = """\
id,name,credits,prerequisites,corequisites,strict,term,offered
MA1,Calculus I,5,,,,1,
AL1,Linear Algebra,4,,,,1,
PR1,Programming I,4,,,,1,
WRI,Technical Writing,2,,,,1,
MA2,Calculus II,5,MA1,,,2,
PH1,Mechanics,4,MA1,,,2,
PL1,Mechanics Lab,1,,,PH1,2,
PR2,Programming II,4,PR1,,,2,
DIS,Discrete Maths,4,,,,2,
CHE,Chemistry,3,,,,2,
ODE,Differential Equations,4,MA2; AL1,,,3,
PH2,Electromagnetism,4,PH1,MA2,,3,
PL2,Electricity Lab,1,,,PH2,3,
DAT,Data Structures,4,PR2; DIS,,,3,
LOG,Digital Logic,4,DIS,,,3,autumn
STA,Statistics,3,MA2,,,3,
ECO,Economics,3,,,,3,
CIR,Circuits,4,PH2,ODE,,4,
ALG,Algorithms,4,DAT,,,4,
ARC,Computer Architecture,4,LOG,,,4,spring
DBS,Databases,3,DAT,,,4,
NUM,Numerical Methods,3,ODE; PR1,,,4,
SIG,Signals and Systems,4,CIR,,,5,
ELE,Electronics,4,CIR,,,5,autumn
OPS,Operating Systems,4,ARC; DAT,,,5,
SWE,Software Engineering,4,DBS or ALG,,,5,
OPT,Optimisation,3,NUM or ALG,,,5,
ETH,Ethics,2,,,,5,
NET,Networks,4,OPS,,,6,
CON,Control,4,SIG,,,6,spring
EMB,Embedded Systems,4,ELE; ARC,,,6,
MLE,Machine Learning,4,STA; OPT,,,6,
PJ1,Project I,4,SWE; EMB; WRI,,,7,
SEC,Security,3,NET,,,7,
ROB,Robotics,4,CON,,,7,
MAN,Management,2,ECO,,,7,
PJ2,Project II,6,PJ1,,,8,
LAW,Law for Engineers,2,,,,8,
ELC,Elective,3,,,,8,
"""
FIRST_YEAR = ("MA1", "AL1", "PR1", "WRI", "PH1", "PL1", "PR2", "DIS", "CHE", "ECO")
LEFT_OUT = {
    "Computing": ("CHE", "CON", "ROB", "SIG"),
    "Electronics": ("DBS", "MLE", "SEC", "OPS", "NET", "OPT"),
    "Data Science": ("PH2", "PL2", "CIR", "SIG", "ELE", "CON", "ROB", "CHE"),
}


def _engineering() -> CurriculumProblem:
    problem = CURRICULUM.require(documents.read_problem(ENGINEERING.encode()))
    return replace(problem, name="Computer Engineering", notes=(), layout={}, objective="balance")


def _unplanned(name: str) -> CurriculumProblem:
    problem = _engineering()
    return replace(problem, name=name, courses=tuple(replace(course, term=None) for course in problem.courses))


def _student() -> CurriculumProblem:
    problem = _unplanned("One student's remaining courses")
    courses = tuple(replace(course, passed=course.id in FIRST_YEAR) for course in problem.courses)
    return replace(problem, courses=courses, terms=7, term_limits={2: Limits(max_credits=10)})


def _faculty() -> CurriculumProblem:
    problem = _unplanned("Three degrees")
    courses = [
        replace(course, undesired=(0, 2, 4, 6) if course.id in ("ETH", "STA", "DBS") else ())
        for course in problem.courses
    ]
    project = problem.index_of["PJ1"]
    courses[project] = replace(courses[project], prerequisites=((problem.index_of["SWE"],), (problem.index_of["WRI"],)))
    degrees = tuple(
        Degree(name, tuple(i for i, c in enumerate(courses) if c.id not in (*missing, *("EMB",) * ("ELE" in missing))))
        for name, missing in LEFT_OUT.items()
    )
    return replace(problem, courses=tuple(courses), degrees=degrees, limits=Limits(min_courses=2, max_courses=6))


def examples() -> list[tuple[str, bytes, tuple[str, str], tuple[str, str]]]:
    """File, contents, title and summary."""
    return [
        (
            "engineering.csv",
            ENGINEERING.encode(),
            ("An engineering degree", "Una carrera de ingeniería"),
            (
                "39 courses in a plain sheet, with a lopsided plan to mend.",
                "39 asignaturas en una hoja simple, con un plan desparejo por mejorar.",
            ),
        ),
        (
            "degree-plan.csv",
            documents.write(Result(_engineering(), "unknown", None), FORMAT),
            ("A Curricular Analytics plan", "Un plan de Curricular Analytics"),
            ("The same degree in that tool's CSV format.", "La misma carrera en el formato CSV de esa herramienta."),
        ),
        (
            "student.json",
            documents.write_problem(_student()),
            ("One student's way to finish", "El camino de un estudiante"),
            (
                "Ten courses passed, seven terms left, and one of them part-time.",
                "Diez asignaturas aprobadas y siete períodos por delante, uno a tiempo parcial.",
            ),
        ),
        (
            "faculty.json",
            documents.write_problem(_faculty()),
            ("Three degrees that share courses", "Tres carreras con asignaturas comunes"),
            (
                "One timetable must balance all three, and avoid undesired terms.",
                "Un solo plan debe equilibrar las tres y evitar los períodos no deseados.",
            ),
        ),
        (
            "planted-60.json",
            documents.write_problem(planted_curriculum(60, 10)),
            ("60 courses", "60 asignaturas"),
            ("Small enough to watch a colony learn.", "Lo bastante pequeño para ver aprender a una colonia."),
        ),
        (
            "planted-200.json",
            documents.write_problem(planted_curriculum()),
            ("200 courses", "200 asignaturas"),
            ("A perfectly level plan is hidden among them.", "Entre ellas se esconde un plan perfectamente parejo."),
        ),
    ]


def files() -> dict[str, bytes]:
    listed, contents = [], {}
    for name, data, title, summary in examples():
        contents[name] = data.replace(b"\r\n", b"\n")
        title_text, summary_text = (dict(zip(("en", "es"), pair, strict=True)) for pair in (title, summary))
        listed.append({"file": f"curricula/{name}", "kind": "curriculum", "title": title_text, "summary": summary_text})
    return contents | {"gallery.json": (json.dumps(listed, ensure_ascii=False, indent=1) + "\n").encode()}


if __name__ == "__main__":
    for filename, content in files().items():
        (Path(__file__).parent / filename).write_bytes(content)
