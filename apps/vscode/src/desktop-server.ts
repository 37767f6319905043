import { lspCommand } from "../../../src/cli/commands/lsp.js";

lspCommand({});
