import { FAILSAFE_SCHEMA, load } from "js-yaml";
import { citedDocumentIn } from "../document.js";

type Yaml = Record<string, unknown> | string | null | undefined;

/** Matches the line "normative:" or "informative:" and the indented lines below it. */
const YAML_REFERENCE_LIST = /^(?:normative|informative):.*\n(?:[ \t#].*\n|\n)*/gm;

/**
 * Maps citation labels to works. The labels come from the front matter entries under `normative`
 * and `informative`, from their aliases, and from inline citations such as `{{!HTTP=RFC9110}}`.
 */
export function kramdownReferences(text: string, bodyAt: number): Map<string, string | undefined> {
  const references = new Map<string, string | undefined>();
  for (const [list] of text.slice(0, bodyAt).matchAll(YAML_REFERENCE_LIST)) {
    const [entries] = Object.values(tryParseYaml(list) ?? {}) as Record<string, Yaml>[];
    for (const [key, entry] of Object.entries(entries ?? {})) {
      const field = (from: unknown, name: string) =>
        (from as Record<string, unknown> | null)?.[name];
      const nonEmptyStrings = (...values: unknown[]) =>
        values.filter((value): value is string => typeof value === "string" && value !== "");
      const number = nonEmptyStrings(field(field(entry, "seriesinfo"), "RFC")).map(
        (value) => `RFC${value}`,
      );
      const draft = field(field(entry, "seriesinfo"), "Internet-Draft");
      const names = [
        ...nonEmptyStrings(key, entry, field(entry, "="), draft, field(entry, "target")),
        ...number,
      ];
      const name = names.map(citedDocumentIn).find(Boolean);
      for (const label of nonEmptyStrings(key, entry, field(entry, "-"), field(entry, "display"))) {
        references.set(label, name);
      }
    }
  }
  for (const [, label = "", target] of text.matchAll(
    /(?:\{\{| of )[!?]([\w.-]+)(?:=([\w.-]+))?/g,
  )) {
    references.set(label, references.get(label) ?? citedDocumentIn(target ?? label));
  }
  return references;
}

/** Invalid YAML is ignored here, because kramdown-rfc reports it. */
function tryParseYaml(yaml: string): object | undefined {
  try {
    return load(yaml, { schema: FAILSAFE_SCHEMA, json: true }) as object;
  } catch {
    return undefined;
  }
}
