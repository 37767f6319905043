/** All strings over the alphabet, up to a length. */
export function stringsOver(alphabet, length) {
  return length === 0
    ? [""]
    : [
        "",
        ...stringsOver(alphabet, length - 1).flatMap((rest) =>
          [...alphabet].map((first) => first + rest),
        ),
      ];
}

/** The matches of each rule up to a length, by applying the definitions until nothing is added. */
export function enumerate(rules, length) {
  const languages = new Map(rules.map(({ key }) => [key, new Set()]));
  const product = (left, right) =>
    new Set(
      [...left].flatMap((a) =>
        [...right].flatMap((b) => (a.length + b.length <= length ? a + b : [])),
      ),
    );
  const repeat = (item, min, max) => {
    const result = new Set();
    let power = new Set([""]);
    for (
      let count = 0;
      count <= Math.min(max, min + length);
      count++, power = product(power, item)
    ) {
      if (count >= min) for (const text of power) result.add(text);
    }
    return result;
  };
  const of = (node) =>
    ({
      alternation: () => new Set(node.items.flatMap((item) => [...of(item)])),
      concatenation: () => node.items.map(of).reduce(product),
      repetition: () => repeat(of(node.item), node.min, node.max),
      option: () => repeat(of(node.item), 0, 1),
      group: () => of(node.item),
      reference: () => languages.get(node.key),
      string: () => new Set([node.value]),
      range: () =>
        new Set(
          Array.from({ length: node.max - node.min + 1 }, (_, index) =>
            String.fromCharCode(node.min + index),
          ),
        ),
    })[node.kind]();
  for (let grew = true; grew;) {
    grew = false;
    for (const { key, expression } of rules) {
      const language = of(expression);
      grew ||= language.size > languages.get(key).size;
      languages.set(key, language);
    }
  }
  return languages;
}
