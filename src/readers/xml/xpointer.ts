import { reachable } from "../../source/collections.js";
import { MappedText } from "../../source/mapped.js";
import type { Entities } from "./entities.js";
import { Malformed, outline } from "./outline.js";
import { buildTree, type Element } from "./tree.js";

/** The elements of a part that an XPointer names. Undefined where it names none, or is of a kind that is not read. */
export function pointedAt(
  part: MappedText,
  pointer: string,
  entities: Entities,
): MappedText | undefined {
  let roots;
  try {
    roots = buildTree(part, outline(part, entities, () => true).tags, entities);
  } catch (error) {
    if (error instanceof Malformed) return undefined;
    throw error;
  }
  const all = [...reachable(roots, ({ children }) => children)].sort((a, b) => a.at - b.at);
  const withId = (id: string) =>
    all.filter(({ attributes }) =>
      [attributes["xml:id"], attributes.anchor, attributes.id].includes(id),
    );
  const [, id, steps = ""] =
    /^(?:element\()?([A-Za-z_][\w.-]*)?((?:\/\d+)*)\)?$/.exec(pointer) ??
    /^xpointer\(id\(['"](.*)['"]\)\)$/.exec(pointer) ??
    [];
  const path =
    /^xpointer\(((?:\/\/?(?:[\w:-]+|\*)(?:\[@[\w:-]+=['"][^'"]*['"]\]|\[\d+\])?)+)\)$/.exec(
      pointer,
    )?.[1];
  const root = { children: roots };
  let found: readonly Pick<Element, "children">[] = id ? withId(id) : steps || path ? [root] : [];
  for (const step of steps.split("/").slice(1)) {
    found = found.flatMap(({ children }) => children[Number(step) - 1] ?? []);
  }
  for (const [, axis, name, key, value, nth] of path?.matchAll(
    /(\/\/?)([\w:-]+|\*)(?:\[@([\w:-]+)=['"]([^'"]*)['"]\]|\[(\d+)\])?/g,
  ) ?? []) {
    const parents = axis === "/" ? found : [...reachable(found, ({ children }) => children)];
    found = parents.flatMap(({ children }) => {
      const fitting = children.filter(
        (child) =>
          (name === "*" || child.name === name) && (!key || child.attributes[key] === value),
      );
      return nth ? (fitting[Number(nth) - 1] ?? []) : fitting;
    });
  }
  const elements = all.filter((element) => found.includes(element));
  return elements.length > 0
    ? MappedText.join(elements.map(({ at, end }) => part.slice(at, end)))
    : undefined;
}
