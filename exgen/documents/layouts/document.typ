// A student's sheet or worked solution. All text arrives as data, and nothing here evaluates it.
// The pieces made here are arranged by layout.typ, or by a teacher's copy of it.
#import sys.inputs.layout: page-layout, problem-layout
#let data = json(bytes(sys.inputs.data))
#let grey = luma(70)

// A formula, from a tree of MathML's elements.
#let formula(node) = {
  let (tag, attributes) = (node.tag, node.attributes)
  let parts = node.children.map(formula)
  let whole = parts.sum(default: [])
  let variant = attributes.at("mathvariant", default: "")
  let letters = node.text.clusters()
  let accents = ("^": math.hat, "~": math.tilde, "˙": math.dot, "¨": math.dot.double, "→": math.arrow)
  if tag in ("mi", "mo", "mn") and letters.len() > 0 {
    let body = if tag == "mn" { text(node.text) } else if letters.len() == 1 { [#symbol(node.text)] } else { math.op(node.text) }
    if variant == "normal" { math.upright(body) } else if "bold" in variant { math.bold(body) } else { body }
  } else if tag == "mtext" { math.upright(text(node.text)) }
  else if tag == "mspace" {
    let width = attributes.at("width", default: "").match(regex("^(-?[0-9]+(\.[0-9]+)?)em$"))
    if attributes.at("linebreak", default: "") == "newline" { linebreak() }
    else if width != none { h(calc.clamp(float(width.captures.first()), -1, 4) * 1em) } else { [] }
  }
  else if tag in ("msub", "munder") { math.attach(parts.at(0), b: parts.at(1)) }
  else if tag == "msup" { math.attach(parts.at(0), t: parts.at(1)) }
  else if tag in ("msubsup", "munderover") { math.attach(parts.at(0), b: parts.at(1), t: parts.at(2)) }
  else if tag == "mover" {
    let mark = node.children.at(1).text
    if mark in accents { accents.at(mark)(parts.at(0)) }
    else if mark in ("¯", "―") { math.overline(parts.at(0)) }
    else { math.attach(math.limits(parts.at(0)), t: parts.at(1)) }
  }
  else if tag == "mfrac" {
    if attributes.at("linethickness", default: "") == "0" { math.vec(delim: none, ..parts) } else { math.frac(..parts) }
  }
  else if tag == "msqrt" { math.sqrt(whole) }
  else if tag == "mroot" { math.root(parts.at(1), parts.at(0)) }
  else if tag == "mtable" { math.mat(delim: none, ..node.children.map(row => row.children.map(formula))) }
  else if tag == "mphantom" { hide(whole) }
  else if node.children.len() > 1 and node.children.first().attributes.at("fence", default: "") == "true" { math.lr(whole) }
  else { whole }
}

// A formula of exgen's own making, from the nested arrays of prose/maths.py.
#let maths(node) = {
  let kind = node.at(0)
  if kind == "row" { node.slice(1).map(maths).join() }
  else if kind == "n" { text(node.at(1)) }
  else if kind in ("i", "o") { if node.at(1).clusters().len() == 1 { [#symbol(node.at(1))] } else { math.italic(text(node.at(1))) } }
  else if kind == "t" { math.class("normal", math.upright(text(node.at(1)))) }
  else if kind == "space" { h(0.15em) }
  else if kind == "sub" { math.attach(maths(node.at(1)), b: maths(node.at(2))) }
  else if kind == "sup" { math.attach(maths(node.at(1)), t: maths(node.at(2))) }
  else if kind == "frac" { math.frac(maths(node.at(1)), maths(node.at(2))) }
  else if kind == "sqrt" { math.sqrt(maths(node.at(1))) }
  else if kind == "bars" { math.abs(maths(node.at(1))) }
  else { math.lr([#sym.paren.l#maths(node.at(1))#sym.paren.r]) }
}

#let equation-line(body) = block(inset: (left: 1.2em), spacing: 0.7em, {
  show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
  par(justify: false, leading: 0.6em, hanging-indent: 1.5em, body)
})

#let prose(node) = {
  if type(node) == str {
    // A line would break after the stroke of a unit such as kN/m.
    return if "/" in node { show regex("[^\s/]{1,8}/[^\s/]{1,8}"): box; node } else { node }
  }
  let kind = node.kind
  if kind == "maths" {
    let equation = math.equation(alt: node.text, math.display(maths(node.tree)))
    // Only one that may be longer than a line can break within itself.
    return if node.whole { box(equation) } else { equation }
  }
  if kind in ("math", "display") {
    return math.equation(block: kind == "display", alt: node.text, formula(node.formula))
  }
  if kind == "table" {
    let rows = node.children.map(section => section.children).flatten()
    let cells(row) = row.children.map(prose)
    return table(
      columns: rows.first().children.len(),
      stroke: none,
      inset: (x: 5pt, y: 3.2pt),
      table.hline(stroke: 0.6pt),
      table.header(..cells(rows.first())),
      table.hline(stroke: 0.3pt),
      ..rows.slice(1).map(cells).flatten(),
      table.hline(stroke: 0.6pt),
    )
  }
  let parts = node.children.map(prose)
  let body = parts.sum(default: [])
  if kind == "p" { [#body#parbreak()] }
  else if kind == "equation" { equation-line(body) }
  else if kind in ("em", "i") { text(style: "italic", body) }
  else if kind == "strong" { strong(body) }
  else if kind == "sub" { sub(typographic: false, size: 0.72em, baseline: 0.22em, body) }
  else if kind == "sup" { super(typographic: false, size: 0.72em, body) }
  else if kind in ("code", "pre") { raw(node.children.first(), block: kind == "pre") }
  else if kind == "ul" { list(..parts) }
  else if kind == "ol" { enum(start: int(node.text), ..parts) }
  else if kind == "blockquote" { quote(block: true, body) }
  else if kind == "a" { link(node.text, body) }
  else if kind == "br" { linebreak() }
  else if kind == "th" { text(fill: grey, body) }
  else { body }
}

#let answer-box(part) = block(breakable: false, {
  text(size: 9pt)[#strong(part.label)#h(0.4em)#prose(part.description) #if part.note != "" { text(fill: grey)[(#part.note)] }]
  v(3.5pt, weak: true)
  [#prose(part.symbol) =#h(4pt)#box(width: 1fr, height: 20pt, baseline: 6.5pt, stroke: 0.6pt, radius: 1.5pt)#h(4pt)#part.unit]
})

#let picture(figure, scale) = image(bytes(figure.svg), format: "svg", alt: figure.alt, width: figure.width * scale * 1pt)

#let pictures(figures) = context block(width: 100%, align(center, par(justify: false, leading: 0.8em, figures.map(figure => {
  let scale = calc.min(0.82, 0.8 * page.width / (figure.width * 1pt), 330 / figure.height)
  box(baseline: 50%, picture(figure, scale))
}).join([#h(1.2em, weak: true) ]))))

#let step(step) = {
  heading(level: 3, step.title)
  for (index, part) in step.blocks.enumerate() {
    if type(part) == array { pictures(part) }
    // A sentence stays with the equation or figure that it brings in.
    else if part.kind == "p" { block(sticky: index + 1 < step.blocks.len(), prose(part)) }
    else if part.kind == "table" { block(breakable: part.children.last().children.len() > 20, prose(part)) }
    else { prose(part) }
  }
}

#set document(title: data.info.title, date: none)
#show: page-layout.with(data.info + (instructions: prose(data.instructions)))
#for problem in data.problems {
  problem-layout(data.info, (
    variant: problem.variant,
    heading: problem.heading,
    title: problem.title,
    points: problem.points,
    statement: prose(problem.statement),
    figure: (width: problem.figure.width * 1pt, height: problem.figure.height * 1pt, scaled: picture.with(problem.figure)),
    givens: problem.givens.map(prose),
    members: prose(problem.members),
    remark: problem.remark,
    widths: problem.widths,
    short: problem.short,
    boxes: problem.boxes.map(answer-box),
  ))
  problem.steps.map(step).join()
}
