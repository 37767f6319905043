import { expect, test } from "vitest";
import { articleOf } from "../../src/view/content/article.ts";
import { grammarOf, kramdown, hostOf, mmark, xml } from "../support.ts";

/** The content in a short notation: `tag(children)`, and `[text](target)` for a link. */
function spell(part) {
  if (typeof part === "string") return part;
  const inner = part.children?.map(spell).join("").trim();
  if (part.kind === "link") return `[${inner}](${part.target})`;
  return part.kind === "block"
    ? `block(${part.block.type})`
    : `${part.tag ?? `h${part.level}`}(${inner})`;
}

test.each([
  [
    "d.xml",
    xml('<t>A &amp; <em>b</em>, <xref target="one"/>.</t><ul><li>c</li></ul>'),
    "p(A & em(b), [](#one).)ul(li(c))",
  ],
  [
    "d.xml",
    xml('<blockquote quotedFrom="Depot">d</blockquote><odd>e</odd>'),
    "blockquote(dp(— [Depot]()))e",
  ],
  ["d.xml", xml('<t><list style="hanging"><t hangText="f">g</t></list></t>'), "dl(dt(f)dd(g))"],
  [
    "d.xml",
    xml("<texttable><ttcol>h</ttcol><c>i</c><c>j</c></texttable>"),
    "tr(th(h))tr(td(i))tr(td(j))",
  ],
  [
    "d.md",
    kramdown("See {{one}} and {{!RFC5234}}."),
    "p(See [](#one) and [[RFC5234](https://www.rfc-editor.org/info/rfc5234)].)",
  ],
  ["d.md", kramdown("| a | b |\n| c | d |"), "tbody(tr(td(a)td(b))tr(td(c)td(d)))"],
  [
    "d.md",
    kramdown('~~~ abnf\na = b\n~~~\n{: title="Rules"}'),
    "figure(block(abnf)figcaption(Rules))",
  ],
  ["d.md", mmark("See (#one)."), "h1(One)p(See [](#one).)"],
  ["d.md", "<div>A &lt; b <unknown></div>\n\n- [x] c", "A < b <unknown>br()ul(li(☑ p(c)))"],
  [
    "d.txt",
    "Title\n\n1.  One\n\n   See Section 1, not Section 2 of [X].\n",
    "h1(One)pre(See [Section 1](#section-1), not Section 2 of [X].)",
  ],
])("%s: %j", async (path, text, expected) => {
  const files = { [path]: text };
  const { content } = articleOf((await grammarOf(files)).document, hostOf(files));
  expect(content.map(spell).join("")).toContain(expected);
});
