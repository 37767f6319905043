import { execFile } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { createServer } from "node:http";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { command, project } from "../support.ts";

const rfc = (number, rules) =>
  `Request for Comments: ${number}\n\n   This uses ABNF.\n\n      ${rules}\n`;
const FIRST = rfc(99001, "bay = 1*DIGIT row\n      row = <row, see RFC 99002>");
const SECOND = rfc(99002, "row = 1*ALPHA");
const DRAFT = { "g.abnf": "place = <bay, see RFC 99001>\n" };

/** A mirror on this machine. `answer` gets the name of the file, the response and the count so far. */
async function mirror(answer) {
  const asked = [];
  const server = createServer((request, response) =>
    answer(request.url.replace(/.*\//, ""), response, asked.push(request.url), request),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return { asked, stop, url: `http://127.0.0.1:${server.address().port}` };
}

const withoutProxies = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name)),
);

const fetchIn = ({ folder, env }, url, ...flags) =>
  new Promise((resolve) =>
    execFile(
      process.execPath,
      [command, "fetch", "--mirror", url, ...flags],
      { cwd: folder, env: { ...withoutProxies, ...env } },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );

const series = (name, response) =>
  response.end({ "rfc99001.txt": FIRST, "rfc99002.txt": SECOND }[name]);

test("it gets what a grammar draws on, and what that draws on, for every command to find", async () => {
  const folder = project(DRAFT);
  const { url, asked } = await mirror(series);
  expect(await fetchIn(folder, url, "--dry-run")).toMatchObject({
    status: 0,
    stdout: "RFC 99001\n",
  });
  expect(await fetchIn(folder, url)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("2 RFCs fetched into .rfc-abnf"),
  });
  expect(folder.run("match g.abnf place 12b").status).toBe(0);
  expect(folder.run("check").stdout).toContain("1 document checked");
  expect((await fetchIn(folder, url)).stderr).toBe("nothing to fetch\n");
  expect(asked).toEqual(["/rfc99001.txt", "/rfc99002.txt"]);
});

test("it tries again when the server is busy, breaks off or is silent", async () => {
  const folder = project(DRAFT);
  const { url } = await mirror((name, response, count) => {
    if (count === 1) response.writeHead(503).end();
    else if (count === 2) {
      response.writeHead(200, { "content-length": 999 }).write("Request", () => response.destroy());
    } else if (count !== 4) series(name, response);
  });
  expect(await fetchIn(folder, url, "--timeout", "1")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("no answer in 1 s; trying again"),
  });
  expect(folder.read(".rfc-abnf/rfc99001.txt")).toBe(FIRST);
});

test("it goes through the proxy that the environment names, unless no_proxy has the host", async () => {
  const [proxy, direct] = [await mirror(series), await mirror(series)];
  const env = { HTTP_PROXY: proxy.url };
  expect((await fetchIn({ ...project(DRAFT), env }, direct.url)).status).toBe(0);
  expect([proxy.asked[0], direct.asked]).toEqual([`${direct.url}/rfc99001.txt`, []]);
  await fetchIn({ ...project(DRAFT), env: { ...env, no_proxy: "127.0.0.1" } }, direct.url);
  expect([proxy.asked.length, direct.asked.length]).toEqual([2, 2]);
});

test("it names itself, and stops when it is asked for a long pause", async () => {
  let agent;
  const { url, asked } = await mirror((_, response, __, request) => {
    agent = request.headers["user-agent"];
    response.writeHead(429, { "retry-after": "3600" }).end();
  });
  expect((await fetchIn(project(DRAFT), url)).stderr).toContain("asks for a pause of 3600 s");
  expect([agent, asked.length]).toEqual([expect.stringMatching(/^rfc-abnf\/\d/), 1]);
});

test("a slow answer is waited for as long as it keeps coming", async () => {
  const { url } = await mirror(async (name, response) => {
    if (name !== "rfc99001.txt") return series(name, response);
    for (const part of FIRST.match(/[^]{1,12}/g)) {
      response.write(part);
      await setTimeout(300);
    }
    response.end();
  });
  const { status, stderr } = await fetchIn(project(DRAFT), url, "--timeout", "2");
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("trying again")]);
});

test.each([
  [(response) => response.writeHead(404).end(), "answers 404"],
  [(response) => response.end("No access to /rfc/rfc99001.txt\n"), "is not the text of RFC 99001"],
  [(response) => response.end("RFC 99001 is blocked here.\n"), "is not the text of RFC 99001"],
  [
    (response) => response.end("<!DOCTYPE html><title>Log in for RFC 99001</title>"),
    "is not the text of RFC 99001",
  ],
  [(response) => response.end(SECOND), "is not the text of RFC 99001"],
  [(response) => response.end(FIRST.padEnd(9 * 2 ** 20)), "over the limit"],
])("a bad answer leaves no file: %#", async (answer, message) => {
  const folder = project(DRAFT);
  const { url } = await mirror((_, response) => answer(response));
  expect(await fetchIn(folder, url)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(folder.folder)).toEqual(["g.abnf"]);
});

test("it says so when the mirror cannot be reached", async () => {
  const { url, stop } = await mirror(series);
  stop();
  expect(await fetchIn(project(DRAFT), url)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("if you are offline"),
  });
});
