/** A code block whose fence is longer than any in the text. */
export function fenced(text: string, language: string): string {
  const fence = "`".repeat(
    (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3),
  );
  return `${fence}${language}\n${text}\n${fence}`;
}

export function escapeMarkdown(text: string): string {
  return text.replace(/\s/g, " ").replace(/[\\`*_[\]<>&!#~|]/g, "\\$&");
}

export function ruleLink(name: string, anchor: string): string {
  return `[\`${name}\`](#${anchor})`;
}
