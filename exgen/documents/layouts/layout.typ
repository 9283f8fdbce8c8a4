// How sheets and worked solutions look, in Typst (typst.app/docs). Use your copy with `exgen generate --layout FILE`.
// It can show pictures that lie in its own folder, such as image("logo.png", alt: "Our crest", height: 12mm).

#let grey = luma(70)
#let margin = (x: 19mm, top: 15mm, bottom: 18mm)

// The page, and the head of the first one. `info` has title, course, due, student (the id), name, paper, instructions,
// conventions, words, and solution (true in a worked solution).
#let page-layout(info, body) = {
  let words = info.words
  set text(font: "Libertinus Serif", size: if info.solution { 10pt } else { 10.5pt }, lang: "en")
  set par(justify: true, leading: 0.55em, spacing: 0.8em)
  set page(paper: info.paper, margin: margin, footer: context {
    set text(size: 8.5pt, fill: grey)
    [#info.title · #info.student #h(1fr) #words.page #here().page() #words.of #counter(page).final().first()]
  })
  show heading.where(level: 1): set text(size: 16pt)
  show heading.where(level: 2): set text(size: 11.5pt)
  show heading.where(level: 3): set text(size: 10.5pt)
  show heading.where(level: 3): set block(above: 1.3em, below: 0.7em)
  show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"))

  {
    set par(justify: false)
    grid(
      columns: (3fr, 2fr),
      column-gutter: 12pt,
      align: (left + bottom, right + bottom),
      {
        let above = (info.course, if info.solution { words.solution } else { "" }).filter(line => line != "")
        if above.len() > 0 { text(fill: grey, above.join(" · ")); v(0.7em, weak: true) }
        heading(level: 1, info.title)
      },
      {
        if info.name != "" { strong(info.name); linebreak() }
        else if not info.solution [#words.name #box(width: 130pt, stroke: (bottom: 0.5pt)) \ ]
        text(size: 9.5pt)[#words.student #info.student#if info.due != "" [ · #words.due #info.due]]
      },
    )
    v(0.6em, weak: true)
    line(length: 100%, stroke: 0.8pt)
    v(0.6em, weak: true)
  }
  info.instructions
  par(text(size: 9.5pt, info.conventions))
  body
}

#let problem-body(words, problem, width) = {
  grid(
    columns: (auto, 1fr, auto),
    column-gutter: 10pt,
    align: horizon,
    box(stroke: 0.5pt, radius: 2pt, inset: (x: 4pt, y: 3.5pt), text(size: 9pt)[#words.variant #text(font: "DejaVu Sans Mono", size: 8.5pt, problem.variant)]),
    heading(level: 2)[#problem.heading#if problem.title != "" [. #problem.title]],
    text(fill: grey, size: 9.5pt, problem.points),
  )
  problem.statement

  let figure = problem.figure
  let scale = calc.min(0.88, (width - 130pt) / figure.width, calc.max(0.75, 200pt / figure.height), 380pt / figure.height)
  set par(justify: false)
  let members = {
    set text(size: 9.5pt)
    problem.members
    if problem.remark != "" { block(above: 0.6em, problem.remark) }
  }
  let room = width - figure.width * scale - 14pt
  let needed = problem.widths.members * 9.5pt
  let beside = needed < room
  let widest = calc.max(1, problem.widths.given) * text.size
  let columns = calc.clamp(int(room / (widest + 14pt)), 1, 2)
  let aside = calc.min(room, calc.max(if beside { needed } else { 0pt }, columns * (widest + 14pt), 60pt))
  grid(columns: (1fr, aside), column-gutter: 14pt, align: (center + horizon, left + horizon), (figure.scaled)(scale), {
    if problem.givens.len() > 0 {
      block(below: 0.7em, strong(words.given))
      let column = calc.min(widest + 14pt, aside / columns)
      grid(columns: (column,) * columns, row-gutter: 0.62em, ..problem.givens)
    }
    if beside { members }
  })
  if not beside { block(above: 0.7em, members) }

  if problem.boxes.len() > 0 {
    v(1em, weak: true)
    let columns = if calc.rem(problem.boxes.len(), 4) == 0 { 4 } else { 3 }
    grid(columns: (1fr,) * columns, column-gutter: 12pt, row-gutter: 8pt, align: bottom, ..problem.boxes)
  }
}

// One problem. It has variant, heading, title, points, statement, figure (width, height, and the function scaled),
// givens, members (a table), remark, and boxes for the answers, of which a worked solution has none.
// To spare measuring, widths has the ems that a given and the members take, and short says that a page is enough.
// It stays in one piece, unless it is taller than a page.
#let problem-layout(info, problem) = context {
  let width = page.width - 2 * margin.x
  let body = problem-body(info.words, problem, width)
  let tall = not problem.short and measure(body, width: width).height > page.height - margin.top - margin.bottom
  block(width: 100%, above: if info.solution { 2.4em } else { 1.7em }, breakable: tall, body)
}
