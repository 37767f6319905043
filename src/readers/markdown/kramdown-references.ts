import { FAILSAFE_SCHEMA, load } from "js-yaml";
import { workNamedIn } from "../document.js";

type Yaml = Record<string, unknown> | string | null | undefined;

/**
 * The entries under `normative` and `informative`, with their aliases, and citations made in place
 * as `{{!HTTP=RFC9110}}`.
 */
export function kramdownReferences(text: string, bodyAt: number): Map<string, string | undefined> {
  const references = new Map<string, string | undefined>();
  for (const [list] of text
    .slice(0, bodyAt)
    .matchAll(/^(?:normative|informative):.*\n(?:[ \t#].*\n|\n)*/gm)) {
    const [entries] = Object.values(parsed(list) ?? {}) as Record<string, Yaml>[];
    for (const [key, entry] of Object.entries(entries ?? {})) {
      const field = (from: unknown, name: string) =>
        (from as Record<string, unknown> | null)?.[name];
      const words = (...values: unknown[]) =>
        values.filter((value): value is string => typeof value === "string" && value !== "");
      const number = words(field(field(entry, "seriesinfo"), "RFC")).map((value) => `RFC${value}`);
      const draft = field(field(entry, "seriesinfo"), "Internet-Draft");
      const names = [
        ...words(key, entry, field(entry, "="), draft, field(entry, "target")),
        ...number,
      ];
      const name = names.map(workNamedIn).find(Boolean);
      for (const label of words(key, entry, field(entry, "-"), field(entry, "display"))) {
        references.set(label, name);
      }
    }
  }
  for (const [, label, target] of text.matchAll(/(?:\{\{| of )[!?]([\w.-]+)(?:=([\w.-]+))?/g)) {
    references.set(label!, references.get(label!) ?? workNamedIn(target ?? label!));
  }
  return references;
}

/** Front matter that is not yet valid YAML is kramdown-rfc's to report. */
function parsed(yaml: string): object | undefined {
  try {
    return load(yaml, { schema: FAILSAFE_SCHEMA, json: true }) as object;
  } catch {
    return undefined;
  }
}
