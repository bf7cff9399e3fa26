// The look of the annex. Sizes that decide what fits come from `_layout.py` and `_columns.py`.
#let accent = rgb("#1f3a5f")
#let tint = rgb("#e9eef4")
#let muted = rgb("#555555")
#let hairline = 0.4pt + rgb("#b8c0ca")
#let firm = 0.8pt + accent

#let title-of(level, number, appendix, body) = heading(
  level: level,
  outlined: level <= 2,
  bookmarked: level <= 3,
  numbering: if number != "" {
    (..) => if appendix and level == 1 { "Appendix " + number } else { number }
  },
  body,
)

#let body-text(sticky: false, body) = if sticky { block(sticky: true, par(body)) } else { par(body) }

#let note-text(sticky: false, body) = block(sticky: sticky, text(8pt, muted, par(body)))

#let warning-text(sticky: false, body) = block(
  width: 100%, sticky: sticky, inset: (x: 9pt, y: 6pt), fill: luma(246),
  stroke: (left: 3pt + luma(50), rest: 0.4pt + luma(130)),
  text(9pt, par[#strong[Caution.] #body]),
)

#let preformatted(size, lines) = block(
  width: 100%, inset: 6pt, fill: luma(246),
  text(size / 0.9, mono(lines.join(linebreak()))),
)

#let formula(number, scale, body) = block(breakable: false, grid(
  columns: (1fr, 36pt), align: (center + horizon, right + horizon),
  text(scale * 1em, body), [(#number)],
))

#let listing(small: false, marker, start, items) = {
  set text(8pt) if small
  set par(leading: 0.35em) if small
  set list(spacing: 0.55em) if small
  set par(spacing: 0.6em)
  if marker == "none" {
    block(inset: (left: 12pt, y: 2pt), stroke: (left: 1.5pt + tint.darken(15%)), items.join())
  } else if marker == "number" {
    enum(start: start, ..items)
  } else {
    list(..items)
  }
}

#let numbered(kind, number, caption, body) = figure(
  kind: kind, numbering: (..) => number, caption: caption, body,
)

#let picture(sticky: false, number, caption, body) = block(
  width: 100%, breakable: false, sticky: sticky, above: 14pt, below: if sticky { 7pt } else { 14pt },
  if number == "" { align(center, body) } else { numbered(image, number, caption, body) },
)

// Nothing may float above a chapter's title.
#let floating(body) = context {
  let chapters = query(heading.where(level: 1).before(here()))
  let opens = chapters == () or chapters.last().location().page() == here().page()
  place(if opens { bottom } else { auto }, float: true, clearance: 20pt, block(width: 100%, align(left, body)))
}

// Stands in the margin above a repeated heading row, so it cannot change the layout.
#let continued(number) = context {
  let start = query(figure.where(kind: table).before(here())).last().location()
  if here().page() > start.page() {
    place(top + left, dx: -0.5em, dy: -16pt, box(width: 200pt, align(left, text(
      8pt, muted, weight: "regular", [Table #number, continued],
    ))))
  }
}

#let cell-list(..items) = list(indent: 0pt, body-indent: 0.5em, spacing: 0.45em, ..items)

#let data-table(
  number: "", caption: "", note: "", size: 8.5pt, whole: true, kept: (1, 1), widths: (), aligns: (),
  gutters: (), headings: (), cells: (),
) = {
  let (paired, (first, last)) = (kept != (1, 1), kept)
  let body = {
    set text(size)
    set par(leading: 0.35em)
    set table.cell(breakable: false)
    let heads = headings.enumerate().map(((column, heading)) => table.cell(
      fill: tint, align: aligns.at(column) + bottom, stroke: (top: firm, bottom: 0.5pt + accent),
      text(accent, strong(heading)),
    ))
    table(
      columns: widths + if paired { (0pt,) }, align: aligns, stroke: (x: none, y: hairline),
      inset: gutters.map(gutter => (left: 0.5em + gutter, rest: 0.5em)),
      ..if heads != () {
        let mark = table.cell(
          colspan: widths.len() + int(paired), inset: (x: 0.5em, y: 0pt), stroke: none,
          continued(number),
        )
        (table.header(..if number != "" and not whole { (mark,) }, ..heads),)
      },
      ..cells.chunks(widths.len()).enumerate().map(((row, line)) => line + {
        // A cell of no width spans the first few rows and the last few, so that they stay together.
        let left = calc.quo(cells.len(), widths.len()) - row
        let span = if row == 0 { first } else if left == last { last } else { int(row >= first and left > last) }
        if paired and span > 0 { (table.cell(inset: 0pt, rowspan: span)[],) }
      }).flatten(),
      table.hline(stroke: if heads == () { hairline } else { firm }),
    )
  }
  block(width: 100%, breakable: not whole, above: 13pt, below: 13pt, {
    if number == "" { body } else { numbered(table, number, caption, body) }
    if note != "" { block(above: 5pt, text(8pt, muted, par(leading: 0.35em, note))) }
  })
}

#let card(title, rows) = {
  let body = {
    set text(9pt)
    set par(leading: 0.4em)
    set list(spacing: 0.5em, indent: 0pt)
    table(
      columns: (18%, 82%), inset: (x: 7pt, y: 5.5pt), stroke: (x: none, y: hairline),
      fill: (column, _) => if column == 0 { tint },
      table.header(table.cell(colspan: 2, fill: accent, text(10pt, white, strong(title)))),
      ..rows.map(((label, lines)) => (
        text(accent, strong(label)), if lines.len() > 1 { list(..lines) } else { lines.join() },
      )).flatten(),
    )
  }
  context {
    let width = calc.min(page.width, page.height) - 2 * page.margin.left.length
    let tall = measure(body, width: width).height > 170pt
    block(breakable: tall, stroke: 1pt + accent, inset: 0.5pt, above: 13pt, below: 13pt, body)
  }
}

#let label-of(body) = block(sticky: true, above: 16pt, below: -7pt, text(9pt, accent, strong(body)))

#let cover(logo: none, annex: "", title: "", subtitle: "", date: "", long: false, control) = page(
  header: none, footer: none,
  {
    block(height: 22mm, width: 100%, align(right + top, logo))
    v(1fr)
    if annex != "" { block(below: 12pt, text(14pt, muted, annex)) }
    text(if long { 19pt } else { 26pt }, accent, par(leading: 0.3em, strong(title)))
    block(above: 14pt, below: 14pt, line(length: 100%, stroke: 1.5pt + accent))
    if subtitle != "" { block(text(14pt, subtitle)) }
    if date != "" { block(above: 12pt, text(11pt, muted, date)) }
    v(20pt)
    v(1.6fr)
    control
  },
)

#let signatures(people) = block(breakable: false, above: 20pt, {
  set text(8.5pt)
  table(
    columns: (1fr, 1.5fr, 1.6fr, 0.9fr), stroke: hairline, align: left + horizon,
    inset: (_, row) => (x: 0.5em, y: if row == 0 { 0.5em } else { 1.1em }),
    fill: (_, row) => if row == 0 { tint },
    table.header(..("Role", "Name", "Signature", "Date").map(name => text(accent, strong(name)))),
    ..people.map(person => (..person, [], [])).flatten(),
  )
})

#let contents() = {
  let entry(it, indent, number, width) = link(it.element.location(), grid(
    columns: (indent, width, 1fr, 22pt), align: (left, left, left, right + bottom),
    [], number, [#it.body() #box(width: 1fr, it.fill)], it.page(),
  ))
  let crowded() = query(figure).len() > 75
  set par(leading: 0.4em)
  set outline.entry(fill: text(muted, weight: "regular", repeat(gap: 2.5pt)[.]))
  show outline.entry: it => if it.element.func() == figure {
    // Neither the first few entries of a list nor its last few stand alone on a page.
    let (same, spot) = (figure.where(kind: it.element.kind), it.element.location())
    let (before, after) = (query(same.before(spot)).len(), query(same.after(spot)).len())
    block(spacing: 3pt, sticky: after > 1 and (before < 4 or after < 5), {
      let (size, width) = if crowded() { (7.5pt, 48pt) } else { (9pt, 62pt) }
      text(size, entry(it, 0pt, it.prefix(), width))
    })
  } else if it.level == 1 {
    let number = (it.element.numbering)()
    block(above: 10pt, below: 5pt, sticky: true, text(accent, strong(
      entry(it, 0pt, number, if number.len() > 3 { 62pt } else { 18pt }),
    )))
  } else {
    block(spacing: 5pt, text(9pt, entry(it, 18pt, it.prefix(), 28pt)))
  }
  heading(level: 1, outlined: false, bookmarked: true)[Contents]
  outline(title: none, depth: 2)
  let lists = for (kind, name) in ((table, "Tables"), (image, "Figures")) {
    context if query(figure.where(kind: kind)) != () {
      heading(level: 2, outlined: false, bookmarked: true, name)
      outline(title: none, target: figure.where(kind: kind))
    }
  }
  context if crowded() { v(14pt); columns(2, gutter: 14pt, lists) } else { lists }
}

// One line, cut short with an ellipsis if it is wider than `room`.
#let shortened(words, room) = {
  let letters = words.clusters()
  let count = calc.min(letters.len(), 160)
  let shown(count) = letters.slice(0, count).join() + if count < letters.len() { "…" }
  while count > 4 and measure(shown(count)).width > room { count -= 2 }
  shown(count)
}

#let running-header(title) = context {
  set text(7.5pt, muted)
  let chapters = query(heading.where(level: 1)).filter(h => h.location().page() <= here().page())
  let chapter = if chapters != () { chapters.last().body }
  if chapter != none and measure(chapter).width > 190pt { chapter = none }
  let room = page.width - 2 * page.margin.left.length - measure(chapter).width - 20pt
  block(width: 100%, inset: (bottom: 4pt), stroke: (bottom: hairline), {
    shortened(title, room)
    h(1fr)
    if chapter != [#title] { chapter }
  })
}

#let annex(running-title: "", date: "", draft: false, body) = {
  show: typeface
  set page(
    header: running-header(running-title), header-ascent: 20pt,
    footer: context text(7.5pt, muted, {
      (if draft { strong[DRAFT] }, if date != "" { date }).filter(part => part != none).join(" · ")
      h(1fr)
      [Page #here().page() of #counter(page).final().first()]
    }),
    foreground: if draft { rotate(-45deg, text(110pt, luma(0, 6%), weight: "bold")[DRAFT]) },
  )
  set par(leading: 0.5em, spacing: 0.95em)
  set list(indent: 4pt, body-indent: 7pt, spacing: 0.65em, marker: ([•], [–]))
  set enum(indent: 0pt, body-indent: 6pt, spacing: 0.65em)
  show link: set text(hyphenate: false)
  show heading: it => {
    let (size, above, below) = (
      (17pt, 0pt, 14pt), (12pt, 20pt, 8pt), (10pt, 15pt, 6pt), (9.5pt, 12pt, 6pt),
    ).at(calc.min(it.level, 4) - 1)
    set text(size, accent, weight: 600, style: if it.level > 3 { "italic" } else { "normal" })
    set par(leading: 0.35em)
    block(
      width: 100%, sticky: true, breakable: false, above: above, below: below,
      ..if it.level == 1 { (inset: (bottom: 7pt), stroke: (bottom: firm)) },
      if it.numbering == none { it.body } else {
        grid(columns: (auto, 1fr), column-gutter: 0.7em, (it.numbering)(), it.body)
      },
    )
  }
  show figure: it => {
    let caption = text(9pt, par(leading: 0.35em, {
      text(accent, strong[#it.supplement #(it.numbering)()])
      [ ]
      h(0.4em)
      it.caption.body
    }))
    if it.kind == table {
      block(sticky: true, below: 5pt, width: 100%, align(left, caption))
      block(above: 0pt, width: 100%, align(left, it.body))
    } else {
      align(center, it.body)
      block(above: 7pt, width: 100%, align(center, caption))
    }
  }
  show figure: set block(breakable: true)
  body
}
