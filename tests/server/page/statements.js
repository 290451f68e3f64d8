import assert from "node:assert/strict";
import path from "node:path";
import { eventually } from "./support.js";

const TOKEN = "a-token-for-the-statements";
const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20"/>';
const LATEX = String.raw`\problemname{Sum}\illustration{0.3}{cave}{A cave}
Add $\vec{a}$ and $b \le 10^9$, <b>not</b> $\nonsense$. \href{javascript:alert(1)}{Here}
\includegraphics{https://example.org/a.png} \includegraphics{plan.pdf}
\begin{Input}Two numbers.\end{Input}`;
const MARKDOWN = `# Summa
Lägg ihop $a_1 * b_1 * c$ &amp; \`a<b\` för \\$5, x<sub>i</sub>.<!-- hemligt -->

1. ett
   - [två](https://example.org/)

$$
- x
$$

![Grotta](./cave.svg) <script>alert(1)</script>
`;

function withStatements(daemon) {
  const files = {
    "sum/problem.yaml": "problem_format_version: 2023-07-draft\nname: {en: Sum, sv: Summa}\n",
    "sum/statement/problem.en.tex": LATEX,
    "sum/statement/problem.sv.md": MARKDOWN,
    "sum/statement/cave.svg": SVG,
    "sum/statement/plan.pdf": "%PDF-1.4 plan",
    "paper/problem.yaml": "name: Paper\n",
    "paper/problem_statement/problem.pdf": "%PDF-1.4 paper",
  };
  for (const name of ["sum", "paper"]) {
    files[`${name}/data/secret/1.in`] = files[`${name}/data/secret/1.ans`] = "1\n";
  }
  for (const [name, text] of Object.entries(files)) daemon.write(`problems/${name}`, text);
  const tokens = daemon.write("tokens", `reader ${TOKEN}`);
  return ["--problems", path.join(daemon.folder, "problems"), "--token-file", tokens];
}

export default function statements(test) {
  test("draws LaTeX and Markdown, fetching only what each needs, or offers the PDF", async (app, page) => {
    const fetched = [];
    page.on("request", (request) => fetched.push(...(request.url().match(/(marked|katex)(?=\.js$)/g) ?? [])));
    const widths = () => page.$$eval("#statement img", (images) => images.map((image) => image.naturalWidth));
    const formulas = () => app.texts("#statement .katex annotation");

    await app.open({ source: "", problem: "paper" });
    await app.signIn(TOKEN);
    assert.equal(String(await app.downloaded("Download the statement as a PDF")), "%PDF-1.4 paper");
    assert.deepEqual([fetched, await page.isVisible("#statement-language")], [[], false]);

    await page.selectOption("#problem", "sum");
    await eventually(formulas, ["\\vec {a}", "b \\le 10^9"]);
    await eventually(widths, [30]);
    assert.deepEqual(await app.texts("#statement :is(figcaption, .formula, .omission, button, h3, a, b)"), [
      "A cave", "\\nonsense ", "No picture https://example.org/a.png", "Download the figure plan.pdf",
      "Input",
    ]);
    assert.deepEqual(fetched, ["katex"]);

    await page.selectOption("#statement-language", { label: "svenska" });
    await eventually(formulas, ["a_1 * b_1 * c", "\n- x\n"]);
    await eventually(widths, [30]);
    assert.match(await app.text("#statement p"), /^Lägg ihop .* & a<b för \$5, xi\.$/);
    assert.deepEqual(await app.texts("#statement :is(h3, sub, ol ul a, script)"), ["i", "två"]);
    assert.match(await app.text("#statement"), /<script>alert\(1\)<\/script>/);

    await app.reload();
    await eventually(() => app.text("#statement").then((text) => text.slice(0, 4)), "Lägg");
    assert.equal(await app.text("#problem-title"), "Summa");
  }, { flags: withStatements });
}
