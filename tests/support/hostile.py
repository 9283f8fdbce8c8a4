"""Files that somebody else might send. Run as a program, it tries those named under a cap on memory and time.

Each attempt prints "done" or "refused". Any other error, and any overrun, ends the process.
"""

import json
import sys
import time
import zipfile
from pathlib import Path

import exgen
from tests.support.files import RANDOM_P, bar, fixed_walls, metres, structure, walls, write

SECONDS, MEGABYTES = 10, 2000
STATEMENT = '"The load is {{ P }}."'


def everything(path):
    exgen.solve(path, steps=True)
    exgen.generate(path, variants=2, out="set", seed=1)
    exgen.export("set", to="moodle", out="out.xml")


def value(text):
    return lambda: everything(walls(('b = "2 m"', f"b = '{text}'")))


def statement(text):
    return lambda: everything(walls((STATEMENT, f"'''{text}'''")))


def doubling(first, last, count=60):
    """Each parameter uses the one before twice, so writing the last one out would take 2⁶⁰ terms."""
    chain = "".join(f'x{i + 1} = "(x{i} + x{i})/2"\n' for i in range(count))
    return f'x0 = "{first}"\n{chain}{last} = "x{count}"\n'


def doubled_unknown():
    limit = ('A = "4 cm^2"', 'A = "4 cm^2"\nallowable = "100 MPa"')
    find = (f"P = {RANDOM_P}", 'P = { find = "largest" }\n' + doubling("P", "Q"))
    everything(walls(find, ('["P", 0]', '["Q", 0]'), limit, (STATEMENT, '""')))


def lattice(side, one_way=False, random=False):
    names = {(i, j): f"n{i}_{j}" for i in range(side) for j in range(side)}
    pairs = [
        (n, names[i + di, j + dj])
        for (i, j), n in names.items()
        for di, dj in ((1, 0), (0, 1), (1, 1))
        if (i + di, j + dj) in names
    ]
    only = {"only": "tension"} if one_way else {}
    return structure(
        ask=["N.0"],
        parameters={"P": {"from": "1 kN", "to": "9 kN", "step": "0.001 kN"} if random else "5 kN"},
        nodes=metres(**{name: point for point, name in names.items()}),
        supports={name: "pin" for (i, j), name in names.items() if {i, j} & {0, side - 1}},
        bars={str(index): bar(*pair, **only) for index, pair in enumerate(pairs)},
        loads={name: ["P", f"P*{index % 7 - 3}"] for index, name in enumerate(names.values())},
    )


def tangled_geometry():
    """Twelve bars at four joints, each coordinate a sum of five parameters of its own."""
    names = [f"n{i}" for i in range(7)]
    parameters = {f"p{i}": f"{(i * 37 % 23 + 1) / 10} m" for i in range(70)}
    sums = [" + ".join(f"p{5 * k + i}" for i in range(5)) for k in range(14)]
    ends = [(names[i - back], names[i]) for i in range(3, 7) for back in (1, 2, 3)]
    nodes = {
        name: [f"{sums[2 * i]} + {3 * i} m", f"{sums[2 * i + 1]} + {9 * (i % 3)} m"] for i, name in enumerate(names)
    }
    bars = {str(i): bar(*pair) for i, pair in enumerate(ends)}
    supports = dict.fromkeys(names[:3], "pin")
    everything(structure(parameters=parameters, nodes=nodes, bars=bars, supports=supports, loads={"n6": ["1 kN", 0]}))


def bank(text):
    return lambda: exgen.generate(write("bank.toml", text), variants=1, out="set")


def edited_set(change):
    def attempt():
        exgen.generate(fixed_walls(), variants=2, out="set", sheets=False)
        data = json.loads(Path("set/set.json").read_text(encoding="utf-8"))
        change(data, next(iter(data["problems"][0]["variants"].values())))
        write("set/set.json", json.dumps(data))
        exgen.export("set", to="html", out="pages", practice=True)
        exgen.export("set", to="edx", out="edx")
        exgen.grade("set", write("a.csv", "student,1a\n001,5\n"), out="grades")
        exgen.generate("set", variants=3, out="set")

    return attempt


def renamed_variant(name):
    def change(data, variant):
        variant["id"] = name
        data["problems"][0]["variants"] = {name: variant}
        for assignment in data["assignments"]:
            assignment["variants"] = [name]

    return change


def part(**fields):
    return edited_set(lambda data, variant: variant["parts"][0].update(fields))


def student(**fields):
    return edited_set(lambda data, variant: data["assignments"][1]["student"].update(fields))


def answers(make):
    def attempt():
        exgen.generate(fixed_walls(), variants=1, out="set", sheets=False)
        exgen.grade("set", make(), out="grades")

    return attempt


def zip_bomb():
    with zipfile.ZipFile("a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        with archive.open("xl/sharedStrings.xml", "w", force_zip64=True) as stream:
            for _ in range(700):
                stream.write(b" " * 2**20)
    return "a.xlsx"


def far_cell():
    import xlsxwriter

    with xlsxwriter.Workbook("a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["student", "1a"])
        sheet.write(1_048_575, 16_383, 1)
    return "a.xlsx"


def roster(text):
    def attempt():
        exgen.generate(fixed_walls(), roster=write("r.csv", text), out="set")
        exgen.export("set", to="html", out="pages")

    return attempt


MARKUP = '#read("/etc/passwd") <script>x</script> ]]> $ \\input{x} #import "@preview/x:1.0.0"'
TAKEN = {
    "markup in every field": bank(
        "".join(f"{key} = '{MARKUP}'\n" for key in ("title", "course", "due", "instructions"))
        + '[[problems]]\ntemplate = "stepped-bar"'
    ),
    "ids that are paths or devices": roster("student\n../../x\nCON\nnul.txt\nall\n/etc/x\nC:\\x\na.\n..\n"),
    "nested emphasis": statement("*a " * 3000 + "[" * 5000),
    "a doubling chain of lengths": lambda: everything(walls(('b = "2 m"', doubling("2 m", "b")))),
    "a doubling chain from the load to be found": doubled_unknown,
    "a geometry of seventy symbols": tangled_geometry,
    "the largest fixed structure": lambda: exgen.solve(lattice(14), steps=True),
    "nearly the largest figure": lambda: everything(lattice(5)),
    "a power that only floats can take, checked": lambda: exgen.check(
        fixed_walls(('"2 m"', '"2 m * 1.00000001^(10^8)"'))
    ),
    "an answer of a megabyte": answers(lambda: write("a.csv", "student,1a,1b\n001,20," + "9" * 100_000)),
    "an answer with a huge exponent": answers(lambda: write("a.csv", "student,1a,1b\n001,1e999999999,9^9^9^9")),
}
REFUSED = {
    "a tower of powers": value("2 m * 9^9^9^9"),
    "a huge exponent": value("1e999999999 m"),
    "a long expression": value("1 m" + " + 1 m" * 5000),
    "deep brackets": value("(" * 900 + "1 m" + ")" * 900),
    "code as a value": value('__import__("os").getcwd()'),
    "attributes as a value": value("a.__class__.__mro__"),
    "an endless loop": statement("{% for i in range(10**12) %}x{% endfor %}"),
    "a recursive macro": statement("{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}"),
    "a repeated string": statement("{{ 'x' * 100000000000 }}"),
    "a power in Jinja": statement("{{ 9 ** 9 ** 9 ** 9 }}"),
    "a padded string": statement("{{ 'x' | center(100000000000) }}"),
    "a format width": statement("{{ '%100000000000s' % 'x' }}"),
    "attributes in Jinja": statement("{{ P.__class__.__init__.__globals__ }}"),
    "attributes by filter": statement("{{ P | attr('givens') }}"),
    "an include": statement("{% include '/etc/passwd' %}"),
    "a picture": statement("![x](/etc/passwd)"),
    "a LaTeX include": statement("$\\input{/etc/passwd}$"),
    "a LaTeX macro": statement("$\\def\\x{\\x\\x}\\x$"),
    "deep fractions": statement("$" + "\\frac{1}{" * 190 + "1" + "}" * 190 + "$"),
    "a long statement": statement("x" * 30_000),
    "deep TOML": lambda: everything(write("t.toml", "a = " + "[" * 100_000)),
    "a large template": lambda: everything(write("t.toml", "#" * 2_000_000)),
    "too large a figure": lambda: everything(lattice(14)),
    "a bank that reaches for another computer": bank("[[problems]]\ntemplate = '//localhost/share/t.toml'"),
    "too many nodes": lambda: everything(lattice(15)),
    "a large random structure": lambda: everything(lattice(14, random=True)),
    "hundreds of cables": lambda: everything(lattice(14, one_way=True)),
    "a power that only floats can take, in closed form": lambda: exgen.solve(
        fixed_walls(('"2 m"', '"2 m * 1.00000001^(10^8)"')), exact=True
    ),
    "a bank that includes a system file": bank('[[problems]]\ntemplate = "/etc/passwd"'),
    "a bank that includes an endless file": bank('[[problems]]\ntemplate = "/dev/zero"'),
    "a bank that includes itself": bank('[[problems]]\ntemplate = "bank.toml"'),
    "a bank that names a layout": bank('layout = "x.typ"\n[[problems]]\ntemplate = "stepped-bar"'),
    "too many students": lambda: exgen.generate("stepped-bar", variants=10**9, out="set"),
    "ids that differ in case": roster("student,name\nab,One\nAB,Two\n"),
    "a zip bomb": answers(zip_bomb),
    "a cell at the far corner": answers(far_cell),
    "a variant id that is a path": edited_set(renamed_variant("../../../x")),
    "a variant under another's id": edited_set(lambda data, variant: variant.update(id="BBB-22222")),
    "a tag that is a path": edited_set(lambda data, variant: data.update(tag="../x")),
    "a part label with markup": part(label="1a}<b>"),
    "a key with a huge exponent": part(value="1e999999999"),
    "a band that is upside down": part(low="30", high="10"),
    "a tolerance of zero": part(tolerance="0"),
    "a unit that is none": part(unit="<b>"),
    "a part that the template lacks": part(quantity="N.9"),
    "a given of the wrong kind": edited_set(lambda data, variant: variant["givens"].update(a="3 kN")),
    "a given that collapses a bar": edited_set(lambda data, variant: variant["givens"].update(a="0 m")),
    "a given that the template lacks": edited_set(lambda data, variant: variant["givens"].update(zz="1 m")),
    "stored ids that are the same": student(id="001"),
    "a control character in a stored name": student(name="a\x00b"),
    "a set of nobody": edited_set(lambda data, variant: data.update(assignments=[])),
}


def main(names):
    import os
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (MEGABYTES * 2**20,) * 2)
    home = Path.cwd()
    for number, name in enumerate(names):
        resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + SECONDS + 1, resource.RLIM_INFINITY))
        (folder := home / str(number) / "in" / "here").mkdir(parents=True)
        os.chdir(folder)
        print(name, end=": ", flush=True)
        try:
            (TAKEN | REFUSED)[name]()
            print("done", flush=True)
        except exgen.ExgenError as error:
            print("refused", flush=True)
            print(error, file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
