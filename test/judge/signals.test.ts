import { afterEach, expect, test, vi } from "vitest";
import { faultsOf, grammarOf } from "../support.ts";
import { fixtures } from "./fixtures.ts";

const within = (value) =>
  typeof value?.holds === "function"
    ? [value]
    : value && typeof value === "object"
      ? Object.values(value).flatMap(within)
      : [];
const signals = new Map(
  within(import.meta.glob("../../src/judge/*.ts", { eager: true })).map((one) => [one.name, one]),
);

async function outcomeOf(files) {
  const { rules, passedOver } = await grammarOf(files);
  return {
    found: [rules.map(({ name }) => name).join(" "), ...(await faultsOf(files))].join("; "),
    reason: passedOver[0]?.fragment.reason.name,
  };
}

afterEach(() => vi.restoreAllMocks());

test("each signal has a fixture", () => {
  expect(Object.keys(fixtures).sort()).toEqual([...signals.keys()].sort());
});

test.each(Object.entries(fixtures))(
  "%s decides its fixture",
  async (name, [files, found, reason]) => {
    const expected = { found, ...(reason && { reason }) };
    expect(await outcomeOf(files)).toMatchObject(expected);
    vi.spyOn(signals.get(name), "holds").mockReturnValue(false);
    expect(await outcomeOf(files)).not.toMatchObject(expected);
  },
);
