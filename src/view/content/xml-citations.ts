// Converts the bibliography entries and cross-references of RFC XML. For example,
// `<xref target="RFC5234" section="2"/>` becomes "Section 2 of [RFC5234]".

import { childNamed, type Element } from "../../readers/xml/tree.js";
import { type Content, element, linkTo, contentText } from "./content.js";

/** The text for an `<author>`, `<contact>`, `<date>` or `<seriesInfo>`, from its attributes. */
export function textFromAttributes({ name, attributes }: Element): string {
  const { fullname, initials, surname, role, day, month, year, value } = attributes;
  const words =
    name === "date"
      ? [day, monthName(month), year]
      : name === "seriesInfo"
        ? [attributes.name, value]
        : [fullname ?? [initials, surname].join(" ").trim(), role && `(${role})`];
  return words.filter(Boolean).join(" ");
}

export function describeReference(
  reference: Element,
  inside: (part: Element) => Content[],
): Content {
  const { anchor, target } = reference.attributes;
  const label = `[${anchor ?? ""}]`;
  if (reference.name === "referencegroup") {
    return element(
      "div",
      [element("p", [element("strong", [label])]), element("blockquote", inside(reference))],
      anchor,
      label,
    );
  }
  const parts = [...(childNamed(reference, "front")?.children ?? []), ...reference.children];
  const named = (name: string) => parts.filter((part) => part.name === name);
  const text = (part: Element) => contentText(inside(part)).replace(/\s+/g, " ").trim();
  const facts = [
    ...named("author").map((author) => textFromAttributes(author) || text(author)),
    ...named("title").map((title) => `"${text(title)}"`),
    ...named("refcontent").map(text),
    ...[...named("seriesInfo"), ...named("date")].map(textFromAttributes),
  ];
  const address = target ? [", ", linkTo(target, target)] : [];
  return element(
    "p",
    [
      element("strong", [label]),
      " ",
      facts.filter(Boolean).join(", "),
      ...address,
      ". ",
      ...named("annotation").flatMap(inside),
    ],
    anchor,
    label,
  );
}

export function inlineCitation(
  { attributes }: Element,
  children: Content[],
  references: ReadonlyMap<string, unknown>,
): Content[] {
  const { target = "", derivedContent, section = attributes["x:sec"], sectionFormat } = attributes;
  const isReference = references.has(target);
  const generated =
    derivedContent &&
    (isReference && attributes.format !== "title" ? `[${derivedContent}]` : derivedContent);
  const hasOwnText = contentText(children).trim() !== "";
  if (section && sectionFormat === "bare" && !hasOwnText) return [linkTo(`#${target}`, section)];
  if (hasOwnText && (!isReference || attributes.format === "none" || sectionFormat === "bare")) {
    return [linkTo(`#${target}`, ...children)];
  }
  const cited = linkTo(
    `#${target}`,
    ...(generated ? [generated] : isReference ? [`[${target}]`] : []),
  );
  if (hasOwnText) return [...children, " ", cited];
  return section
    ? [`${/^[A-Z]/.test(section) ? "Appendix" : "Section"} ${section} of `, cited]
    : [cited];
}

function monthName(month: string | undefined): string | undefined {
  return /^\d\d?$/.test(month ?? "")
    ? new Date(2000, Number(month) - 1).toLocaleString("en", { month: "long" })
    : month;
}
