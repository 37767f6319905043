import { wrap } from "comlink";
import sample from "../../../samples/drifted.xml";
import { Desk } from "./desk.js";
import { byId, fillSelect, guarded, notify, saveAs } from "./dom.js";
import { Editor } from "./editor.js";
import { showFailure, showFindings } from "./findings.js";
import { showGrammar, showView } from "./result.js";
import type { Change, Place, Service } from "./service.js";
import { startTrial } from "./trial.js";

const TYPING_DELAY_MS = 150;

const source = new Blob([WORKER_SOURCE], { type: "text/javascript" });
const service = wrap<Service>(new Worker(URL.createObjectURL(source)));
const desk = new Desk(sample);
const setRules = startTrial((rule, text) => service.match(desk.snapshot, rule, text));
const [shown, main] = [byId<HTMLSelectElement>("shown"), byId<HTMLSelectElement>("main")];

let timer: number | undefined;
const editor = new Editor(
  byId("editor"),
  (name) => desk.textOf(name),
  (name, text) => {
    desk.setText(name, text);
    notify("");
    clearTimeout(timer);
    timer = window.setTimeout(analyse, TYPING_DELAY_MS);
  },
);

const analyse = guarded(async () => {
  const files = desk.snapshot;
  const analysis = await service.analyse(files).catch((error: Error) => error);
  if (files.version !== desk.version) return;
  if (analysis instanceof Error) {
    editor.mark({ findings: [], highlights: [] });
    return showFailure(analysis.message);
  }
  editor.mark(analysis);
  setRules(analysis.rules);
  showFindings(analysis, desk.main, {
    reveal,
    async fix(finding, fix) {
      if (files.version === desk.version) {
        apply(files.version, await service.fix(files, finding, fix));
      }
    },
  });
});

function showFiles(): void {
  byId("files").hidden = desk.names.length === 1;
  fillSelect(shown, desk.names, desk.shown);
  fillSelect(main, desk.names, desk.main);
  editor.show(desk.shown);
  analyse();
}

function reveal(place: Place): void {
  if (place.file !== desk.shown && desk.names.includes(place.file)) {
    desk.shown = place.file;
    showFiles();
  }
  if (place.file === desk.shown) editor.reveal(place);
}

/** Rejects changes that were computed for an older text, because their offsets would be wrong. */
function apply(version: number, changes: readonly Change[]): void {
  if (version !== desk.version) throw new Error("The text changed in the meantime; try again.");
  editor.apply(changes);
  const [first] = changes;
  if (first) reveal({ ...first, to: first.from });
}

const open = guarded(async (files: readonly File[]) => {
  if (files.length === 0) return;
  const names = await desk.add(files);
  const { name, replaces } = await service.likeliestMain(desk.snapshot, names);
  if (replaces && !names.includes(desk.main)) desk.replaceMain(name);
  else desk.choose(name);
  notify("");
  showFiles();
});

const mainNameWithoutExtension = () => desk.main.replace(/\.\w+$/, "");
/** The click handlers, by the id of their button in index.html. */
const actions: Record<string, () => Promise<void> | void> = {
  clear() {
    desk.startWith("");
    showFiles();
    reveal({ file: desk.main, from: 0, to: 0, line: 1 });
  },
  save: () => saveAs(desk.shown, desk.bytesOf(desk.shown)),
  collect: async () =>
    showGrammar(`${mainNameWithoutExtension()}.abnf`, await service.collect(desk.snapshot)),
  view: async () =>
    showView(`${mainNameWithoutExtension()}.html`, await service.view(desk.snapshot)),
  async update() {
    const files = desk.snapshot;
    const changes = await service.updateAppendix(files);
    apply(files.version, changes);
    notify(
      changes.length > 0
        ? "The appendix was updated. You can save the text, or undo the change."
        : "The appendix is up to date.",
    );
  },
};
for (const [id, action] of Object.entries(actions)) byId(id).onclick = guarded(action);

shown.onchange = () => {
  desk.shown = shown.value;
  showFiles();
};
main.onchange = () => {
  desk.choose(main.value);
  showFiles();
};
const picker = byId<HTMLInputElement>("open");
picker.onchange = () => {
  open([...picker.files!]);
  picker.value = "";
};
// CodeMirror would insert the text of a dropped file at the cursor, so the event is intercepted in
// the capture phase.
for (const type of ["dragover", "drop"] as const) {
  const interceptFiles = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (type === "drop") open([...event.dataTransfer.files]);
  };
  addEventListener(type, interceptFiles, { capture: true });
}
addEventListener("beforeunload", (event) => desk.keep() || event.preventDefault());

showFiles();
