/** Runs in the page. Its source is put there as text, so it may use nothing outside itself. */
export function client(): void {
  const all = <T extends HTMLElement>(selector: string) => [
    ...document.querySelectorAll<T>(selector),
  ];
  const panels = all("main > section");
  const tabs = all<HTMLAnchorElement>("header nav a");
  const filter = document.querySelector<HTMLInputElement>("input#filter");

  function applyFilter() {
    const wanted = filter!.value.trim().toLowerCase();
    for (const item of all("[data-name]")) item.hidden = !item.dataset.name!.includes(wanted);
    const rules = all(".rule");
    document.querySelector("output")!.textContent =
      wanted && `${rules.filter(({ hidden }) => !hidden).length} of ${rules.length} rules`;
  }

  /** The address alone says what is shown, so that reloading and going back need no other state. */
  function followAddress() {
    show(location.hash, (history.state as { top?: number } | null)?.top);
  }

  function show(hash: string, left?: number) {
    let id = hash.slice(1);
    try {
      id = decodeURIComponent(id);
    } catch {
      // It is taken as it stands.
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

    if (left === undefined && target && target !== panel) target.scrollIntoView();
    else scrollTo(0, left ?? 0);
    if (!target || target === panel) return;
    // The browser could not move the focus while the target was hidden.
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
  }

  history.scrollRestoration = "manual";
  addEventListener("hashchange", followAddress);
  addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest('a[href^="#"]');
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    // In the frame of an editor or of another page, the address does not change.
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
  followAddress();
}
