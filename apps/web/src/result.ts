// The dialog that shows the result of an action: the collected grammar, or the page of `view`.
import { byId, make, saveAs } from "./dom.js";

export function showGrammar(name: string, text: string): void {
  open("Collected grammar", name, text, make("pre", { tabIndex: 0 }, text));
}

/** The view runs in a sandboxed frame with an opaque origin, so it cannot access this page. */
export function showView(name: string, page: string): void {
  const frame = make("iframe", { title: "Draft and grammar" });
  frame.sandbox.add("allow-scripts", "allow-downloads");
  frame.srcdoc = page;
  open("Draft and grammar", name, page, frame);
}

function open(title: string, name: string, content: string, body: Node): void {
  const dialog = byId<HTMLDialogElement>("result");
  byId("result-title").textContent = title;
  byId("result-body").replaceChildren(body);
  byId("result-save").onclick = () => saveAs(name, content);
  byId("result-close").onclick = () => dialog.close();

  dialog.showModal();
}
