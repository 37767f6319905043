import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField, type Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Analysis, Change, Place } from "./service.js";

const setColours = StateEffect.define<DecorationSet>();
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (value, { effects, changes }) =>
    effects.find((effect) => effect.is(setColours))?.value ?? value.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

const panel = { background: "var(--well)", color: "var(--text)", borderColor: "var(--line)" };
const theme = EditorView.theme({
  "&": { height: "100%" },
  ".cm-scroller": { font: "13px/1.5 var(--mono)" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": { ...panel, color: "var(--faint)" },
  ".cm-tooltip, .cm-panels, .cm-button, .cm-textfield": panel,
});

/** One CodeMirror view for all files. Each file keeps its own selection and undo history. */
export class Editor {
  private readonly view: EditorView;
  private readonly states = new Map<string, EditorState>();
  private shown = "";

  constructor(
    parent: HTMLElement,
    private readonly textOf: (name: string) => string,
    private readonly changed: (name: string, text: string) => void,
  ) {
    this.view = new EditorView({ parent, dispatch: (transaction) => this.dispatch(transaction) });
  }

  show(name: string): void {
    this.shown = name;
    this.view.setState(this.stateOf(name));
  }

  reveal({ from, to }: Place): void {
    const { length } = this.view.state.doc;
    const selection = { anchor: Math.min(from, length), head: Math.min(to, length) };
    const effects = EditorView.scrollIntoView(selection.anchor, { y: "center" });
    this.view.dispatch({ selection, effects });
    this.view.focus();
  }

  /** Applies changes, as one undo step for each file. */
  apply(all: readonly Change[]): void {
    for (const name of new Set(all.map(({ file }) => file))) {
      const changes = all.filter(({ file }) => file === name);
      const state = name === this.shown ? this.view.state : this.stateOf(name);
      this.dispatch(state.update({ changes }), name);
    }
  }

  mark({ findings, highlights }: Pick<Analysis, "findings" | "highlights">): void {
    const isHere = ({ file }: Place) => file === this.shown;
    const diagnostics = findings.filter(isHere).map(({ from, to, severity, message }) => ({
      from,
      to,
      message,
      severity: severity === "note" ? ("hint" as const) : severity,
    }));
    const marks = highlights
      .filter((one) => isHere(one) && one.from < one.to)
      .map(({ from, to, kind }) => Decoration.mark({ class: `abnf-${kind}` }).range(from, to));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: setColours.of(Decoration.set(marks, true)),
    });
  }

  private dispatch(transaction: Transaction, name = this.shown): void {
    this.states.set(name, transaction.state);
    if (name === this.shown) this.view.update([transaction]);
    if (transaction.docChanged) this.changed(name, transaction.newDoc.toString());
  }

  private stateOf(name: string): EditorState {
    const [known, doc] = [this.states.get(name), this.textOf(name)];
    if (known?.doc.toString() === doc) return known;
    // The Tab key is not bound, so that keyboard users can always leave the editor with it.
    const keys = keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]);
    const label = EditorView.contentAttributes.of({ "aria-label": `Text of ${name}` });
    const extensions = [lineNumbers(), lintGutter(), history(), keys, label, colours, theme];
    return EditorState.create({ doc, extensions });
  }
}
