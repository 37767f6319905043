/** Creates an element. String children become text nodes, and are never parsed as HTML. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function fillSelect(
  select: HTMLSelectElement,
  names: readonly string[],
  chosen: string,
): void {
  const same =
    select.length === names.length && names.every((name, at) => select.options[at]!.value === name);
  if (!same) select.replaceChildren(...names.map((name) => new Option(name, name)));
  select.value = names.includes(chosen) ? chosen : (names[0] ?? "");
}

export function saveAs(name: string, content: string | Uint8Array): void {
  const blob = new Blob([content as BlobPart], { type: "application/octet-stream" });
  const href = URL.createObjectURL(blob);
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function notify(message: string, isError = false): void {
  Object.assign(byId("notice"), { textContent: message, className: isError ? "error" : "" });
}

/** Wraps an event handler, so that its errors are shown on the page and not only in the console. */
export function guarded<Args extends unknown[]>(action: (...args: Args) => Promise<void> | void) {
  return (...args: Args): void => {
    (async () => action(...args))().catch((error: Error) => notify(error.message, true));
  };
}
