import { lsp } from "../../../src/cli/commands/lsp.js";

lsp({});
