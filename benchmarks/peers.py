"""R/exams for generating, and OpenSeesPy for solving."""

import shutil
import subprocess
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from measuring import measure

from exgen.files.library import find
from exgen.problems.batch import Batch
from exgen.problems.chance import pick
from exgen.problems.template import Template

# Seconds of CPU for a variant in R/exams 2.4-2, as stated for a two-core cloud machine.
STATED = {"moodle": 0.060, "pdf": 0.600}
_CALLS = {
    "moodle": ("exams2moodle('fan.Rmd', n = {}, dir = 'r')", 200),
    "pdf": ("exams2pdf('fan.Rmd', n = {}, dir = 'r')", 40),
}


def r_exams(kind: str) -> tuple[float, str]:
    """The CPU for a variant, and where that figure is from. R's start and first variant are not counted."""
    version = ["Rscript", "-e", "cat(packageDescription('exams')$Version)"]
    found = subprocess.run(version, capture_output=True, text=True, check=False) if shutil.which("Rscript") else None
    if not found or found.returncode or (kind == "pdf" and not shutil.which("pdflatex")):
        return STATED[kind], "R/exams is not installed, so this is its stated baseline"
    shutil.copy(Path(__file__).with_name("fan.Rmd"), "fan.Rmd")
    call, count = _CALLS[kind]
    one, many = (measure("Rscript", "-e", f"library(exams); {call.format(n)}").cpu for n in (1, count + 1))
    return (many - one) / count, f"R/exams {found.stdout}, run here"


def solving(count: int) -> tuple[float, float | None]:
    """The CPU for each of so many three-bar joints in exgen, and in OpenSeesPy if that is installed."""
    template = Template.read(find("three-bar-joint", "templates"))
    values = template.parameters.values([pick(template.parameters.size, number) for number in range(count)])
    batch = Batch(template.parameters, template.layouts(values, count)[0], values, count)
    start = time.process_time()
    answers = np.concatenate([batch.take(rows).answers for rows in np.array_split(np.arange(count), count // 2000)])
    ours = (time.process_time() - start) / count
    if find_spec("openseespy") is None:
        return ours, None
    import openseespy.opensees as ops

    rows = np.stack([values[name] for name in ("a", "b", "c", "d", "h", "P", "E", "A")], axis=1).tolist()
    start = time.process_time()
    theirs = [_opensees(ops, *row) for row in rows]
    seconds = time.process_time() - start
    np.testing.assert_allclose(theirs, answers, rtol=1e-6, atol=1e-4 * np.abs(answers).min(axis=0).max() + 1e-5)
    return ours, seconds / count


def _opensees(ops, a, b, c, d, h, load, modulus, area):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    ops.node(0, 0.0, 0.0)
    ops.uniaxialMaterial("Elastic", 1, modulus)
    for tag, point in enumerate(((-a, h), (-b, c), (d, 0.0)), start=1):
        ops.node(tag, *point)
        ops.fix(tag, 1, 1)
        ops.element("Truss", tag, tag, 0, area, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(0, 0.0, -load)
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return [*(ops.basicForce(tag)[0] for tag in (1, 2, 3)), ops.nodeDisp(0, 2)]
