import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { TRACE_FORMATS } from "../../../src/scenario/scenario.js";
import { readTrace } from "../../../src/trace/read-trace.js";
import { readAsTrace } from "../../support/traces.js";
import { filesUnder, ROOT, scratch } from "../../support/twohop.js";

function expectSound(trace) {
  if (trace instanceof Error) return void expect(trace.name, trace.stack).toBe("InputError");
  for (const [, , open, close] of trace.links)
    expect(trace.start <= open && open < close && close <= trace.end).toBe(true);
  for (const { enter, leave, velocity } of trace.vehicles) expect(enter <= leave && velocity >= 0).toBe(true);
}

const number = fc.oneof(
  fc.integer({ min: -3, max: 300 }),
  fc.constantFrom("0", "1e-300", "1e9", "1e999", "-0", "1,5", "", "x", "0.0000001"),
);
const node = fc.nat(2);
const lines = {
  ns2: fc.oneof(
    fc.tuple(node, fc.constantFrom("X_", "Y_", "Q"), number).map(([n, axis, at]) => `$node_(${n}) set ${axis} ${at}`),
    fc
      .tuple(
        number,
        node,
        fc.oneof(
          fc.constantFrom("start", "stop", "switch OFF", "set X_ 4"),
          fc.tuple(number, number, number).map((words) => `setdest ${words.join(" ")}`),
        ),
      )
      .map(([t, n, words]) => `$ns_ at ${t} "$node_(${n}) ${words}"`),
  ),
  "one-contacts": fc
    .tuple(number, fc.constant("CONN"), node, node, fc.constantFrom("up", "down", "up a"))
    .map((words) => words.join(" ")),
  "contact-plan": fc.oneof(
    fc.tuple(fc.constant("a contact"), number, number, node, node).map((words) => words.join(" ")),
    fc.constantFrom("@ 2024/01/01-10:00:00", "@ +5", "@", "a fixed 0 1", "a contact 2024/01/01-10:00:00 +9 0 1"),
  ),
  "one-movement": fc.tuple(number, node, number, number).map((words) => words.join(" ")),
  table: fc.tuple(node, number, number, number).map((cells) => cells.join(";")),
};

it.each(Object.keys(lines))(
  "makes sound links or a clean error of anything like %s",
  { timeout: 3_600_000 },
  async (format) => {
    const line = fc.oneof(
      { arbitrary: lines[format], weight: 20 },
      { arbitrary: fc.string({ unit: "binary-ascii" }), weight: 1 },
    );
    await fc.assert(
      fc.asyncProperty(fc.array(line, { maxLength: 8 }), fc.constantFrom({}, { format }), async (given, options) => {
        const trace = await readAsTrace([format === "table" ? "id;t;x;y" : "#", ...given].join("\n"), options).catch(
          (error) => error,
        );
        expectSound(trace);
      }),
    );
  },
);

const FIXTURES = join(ROOT, "test/fixtures");
const SAMPLES = filesUnder(FIXTURES).filter((name) => /^(field|inputs|parquet)\/.*(?<!yaml)$/.test(name));
const scrap = fc.oneof(
  number.map(String),
  fc.constantFrom("\n", ",", ";", " ", '"', ":", "-", "NaN", "(", "<", "]", "99999999999"),
);

it.each(SAMPLES)("makes sound links or a clean error of %s, damaged", { timeout: 3_600_000 }, async (name) => {
  const whole = readFileSync(join(FIXTURES, name), "latin1");
  const edits = fc.array(fc.tuple(fc.nat(whole.length), fc.nat(4), scrap), { maxLength: 3 });
  const format = fc.option(fc.constantFrom(...TRACE_FORMATS.filter((one) => one !== "sumo")), {
    nil: undefined,
    freq: 2,
  });
  await fc.assert(
    fc.asyncProperty(edits, format, async (changes, given) => {
      const text = changes.reduce((now, [at, length, put]) => now.slice(0, at) + put + now.slice(at + length), whole);
      expectSound(await readAsTrace(Buffer.from(text, "latin1"), { format: given }).catch((error) => error));
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 40) },
  );
});

it.each([
  ["blank lines", `id,t,x,y\n${"\n".repeat(1e6)}a,0,0,0\n`, 2000],
  ["blank lines first", `${" \n".repeat(1e6)}id,t,x,y\na,0,0,0\n`, 2 ** 17],
  ["rows of unequal length", `id,t,x,y\n"a",0,0,0\n${'""\n'.repeat(20_000)}`, 2000],
])("looks for Ctrl-C all through %s", async (_, content, linesALook) => {
  let breaths = 0;
  const breathe = async () => void breaths++;
  (await readTrace({ file: join(scratch({ t: content }), "t"), maxSpeed: 100 }, { breathe, seed: 1 })).release();
  expect(breaths).toBeGreaterThanOrEqual(content.split("\n").length / (linesALook + 1));
});
