import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { command, project, root, spawn } from "../support.ts";

const SESSION = `
(require 'eglot)
(find-file "g.abnf")
(apply #'eglot--connect (eglot--guess-contact))
(flymake-start)
(with-timeout (30) (while (not (flymake-diagnostics)) (accept-process-output nil 0.1)))
(princ (format "%s\\n" (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) "\\n")))
(search-forward "1*cr")
(let ((found (car (xref-backend-definitions 'eglot "crate"))))
  (princ (format "line %d\\n" (xref-location-line (xref-item-location found)))))
(eglot-rename "box")
(save-buffer)
`;

test("Emacs, set up as the manual says, gets diagnostics, a definition and a rename", () => {
  const [, setUp] = /```elisp\n([^]*?)```/.exec(readFileSync(`${root}/docs/editors.md`, "utf8"));
  const program = `${JSON.stringify(process.execPath)} ${JSON.stringify(command)} "lsp"`;
  const { folder, read } = project({
    "g.abnf": "pallet = 1*crate lid\ncrate = 1*DIGIT\n",
    "init.el": setUp.replace('"rfc-abnf" "lsp"', program),
    "session.el": SESSION,
  });
  const { stdout, stderr } = spawn(
    "emacs",
    ["--batch", "-f", "package-initialize", "-l", "init.el", "-l", "session.el"],
    { cwd: folder, env: { HOME: folder }, timeout: 90_000 },
  );
  expect(stdout, stderr).toMatch(/"lid" is not defined[^]*line 2/);
  expect(read("g.abnf")).toBe("pallet = 1*box lid\nbox = 1*DIGIT\n");
});
