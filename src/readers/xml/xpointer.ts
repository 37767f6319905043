// Evaluates the `xpointer` attribute of an XInclude, which selects elements of the included file.
// Only ids, child sequences such as "element(/1/2)" and simple XPath paths are supported.

import { reachable } from "../../source/collections.js";
import { MappedText } from "../../source/mapped.js";
import type { Entities } from "./entities.js";
import { MalformedXmlError, outline } from "./outline.js";
import { buildTree, type Element } from "./tree.js";

/** Matches "grammar", "element(grammar/2)" or "element(/1/2)". */
const ELEMENT_POINTER = /^(?:element\()?(?<id>[A-Za-z_][\w.-]*)?(?<steps>(?:\/\d+)*)\)?$/;

/** Matches "xpointer(id('grammar'))". */
const ID_POINTER = /^xpointer\(id\(['"](?<id>.*)['"]\)\)$/;

/** Matches "xpointer(/rfc//section[@anchor='grammar'])". */
const XPATH_POINTER =
  /^xpointer\((?<path>(?:\/\/?(?:[\w:-]+|\*)(?:\[@[\w:-]+=['"][^'"]*['"]\]|\[\d+\])?)+)\)$/;

/** One step of such a path. Matches "//section[@anchor='grammar']" or "/section[2]". */
const XPATH_STEP =
  /(?<axis>\/\/?)(?<name>[\w:-]+|\*)(?:\[@(?<key>[\w:-]+)=['"](?<value>[^'"]*)['"]\]|\[(?<nth>\d+)\])?/g;

/**
 * The elements of an included file that an XPointer selects. Undefined if it selects none, or if
 * its syntax is not supported.
 */
export function selectByXPointer(
  part: MappedText,
  pointer: string,
  entities: Entities,
): MappedText | undefined {
  let roots;
  try {
    roots = buildTree(part, outline(part, entities, "all").tags, entities);
  } catch (error) {
    if (error instanceof MalformedXmlError) return undefined;
    throw error;
  }
  const all = [...reachable(roots, ({ children }) => children)].sort((a, b) => a.at - b.at);
  const withId = (id: string) =>
    all.filter(({ attributes }) =>
      [attributes["xml:id"], attributes.anchor, attributes.id].includes(id),
    );
  const { id, steps = "" } =
    (ELEMENT_POINTER.exec(pointer) ?? ID_POINTER.exec(pointer))?.groups ?? {};
  const path = XPATH_POINTER.exec(pointer)?.groups?.path;
  const root = { children: roots };
  let found: readonly Pick<Element, "children">[] = id ? withId(id) : steps || path ? [root] : [];
  for (const step of steps.split("/").slice(1)) {
    found = found.flatMap(({ children }) => children[Number(step) - 1] ?? []);
  }
  for (const { groups } of path?.matchAll(XPATH_STEP) ?? []) {
    const { axis, name, key, value, nth } = groups ?? {};
    const parents = axis === "/" ? found : [...reachable(found, ({ children }) => children)];
    found = parents.flatMap(({ children }) => {
      const matching = children.filter(
        (child) =>
          (name === "*" || child.name === name) && (!key || child.attributes[key] === value),
      );
      return nth ? (matching[Number(nth) - 1] ?? []) : matching;
    });
  }
  const elements = all.filter((element) => found.includes(element));
  return elements.length > 0
    ? MappedText.join(elements.map(({ at, end }) => part.slice(at, end)))
    : undefined;
}
