import { unzipSync } from "fflate";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { fence, kramdown, project, sample, sourcecode, xml } from "../support.ts";
import { useBrowser } from "./browser.ts";

const newPage = useBrowser();

async function open(name, { text = sample(name), hash = "", ...options } = {}) {
  const { run, path } = project({ "parcel.abnf": sample("parcel.abnf"), [name]: text });
  expect(run(["view", name, "-o", "out.html"]).status).toBe(0);
  const page = await newPage({ viewport: { width: 1100, height: 500 }, ...options });
  const trouble = [];
  page.on(
    "request",
    (request) => /^(file:.*out\.html|data:)/.test(request.url()) || trouble.push(request.url()),
  );
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => trouble.push(message.text()));
  await page.goto(pathToFileURL(path("out.html")) + hash);
  const shown = () =>
    page
      .locator("main > section:visible")
      .evaluateAll((panels) => panels.map(({ id }) => id).join());
  return { page, trouble, expectShown: (id) => expect.poll(shown).toBe(id) };
}

const topOf = (page, selector) =>
  page.locator(selector).evaluate((element) => element.getBoundingClientRect().top);

test.each(["parcel.xml", "parcel.kramdown.md", "parcel.github.md", "parcel.txt", "parcel.abnf"])(
  "%s: no dead link, no request, and no overflow on a phone",
  async (name) => {
    const { page, trouble } = await open(name, { viewport: { width: 360, height: 640 } });
    const facts = await page.evaluate(() => ({
      dead: [...document.querySelectorAll('a[href^="#"]')]
        .map((link) => link.getAttribute("href"))
        .filter((href) => !document.getElementById(href.slice(1))),
      diagrams: document.querySelectorAll(".rule svg").length >= 6,
      overflows: document.documentElement.scrollWidth > innerWidth,
    }));
    expect({ ...facts, trouble }).toEqual({
      dead: [],
      diagrams: true,
      overflows: false,
      trouble: [],
    });
  },
);

test("links cross tabs, and survive a reload and the Back button", async () => {
  const { page, expectShown } = await open("parcel.xml");
  await expectShown("specification");
  const link = page.locator("#specification p code a", { hasText: "remark" });
  await link.scrollIntoViewIfNeeded();
  const left = await page.evaluate(() => scrollY);
  await link.click();
  await expectShown("abnf");
  await page.reload();
  await expectShown("abnf");
  expect(await topOf(page, "#abnf-remark")).toBeCloseTo(72, -1);
  await page.goBack();
  await expectShown("specification");
  expect([left > 0, await page.evaluate(() => scrollY)]).toEqual([true, left]);
});

test("a deep link opens a drifted rule, with both copies and the witness", async () => {
  const { page } = await open("drifted.xml", { hash: "#abnf-parcel-id" });
  expect(await page.locator("#abnf-parcel-id").innerText()).toMatch(
    /Labels[^]*only the body matches "aa-0000000"[^]*4\*8DIGIT[^]*4\*6DIGIT[^]*Used by\s+label\s+Matches/,
  );
});

test("the keyboard moves between tabs and filters rules, and a link lifts the filter", async () => {
  const { page, expectShown } = await open("parcel.xml");
  await page.keyboard.press("Tab");
  await page.keyboard.press("ArrowRight");
  await expectShown("abnf");
  await page.keyboard.type("/ROU");
  expect(await page.locator(".rule:visible h3 > a").allInnerTexts()).toEqual(["route"]);
  await page.locator("#abnf-route dd a", { hasText: "depot" }).click();
  await expect.poll(() => page.locator("#abnf-depot").isVisible()).toBe(true);
});

test("the grammar and the attachments can be saved", async () => {
  const { page } = await open("parcel.xml", { hash: "#abnf" });
  const save = async (text) => {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.locator("a:visible", { hasText: text }).click(),
    ]);
    return readFileSync(await download.path());
  };
  expect(String(await save("Save parcel.abnf"))).toMatch(/^label {5}= /);
  await page.locator("header a", { hasText: "Attachments" }).click();
  expect(String(await save("Save example.txt"))).toBe("PCL NO-20417 <OSL>BGO;kg=2.5;fragile\n");
  expect(Object.keys(unzipSync(await save("Save all")))).toEqual([
    "parcel/example.txt",
    "parcel/parcel.abnf",
  ]);
});

test("without JavaScript, and in print, it is one page with working anchors", async () => {
  const plain = await open("parcel.xml", { javaScriptEnabled: false, hash: "#abnf-route" });
  expect(await plain.page.locator("main > section:visible").count()).toBe(3);
  expect((await plain.page.locator("#abnf-route").boundingBox()).y).toBeCloseTo(72, -1);
  const { page, expectShown } = await open("parcel.xml", { colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(20, 24, 29)");
  await page.emulateMedia({ media: "print" });
  await expectShown("specification,abnf,attachments");
  expect(await background()).toBe("rgb(255, 255, 255)");
});

const SCRIPT = "<script>document.title = 'ran'</script>";
const RULE = 'a = "</pre><img src=x onerror=alert(1)>" <b onclick=x> ; </script>';
const RAW = `${SCRIPT}\n\n<img src="x.png" onerror="alert(1)"> <a href="javascript:alert(1)" id='"onclick="x'>one</a> [two](javascript:alert(1)) ![three](x.png)\n\n<svg onload="alert(1)"></svg> <iframe src="x.html"></iframe> <style>@import "x.css"</style>\n\n`;

test.each([
  ["d.md", `# T <b onclick="x">\n\n${RAW}${fence(RULE, 'abnf name="<i>.html"')}`],
  [
    "d.md",
    kramdown(
      `${RAW}~~~ abnf\n${RULE}\n~~~\n{: sourcecode-name="<i>" onclick="x" title="<script>"}`,
    ),
  ],
  [
    "d.xml",
    xml(
      `<t anchor='"onclick="x' onclick="x"><eref target="javascript:alert(1)">one</eref>${SCRIPT}</t><artwork><svg onload="alert(1)">${SCRIPT}<image href="x.png"/></svg></artwork>${sourcecode(`<![CDATA[${RULE}]]>`, ' name="&lt;i>"')}`,
    ),
  ],
  ["d.txt", `This is ABNF. ${RAW}   ${RULE}\n   b = 1*a\n`],
])("markup in %s stays text", async (name, text) => {
  const { page, trouble } = await open(name, { text });
  const facts = await page.evaluate(() => ({
    active: document.querySelectorAll(
      "main :is(script, style, iframe, i, b), img:not([src^='data:'])",
    ).length,
    handlers: [...document.querySelectorAll("*")]
      .flatMap((element) => element.getAttributeNames())
      .filter((key) => key.startsWith("on")),
    addresses: [...document.querySelectorAll("a[href]")]
      .map((link) => link.getAttribute("href"))
      .filter((href) => !/^(#|data:)/.test(href)),
    text: document.querySelector("#specification").textContent,
  }));
  expect({ ...facts, trouble }).toEqual({
    active: 0,
    handlers: [],
    addresses: [],
    text: expect.stringMatching(/document\.title = 'ran'[^]*<\/pre><img src=x/),
    trouble: [],
  });
});
