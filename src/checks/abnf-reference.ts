import type { Token } from "../abnf/tokens.js";
import { nameSpan, spanIn } from "../grammar/grammar.js";
import { identityOf } from "../readers/citations.js";
import type { Check } from "./check.js";

/** A draft that has ABNF must cite RFC 5234, and RFC 7405 too if it has `%s` or `%i`. */
export const abnfReference: Check = function* ({ grammar }) {
  const { document, fragments } = grammar;
  const definitions = fragments.flatMap((one) => (one.notation === "abnf" ? one.definitions : []));
  const isDraft = fragments.some(({ block }) => block.width < Infinity);
  if (definitions.length === 0 || !isDraft) return;
  const cites = (rfcs: string) =>
    new RegExp(`(?:RFC|rfc)[ .-]?(${rfcs})(?!\\d)`).exec(document.source.text)?.[1] ??
    [...document.references().values()].find((name) =>
      new RegExp(`^rfc(${rfcs})$`).test(name ?? ""),
    );
  const lacks = (rfc: string) => !cites(rfc) && document.references().size > 0;
  const predates = Number(identityOf(document).self?.slice(3)) <= 5234;
  if (!predates && lacks("5234") && !/STD ?68/.test(document.source.text)) {
    const old = cites("2234|4234");
    const message = old
      ? `RFC ${old.replace("rfc", "")} is obsolete; cite RFC 5234 for ABNF`
      : "this document has ABNF, but does not cite RFC 5234, which defines it";
    yield { code: "abnf-reference", at: nameSpan(definitions[0]!), message };
  }
  const isPrefixed = ({ kind, text }: Token) => kind === "string" && text.startsWith("%");
  const user = definitions.find(({ tokens }) => tokens.some(isPrefixed));
  if (user && lacks("7405")) {
    const token = user.tokens.find(isPrefixed)!;
    const message = `${token.text.slice(0, 2)} comes from RFC 7405, which this document does not cite`;
    yield { code: "abnf-reference", at: spanIn(user, token), message };
  }
};
