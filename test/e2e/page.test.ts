import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { fence, kramdown, root, sourcecode, xml } from "../support.ts";
import { picture, useBrowser } from "./browser.ts";

const newPage = useBrowser();
const WAIT = { timeout: 30_000 };

async function open(options = {}) {
  const page = await newPage({ offline: true, viewport: { width: 1200, height: 720 }, ...options });
  const trouble = [];
  page.on(
    "request",
    (one) => /^(file:.*index\.html|blob:|data:)/.test(one.url()) || trouble.push(one.url()),
  );
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  onTestFinished(() => expect(trouble).toEqual([]));
  await page.goto(pathToFileURL(`${root}/dist/web/index.html`).href);
  const shows = (selector, text) =>
    expect.poll(() => page.locator(selector).first().innerText(), WAIT).toContain(text);
  const click = (name) => page.getByRole("button", { name, exact: true }).first().click();
  await shows("#summary", "rules");
  return {
    page,
    shows,
    click,
    async paste(text) {
      await page.locator(".cm-content").click();
      await page.keyboard.press("Control+A");
      await page.locator(".cm-content").evaluate((element, content) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", content);
        element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
      }, text);
    },
    pick: (files) =>
      page.locator("#open").setInputFiles(
        Object.entries(files).map(([name, text]) => ({
          name,
          mimeType: "text/plain",
          buffer: Buffer.from(text),
        })),
      ),
    async saved(selector) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
      return [download.suggestedFilename(), readFileSync(await download.path(), "utf8")];
    },
  };
}

test("it opens with a sample whose appendix has drifted, and one click fixes that", async () => {
  const { page, shows, click, saved } = await open();
  await shows("#findings", 'only the body matches "aa-0000000"');
  await click("line 46");
  await shows(".cm-lintRange-error", "parcel-id");
  await page.selectOption("#rule", "route");
  await page.fill("#string", "<OSL>BGO");
  await shows("#verdict", "It matches");
  await picture(page, "page");
  await click("Update the appendix");
  await shows("#summary", "the appendix agrees, 0 errors");
  expect((await saved("#save"))[1]).not.toContain("4*6DIGIT");
});

test("a pasted grammar is checked as it is typed, and a fix can be taken and undone", async () => {
  const { page, shows, click, paste } = await open();
  await paste("pallet = 1*crate\ncrate = 1*DIGIT\n");
  await shows("#summary", "2 rules in 1 fragment, 0 errors");
  await page.keyboard.type("row = 1*palet\n");
  await shows(".cm-lintRange-error", "palet");
  await click('Change to "pallet"');
  await shows(".cm-content", "row = 1*pallet");
  await shows("#summary", "0 errors");
  await page.keyboard.press("Control+Z");
  await shows("#summary", "1 error");
});

test("a draft is picked with what it includes and imports, and collected", async () => {
  const { shows, click, pick, saved } = await open();
  await pick({
    "crate.abnf": "crate = 1*DIGIT place shelf\n",
    "shelves.abnf": "shelf = ALPHA\n",
    "rfc1001.abnf": "place = BIT\n",
    "draft-depot.md": kramdown(
      `Place is from RFC 1001.\n\n~~~ abnf\nload = 1*crate\n{::include grammar/crate.abnf}\n~~~\n`,
    ),
  });
  await shows("#summary", "2 rules in 1 fragment, 0 errors");
  await click("Collected grammar");
  await shows("#result-body", "crate = 1*DIGIT place shelf");
  expect(await saved("#result-save")).toEqual([
    "draft-depot.abnf",
    expect.stringContaining("load"),
  ]);
});

test("a second draft replaces the first, and advice fits a page", async () => {
  const { page, shows, pick } = await open();
  await pick({ "draft-one.md": kramdown("~~~ abnf\nlid = BIT\n~~~") });
  await shows("#summary", "1 rule in 1 fragment, 0 errors");
  await pick({ "draft-two.md": kramdown("See RFC 3986.\n\n~~~ abnf\ncrate = lid host\n~~~") });
  await shows("#findings", '"lid" is not defined');
  await shows("#findings", "open that document here too");
  expect(await page.locator("#findings").innerText()).not.toContain("fetch");
  expect(await page.locator("#files").isHidden()).toBe(true);
});

test("one broken rule that is pasted gets its error, and is still there after a reload", async () => {
  const { page, shows, paste } = await open();
  await paste("crate = ( lid");
  await shows("#findings", "is not closed");
  await page.reload();
  await shows("#findings", "is not closed");
  await shows(".cm-content", "crate = ( lid");
});

test("a dropped file is opened, and saved with its own line ends", async () => {
  const { page, shows, click, saved } = await open();
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "d.md"));
      return transfer;
    },
    `# T\n\n${fence("a = BIT")}`.replaceAll("\n", "\r\n"),
  );
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await shows("#summary", "1 rule in");
  await click("Update the appendix");
  await shows("#summary", "agrees");
  const [name, text] = await saved("#save");
  expect([name, text.match(/a = BIT\r\n/g).length, /[^\r]\n/.test(text)]).toEqual([
    "d.md",
    2,
    false,
  ]);
});

test("a string is held against a rule, with its tree or the place where it fails", async () => {
  const { page, shows } = await open();
  await page.selectOption("#rule", "route");
  await page.fill("#string", "<OSL>BGO");
  await shows("#tree", 'depot "BGO"');
  await page.fill("#string", "<OSL>B?O");
  await shows("#verdict", "at character 7");
  await shows("#verdict mark", "?O");
});

test("the page of view opens, and its links and its script work", async () => {
  const { page, click } = await open();
  await click("View as a page");
  const frame = page.frameLocator("#result iframe");
  await frame.locator('header a[href="#abnf"]').click();
  await frame.locator("#filter").fill("depot");
  await expect.poll(() => frame.locator("section.rule:visible").count()).toBe(1);
  await picture(page, "page-view");
});

test("what cannot be done is said, and markup in a document stays text", async () => {
  const { page, shows, click, paste, pick } = await open();
  const markup = "<img src=x onerror=alert(1)>";
  await paste(`a = ${markup}\na = "${markup}" (\nb = "${markup}"\nb = BIT\n`);
  await shows("#findings", markup);
  await click("Collected grammar");
  await shows("#notice", "draft:2:");
  await pick({ "d.pdf": "%PDF-1.7" });
  await shows("#notice", "d.pdf is not a text file");
  expect(await page.locator("img:not(.cm-widgetBuffer)").count()).toBe(0);
});

test("the work on a large draft is not done on the page's own thread", async () => {
  const { page, shows, pick } = await open();
  const sections = Array.from(
    { length: 1500 },
    (_, n) => `<t>${"Crates. ".repeat(90)}</t>${sourcecode(`r${n} = BIT`)}`,
  );
  await pick({ "big.xml": xml(sections.join("\n")) });
  await shows("#summary", "1500 rules");
  expect(page.workers()).toHaveLength(1);
});

test("on a narrow dark screen nothing overflows, and Tab reaches every control", async () => {
  const { page } = await open({ viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  await picture(page, "page-narrow");
  expect(
    await page.evaluate(() => [
      document.documentElement.scrollWidth,
      getComputedStyle(document.body).backgroundColor,
    ]),
  ).toEqual([360, "rgb(20, 24, 29)"]);
  const reached = [];
  for (let presses = 0; presses < 16; presses++) {
    await page.keyboard.press("Tab");
    reached.push(
      await page.evaluate(() => document.activeElement.id || document.activeElement.role),
    );
  }
  expect(reached).toEqual(
    expect.arrayContaining(["open", "collect", "update", "view", "textbox", "rule", "string"]),
  );
});
