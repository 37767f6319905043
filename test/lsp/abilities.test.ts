import { expect, onTestFinished, test } from "vitest";
import { project } from "../support.ts";
import { Client, uriOf } from "./client.ts";

async function started(capabilities) {
  const { folder, path } = project();
  const client = await Client.start(folder, undefined, capabilities);
  onTestFinished(() => client.stop());
  const ask = (method, name, rest) =>
    client.connection.sendRequest(method, { textDocument: { uri: uriOf(path(name)) }, ...rest });
  return { client, path, ask };
}

test("a client that declares nothing gets only the plain forms", async () => {
  const { client, path, ask } = await started({});
  const [diagnostic] = (await client.open(path("g.abnf"), "a = b\nb = BIT\nb = SP\n")).filter(
    ({ severity }) => severity === 1,
  );
  expect(diagnostic.message).toContain("the first has: b = BIT");
  expect(diagnostic).not.toHaveProperty("relatedInformation");
  const position = { line: 0, character: 4 };
  expect((await ask("textDocument/hover", "g.abnf", { position })).contents).toEqual({
    kind: "plaintext",
    value: "b = BIT",
  });
  expect(JSON.stringify(await ask("textDocument/completion", "g.abnf", { position }))).not.toMatch(
    /\$\{1|markdown/,
  );
  expect((await ask("textDocument/documentSymbol", "g.abnf"))[0]).toHaveProperty("location");
});

test("files without ABNF get no diagnostics, however broken they are", async () => {
  const { client, path } = await started();
  expect(await client.open(path("pom.xml"), "<project><name></project>")).toEqual([]);
  expect(await client.open(path("d.xml"), '<rfc><sourcecode type="abnf"></rfc>')).toHaveLength(1);
});

test("the appendix and the view are requests of their own", async () => {
  const { client, path, ask } = await started();
  await client.open(path("d.md"), "# T\n\n```abnf\na = BIT\n```\n");
  expect(JSON.stringify(await ask("rfc-abnf/appendix", "d.md"))).toContain("## Collected ABNF");
  expect(await ask("rfc-abnf/view", "d.md")).toContain('id="abnf-a"');
});
