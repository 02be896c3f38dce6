import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { RunWriter } from "../../../src/results/folder/run-writer.js";
import { scratch } from "../../support/twohop.js";

beforeEach(() => vi.useFakeTimers({ toFake: ["performance"] }));
afterEach(() => vi.useRealTimers());

/** A writer with `present` nodes on the road, and a way to read what it has written of the first one's log. */
function crowd(present) {
  const writer = new RunWriter(scratch(), { content: {}, road: {} }, undefined);
  for (let number = 0; number < present; number++) writer.node({ id: `car-${number}` });
  const path = join(writer.folder, "nodes", "car-0.jsonl");
  return { writer, written: () => (existsSync(path) ? readFileSync(path, "utf8") : "") };
}

it.each([
  [10, 1],
  [1000, 5],
])("with %d nodes on the road, writes logs every %d s", (present, seconds) => {
  const { writer, written } = crowd(present);
  writer.log("car-0", "one\n");
  vi.advanceTimersByTime(1000 * seconds - 10);
  writer.pause();
  expect(written()).toBe("");
  writer.log("car-0", "two\n");
  vi.advanceTimersByTime(20);
  writer.pause();
  expect(written()).toBe("one\ntwo\n");
});

it("writes more often again once the crowd has left", () => {
  const { writer, written } = crowd(1000);
  for (let left = 0; left < 990; left++) writer.vehicle({});
  writer.log("car-0", "one\n");
  vi.advanceTimersByTime(1010);
  writer.pause();
  expect(written()).toBe("one\n");
});

it.each([
  [10, 4],
  [1024, 8],
])("with %d nodes on the road, holds no more than %d MiB of log", (present, mebibytes) => {
  const { writer, written } = crowd(present);
  writer.log("car-0", "x".repeat(mebibytes * 2 ** 20));
  expect(written().length).toBe(0);
  writer.log("car-0", "x");
  expect(written().length).toBe(mebibytes * 2 ** 20 + 1);
});
