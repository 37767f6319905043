// npm run schema: renews the diagnostic codes in rfc-abnf.schema.json from their one list.
import { readFileSync, writeFileSync } from "node:fs";
import { codes } from "../src/source/codes.js";

const path = "rfc-abnf.schema.json";
const schema = JSON.parse(readFileSync(path, "utf8")) as {
  properties: { severity: { properties: unknown } };
};
schema.properties.severity.properties = Object.fromEntries(
  Object.entries(codes).map(([code, { description, severity, optional }]) => [
    code,
    { description, default: optional ? "off" : severity, $ref: "#/definitions/severity" },
  ]),
);
writeFileSync(path, `${JSON.stringify(schema, null, 2)}\n`);
