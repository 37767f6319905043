import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { command, project, root, sample, spawn } from "../support.ts";

const SESSION = `
local function ask(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 20000))
  return reply.result
end
local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

vim.cmd("edit d.xml")
vim.wait(20000, function() return #errors() > 0 end)
local seen = { first = errors()[1].code, line = errors()[1].lnum + 1 }
vim.cmd("%s/4\\\\*6DIGIT/4*8DIGIT/")
seen.cleared = vim.wait(20000, function() return #errors() == 0 end)
vim.fn.search('&gt;" \\\\zsdepot')
seen.definition = ask("definition")[1].range.start.line + 1
vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "hub" }), "utf-16")
vim.cmd("write")
vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
`;

test("Neovim, set up as the manual says, gets diagnostics, a definition and a rename", () => {
  const [, setUp] = /```lua\n([^]*?)```/.exec(readFileSync(`${root}/docs/editors.md`, "utf8"));
  const init = setUp.replace(
    '"rfc-abnf", "lsp"',
    `${JSON.stringify(process.execPath)}, ${JSON.stringify(command)}, "lsp"`,
  );
  const { folder, read } = project({
    "d.xml": sample("drifted.xml"),
    "init.lua": init,
    "session.lua": SESSION,
  });
  const env = { XDG_CACHE_HOME: folder, XDG_DATA_HOME: folder, XDG_STATE_HOME: folder };
  spawn(
    "nvim",
    ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile session.lua", "-c", "qa!"],
    { cwd: folder, env, timeout: 90_000 },
  );
  expect(JSON.parse(read("seen.json"))).toEqual({
    first: "appendix-mismatch",
    line: 46,
    cleared: true,
    definition: 29,
  });
  expect(read("d.xml").match(/^route = .*/gm)).toEqual([
    'route = "&lt;" hub "&gt;" hub *( "/" hub )',
    'route = "<" hub ">" hub *( "/" hub )',
  ]);
});
