// Writes scenarios/schema.json from the validator. A test fails while the two differ.
import { writeFileSync } from "node:fs";
import { jsonSchema } from "../dist/src/scenario/keys/schema.js";

writeFileSync(new URL("../scenarios/schema.json", import.meta.url), `${JSON.stringify(jsonSchema(), null, 2)}\n`);
