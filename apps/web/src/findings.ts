import { plural } from "../../../src/source/words.js";
import { byId, guarded, make } from "./dom.js";
import type { Analysis, Place } from "./service.js";

export interface Actions {
  reveal(place: Place): void;
  fix(finding: number, fix: number): Promise<void>;
}

const SEVERITY_ORDER = ["error", "warning", "note"] as const;
const MAX_LISTED_FINDINGS = 300;

/** Lists the findings, the most severe first. Places in the file `main` omit the file name. */
export function showFindings({ findings, counts }: Analysis, main: string, actions: Actions): void {
  const link = (place: Place) =>
    make(
      "button",
      { className: "place", onclick: () => actions.reveal(place) },
      `${place.file === main ? "" : `${place.file}, `}line ${place.line}`,
    );
  const itemOf = ([index, finding]: [number, Analysis["findings"][number]]) =>
    make(
      "li",
      {},
      make("strong", { className: finding.severity }, finding.severity),
      " ",
      link(finding),
      make("small", {}, finding.code),
      make("p", {}, finding.message),
      ...finding.related.map((other) =>
        make("p", {}, link(other), make("code", {}, other.message)),
      ),
      ...(finding.detail ? [make("p", {}, make("code", {}, finding.detail))] : []),
      ...(finding.remedy ? [make("p", {}, finding.remedy)] : []),
      ...finding.fixes.map((title, fix) =>
        make("button", { onclick: guarded(() => actions.fix(index, fix)) }, title),
      ),
    );
  const groups = SEVERITY_ORDER.map((severity) =>
    [...findings.entries()].filter(([, finding]) => finding.severity === severity),
  );
  byId("findings").replaceChildren(...groups.flat().slice(0, MAX_LISTED_FINDINGS).map(itemOf));
  const parts = [
    counts.fragments > 0
      ? `${plural(counts.rules, "rule")} in ${plural(counts.fragments, "fragment")}`
      : "No ABNF was found",
    counts.agrees && "the appendix agrees",
    ...groups.map(
      ({ length }, at) => (length > 0 || at === 0) && plural(length, SEVERITY_ORDER[at]!),
    ),
    findings.length > MAX_LISTED_FINDINGS && `the first ${MAX_LISTED_FINDINGS} are listed`,
  ];
  Object.assign(byId("summary"), { textContent: parts.filter(Boolean).join(", "), className: "" });
}

export function showFailure(message: string): void {
  byId("findings").replaceChildren();
  Object.assign(byId("summary"), { textContent: message, className: "error" });
}
