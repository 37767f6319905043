import { join } from "node:path";
import { expect, test } from "vitest";
import { Client } from "../lsp/client.ts";
import { kramdown, project, sourcecode, xml } from "../support.ts";
import { picture, useBrowser } from "./browser.ts";
import { serveWorkbench, unpackedExtension } from "./workbench.ts";

const newPage = useBrowser();
const WAIT = { timeout: 60_000 };

const files = {
  "draft.md": kramdown(
    "~~~ abnf\nload = 1*pallet\npallet = 1*crtae ; sealed\n{::include crate.abnf}\n~~~\n",
  ),
  "crate.abnf": 'crate = "c" 1*DIGIT\n',
  "notes.md": "# Notes\n\n```\nx = (\n```\n",
  "other.xml": xml(sourcecode('lid = "lid" %x21')),
};

test("in VS Code for the web: diagnostics, a quick fix, a definition, both commands and colours", async () => {
  const page = await newPage({ viewport: { width: 1200, height: 720 } });
  await page.goto(await serveWorkbench(files));
  const { keyboard } = page;
  const shows = (selector, text) =>
    expect
      .poll(
        async () =>
          (await page.locator(selector).allInnerTexts()).join("\n").replaceAll("\xa0", " "),
        WAIT,
      )
      .toContain(text);
  const openFile = async (name) => {
    await page.getByRole("treeitem", { name }).first().dblclick(WAIT);
    await shows(".tab.active", name);
  };
  const run = async (words) => {
    await keyboard.press("F1");
    await keyboard.type(words);
    await shows(".quick-input-list .focused", words);
    await keyboard.press("Enter");
  };
  const word = (text) => page.locator(".view-line span span", { hasText: text }).first();
  const errors = () => page.locator("#status\\.problems").innerText();

  await openFile("notes.md");
  await openFile("draft.md");
  await run("Focus on Problems View");
  await shows(".markers-panel", '"crtae" is not defined; did you mean "crate"?');
  expect(await page.locator(".markers-panel .monaco-list-row").count()).toBe(2);

  await word("crtae").click();
  await keyboard.press("Control+.");
  await shows(".action-widget", 'Change to "crate"');
  await picture(page, "vscode");
  await keyboard.press("Enter");
  await shows(".view-lines", "pallet = 1*crate");
  await expect.poll(errors, WAIT).toMatch(/^\s*0\s+0/);

  await run("Write the Collected ABNF Appendix");
  await shows(".view-lines", "# Collected ABNF");

  await word(/^\s*crate$/).click();
  await keyboard.press("F12");
  await shows(".tab.active", "crate.abnf");

  await openFile("other.xml");
  const classOf = (text) => word(text).getAttribute("class");
  await expect
    .poll(async () => new Set([await classOf('"lid"'), await classOf("%x21")]).size, WAIT)
    .toBe(2);

  await run("View the Draft and Its Grammar as a Page");
  const view = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await view.locator('header a[href="#abnf"]').click(WAIT);
  await view.locator("section.rule svg").waitFor(WAIT);
  await picture(page, "vscode-view");
});

test("the desktop's server runs from the unpacked .vsix, over standard input and output", async () => {
  const { folder, path } = project(files);
  const server = [join(unpackedExtension(), "desktop-server.cjs"), "--stdio"];
  const client = await Client.start(folder, undefined, undefined, server);
  const diagnostics = await client.open(path("draft.md"), files["draft.md"]);
  await client.stop();
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: "undefined-rule" }));
});
