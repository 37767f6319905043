// The script of the generated page: it switches tabs, filters rules and handles keyboard shortcuts.
// For example, a link to "#abnf-uri" opens the ABNF tab and scrolls to that rule.

/**
 * Runs in the browser. It is embedded with `toString()`, so it cannot use anything outside itself.
 */
export function client(): void {
  const all = <T extends HTMLElement>(selector: string) => [
    ...document.querySelectorAll<T>(selector),
  ];
  const panels = all("main > section");
  const tabs = all<HTMLAnchorElement>("header nav a");
  const filter = document.querySelector<HTMLInputElement>("input#filter");

  function applyFilter() {
    const query = filter!.value.trim().toLowerCase();
    for (const item of all("[data-name]")) item.hidden = !item.dataset.name!.includes(query);
    const rules = all(".rule");
    document.querySelector("output")!.textContent =
      query && `${rules.filter(({ hidden }) => !hidden).length} of ${rules.length} rules`;
  }

  /** The URL alone determines what is shown, so reloading and going back need no other state. */
  function showCurrentUrl() {
    show(location.hash, (history.state as { top?: number } | null)?.top);
  }

  function show(hash: string, savedScrollTop?: number) {
    let id = hash.slice(1);
    try {
      id = decodeURIComponent(id);
    } catch {
      // The id is not valid percent-encoding, so use it unchanged.
    }
    const target = document.getElementById(id);
    const panel = panels.find((one) => one.contains(target)) ?? panels[0]!;
    for (const one of panels) one.hidden = one !== panel;
    for (const tab of tabs) {
      tab.setAttribute("aria-current", tab.hash === `#${panel.id}` ? "page" : "false");
    }
    if (filter && target?.closest("[data-name][hidden]")) {
      filter.value = "";
      applyFilter();
    }

    if (savedScrollTop === undefined && target && target !== panel) target.scrollIntoView();
    else scrollTo(0, savedScrollTop ?? 0);
    if (!target || target === panel) return;
    // The browser could not move the focus while the target was hidden.
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
  }

  history.scrollRestoration = "manual";
  addEventListener("hashchange", showCurrentUrl);
  addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest('a[href^="#"]');
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    // Inside the frame of an editor or of another page, the URL does not change.
    if (location.protocol === "about:") event.preventDefault();
    else history.replaceState({ top: scrollY }, "");
    setTimeout(
      () => location.hash === link.getAttribute("href") || show(link.getAttribute("href")!),
    );
  });
  addEventListener("keydown", (event) => {
    const index = tabs.findIndex((tab) => tab === event.target);
    const step = event.key === "ArrowRight" ? 1 : event.key === "ArrowLeft" ? -1 : 0;
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (index >= 0 && step !== 0) {
      const next = tabs.at((index + step) % tabs.length)!;
      next.focus();
      next.click();
    } else if (event.key === "/" && filter?.offsetParent && event.target !== filter) {
      event.preventDefault();
      filter.focus();
    }
  });
  if (filter) filter.hidden = false;
  filter?.addEventListener("input", applyFilter);
  if (matchMedia("(max-width: 60rem)").matches) {
    for (const list of all<HTMLDetailsElement>(".side details")) list.open = false;
  }
  showCurrentUrl();
}
