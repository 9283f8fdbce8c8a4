// A student's sheet. All text arrives as data, and nothing here evaluates it.
#let data = json(bytes(sys.inputs.data))
#let words = data.words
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

#let prose(node) = {
  if type(node) == str { return node }
  let kind = node.kind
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
  grid(
    columns: (auto, 1fr, auto),
    column-gutter: 4pt,
    align: horizon,
    [#prose(part.symbol) =], rect(width: 100%, height: 20pt, stroke: 0.6pt, radius: 1.5pt), part.unit,
  )
})

#let problem-body(problem, width) = {
  grid(
    columns: (auto, 1fr, auto),
    column-gutter: 10pt,
    align: horizon,
    box(stroke: 0.5pt, radius: 2pt, inset: (x: 4pt, y: 3.5pt), text(size: 9pt)[#words.variant #text(font: "DejaVu Sans Mono", size: 8.5pt, problem.variant)]),
    heading(level: 2)[#problem.heading#if problem.title != "" [. #problem.title]],
    text(fill: grey, size: 9.5pt, problem.points),
  )
  prose(problem.statement)
  let figure = problem.figure
  let scale = calc.min(0.88, (width - 130pt) / (figure.width * 1pt), calc.max(0.75, 200 / figure.height), 380 / figure.height)
  let picture = image(bytes(figure.svg), format: "svg", alt: figure.alt, width: figure.width * scale * 1pt)
  set par(justify: false)
  let members = {
    set text(size: 9.5pt)
    prose(problem.members)
    if problem.remark != "" { block(above: 0.6em, problem.remark) }
  }
  let room = width - figure.width * scale * 1pt - 14pt
  let beside = measure(members).width < room
  let givens = problem.givens.map(prose)
  let widest = calc.max(1pt, ..givens.map(given => measure(given).width))
  let columns = calc.clamp(int(room / (widest + 14pt)), 1, 2)
  grid(columns: (1fr, auto), column-gutter: 14pt, align: (center + horizon, left + horizon), picture, block({
    if givens.len() > 0 {
      block(below: 0.7em, strong(words.given))
      grid(columns: columns, column-gutter: 14pt, row-gutter: 0.62em, ..givens)
    }
    if beside { members }
  }, width: calc.min(room, calc.max(if beside { measure(members).width + 1pt } else { 0pt }, columns * (widest + 14pt), 60pt))))
  if not beside { block(above: 0.7em, members) }
  v(1em, weak: true)
  let count = problem.boxes.len()
  grid(
    columns: (1fr,) * if calc.rem(count, 4) == 0 { 4 } else { 3 },
    column-gutter: 12pt,
    row-gutter: 8pt,
    align: bottom,
    ..problem.boxes.map(answer-box),
  )
}

#let (page-width, page-height) = if data.paper == "a4" { (210mm, 297mm) } else { (8.5in, 11in) }
#let margin = (x: 19mm, top: 15mm, bottom: 18mm)

// A problem stays in one piece, unless it is taller than a page.
#let problem-block(problem) = context {
  let width = page-width - 2 * margin.x
  let body = problem-body(problem, width)
  let height = measure(body, width: width).height
  block(width: 100%, above: 1.7em, breakable: height > page-height - margin.top - margin.bottom, body)
}

#set document(title: data.title, date: none)
#set text(font: "Libertinus Serif", size: 10.5pt, lang: "en")
#set par(justify: true, leading: 0.55em, spacing: 0.8em)
#set page(paper: data.paper, margin: margin)
#show heading.where(level: 1): set text(size: 16pt)
#show heading.where(level: 2): set text(size: 11.5pt)
#show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"))

#let sheet = data.sheet
#set page(footer: context {
  set text(size: 8.5pt, fill: grey)
  [#data.title · #sheet.id #h(1fr) #words.page #here().page() #words.of #counter(page).final().first()]
})

#{
  set par(justify: false)
  grid(
    columns: (3fr, 2fr),
    column-gutter: 12pt,
    align: (left + bottom, right + bottom),
    {
      if data.course != "" { text(fill: grey, data.course); v(0.7em, weak: true) }
      heading(level: 1, data.title)
    },
    {
      if sheet.name != "" { strong(sheet.name) } else [#words.name #box(width: 130pt, stroke: (bottom: 0.5pt))]
      linebreak()
      text(size: 9.5pt)[#words.student #sheet.id#if data.due != "" [ · #words.due #data.due]]
    },
  )
  v(0.6em, weak: true)
  line(length: 100%, stroke: 0.8pt)
  v(0.6em, weak: true)
}
#prose(data.instructions)
#par(text(size: 9.5pt, data.conventions))
#for problem in sheet.problems { problem-block(problem) }
