// The LaTeX reader, which needs no browser.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { COMMANDS } from "../../../server/page/latex/commands.js";
import { ENVIRONMENTS } from "../../../server/page/latex/environments.js";
import { readLatex } from "../../../server/page/latex/reader.js";
import { ACCENTS, IGNORED } from "../../../server/page/latex/symbols.js";

/** A tree in short: `tag(children)`, `$formula$`, `[picture width]` and `<link>(children)`. */
function sketch(pieces) {
  return pieces.map((piece) => {
    if (typeof piece === "string") return piece;
    if ("formula" in piece) return `$${piece.formula.replaceAll(" ", "")}$${piece.isDisplayed ? "!" : ""}`;
    if ("picture" in piece) return `[${piece.picture} ${piece.width ?? "any"}]`;
    return `${piece.tag ?? `<${piece.link}>`}(${sketch(piece.children)})`;
  }).join("");
}

const tex = String.raw;
const READINGS = {
  "paragraphs and comments": ["\ufeffa%x\r\n  b % y\r\rc\\dots\n\nd", "p(ab )p(c…)p(d)"],
  "headings": [
    tex`\problemname{T}\section*{A}a\begin{Input}b\end{Input}\OutputFile c`,
    "h3(A)p(a)h3(Input)p(b)h3(Output)p(c)",
  ],
  "accents, dashes and quotes": [
    "G\\\"odel \\'{e}\\c c \\'\\i{} \\aa{} 1--2---``a'' 5\\% \\texttt{--x'}",
    "p(Gödel éç í å 1–2—“a” 5% code(--x'))",
  ],
  "emphasis across paragraphs": ["{\\bf a \\emph{b}\n\nc} d", "p(strong(a em(b)))p(strong(c) d)"],
  "lists": [
    tex`\begin{itemize}\item a\begin{enumerate}\item b\end{enumerate}\item[k] c\end{itemize}`,
    "ul(li(p(a)ol(li(p(b))))li(p(strong(k)  c)))",
  ],
  "tables": [
    tex`\begin{tabular}{|l|r|}\hline a&$\begin{cases}1&2\\3\end{cases}$\\[2pt]\hline` +
      tex`\multicolumn{2}{c}{b\&c}\\\hline\end{tabular}`,
    tex`div(table(tr(td(a)td($\begin{cases}1&2\\3\end{cases}$))tr(td(b&c))))`,
  ],
  "verbatim text": [
    "\\verb|%}\\a| \\url{http://a/%20#b}\\begin{verbatim}\n $a % b\n\n}\n\\end{verbatim}",
    "p(code(%}\\a) <http://a/%20#b>(http://a/%20#b))pre( $a % b\n\n})",
  ],
  "formulas": [
    tex`$a$$b$ $$c$$ \(d\)\[e\] $$$f$$$ $\text{$g$}$ \num{1000000}\begin{align*}x&=1\end{align*}`,
    tex`p($a$$b$ $c$! $d$$e$! $f$ $\text{$g$}$ $`+ tex`{1\,000\,000}$$\begin{aligned}x&=1\end{aligned}$!)`,
  ],
  "pictures and references": [
    tex`\illustration{0.3}{a_b.jpg}{By}See \ref{f}\footnote{n}\begin{figure}[h]\begin{center}` +
      tex`\includegraphics[width=.5\textwidth]{c}\caption{C}\label{f}\end{center}\end{figure}`,
    "figure([a_b.jpg any]figcaption(By))p(See span(1)sup(1))" +
      "figure(div(p([c 50%])figcaption(Figure 1: C)))ol(li(n))",
  ],
  "macros": [
    tex`\newcommand{\maxn}{10^5}\newcommand\two[2][x]{#1#2}\def\me#1{(#1)}$n\le\maxn$ \two{y}\two[a]b\me c` +
      tex`\newenvironment{box}[1]{#1:}{.}\begin{box}{k}v\end{box}`,
    tex`p($n\le10^5$ xyab(c)k:v.)`,
  ],
  "conditions": [tex`\iffalse a\iftrue b\fi\else c\fi\newif\ifk\ktrue\ifk d\else e\fi`, "p(cd)"],
};

function generator(seed) {
  return (count) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * count);
  };
}

const FRAGMENTS = [
  [..."{}{}[]$&%#~*^ \n`'\"\\\0a1😀", "\ud800", "\n\n", "\\\\", "#1", "##", "999999999", "{constructor}"],
  [...COMMANDS.keys(), ...ACCENTS.keys(), ...IGNORED.keys()].map((name) => `\\${name}`),
  [...ENVIRONMENTS.keys(), "verbatim", "x"].flatMap((name) => [`\\begin{${name}}`, `\\end{${name}}`]),
  tex`\def\a \def\b#1 \a \b \let \newcommand \newenvironment{x} \item \verb \iffalse \ifx \else \fi
    \begin \end \multicolumn \cmidrule \newif`.split(/\s+/),
  Object.values(READINGS).map(([source]) => source),
];

describe("the LaTeX reader", () => {
  for (const [name, [source, expected]] of Object.entries(READINGS)) {
    it(`reads ${name}`, () => {
      const { pieces, unknown } = readLatex(source);
      assert.deepEqual([sketch(pieces), unknown], [expected, []]);
    });
  }

  it("names what it does not know, and keeps the text", () => {
    const { pieces, unknown } = readLatex(tex`\odd{a}\begin{rare}b\end{rare}`);
    assert.deepEqual([sketch(pieces), unknown], [tex`p(code(\odd)a)div(p(b))`, ["\\odd", "{rare}"]]);
  });

  it("shows as written what loops, doubles or nests without end", () => {
    const sources = [
      tex`\def\a{\a}\a`, tex`\def\a#1{\a{#1#1}}$\a x$`, tex`\def\a{{\a}}\a`, "{".repeat(100_000),
      tex`\newenvironment{x}{\begin{x}}{\end{x}}\begin{x}\end{x}`,
      `\\def\\a{\\verb|${"x".repeat(99_999)}|\\a}\\a`,
      tex`\begin{tabular}{*{200}{*{200}{*{200}{*{200}{|}}}}}\end{tabular}`,
    ];
    for (const source of sources) assert.deepEqual(readLatex(source).pieces.at(-1).children, [source]);
  });

  it("makes a tree of modest size from any jumble", () => {
    const random = generator(Number(process.env.SEED ?? 1));
    const pick = (items) => items[random(items.length)];
    for (let round = 0; round < 2000; round++) {
      const source = Array.from({ length: 1 + random(40) }, () => {
        const fragment = pick(pick(FRAGMENTS));
        return random(8) ? fragment : fragment.slice(random(fragment.length));
      }).join("");
      assert.ok(sketch(readLatex(source).pieces).length < 200 + 50 * source.length, source);
    }
  });
});
