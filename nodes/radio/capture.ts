import type { FileLayout } from "../../src/coding/code.js";
import { generationOf } from "../../src/coding/generations.js";
import { vectorSize } from "../../src/coding/vector.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import { CARRIER, type FrameRecord, MESSAGE, MOST_HOPS, type Transmittable, WHOLE } from "../../src/wire/frame.js";
import { type CapturedFrame, captureBlock, captureShift } from "../../src/wire/pcapng.js";
import type { LinkEnd } from "./link-end.js";

type Route = Pick<CapturedFrame, "time" | "isOwn" | "isRetry" | "from" | "to" | "hops" | "header">;

/** The frames that one node sent and heard. They come out of order, and wait here until no earlier one can come. */
export class Capture {
  readonly #plan: NodePlan;
  readonly #files: readonly FileLayout[];
  #frames: { time: number; order: number; block: Buffer }[] = [];

  constructor(plan: NodePlan, files: readonly FileLayout[]) {
    this.#plan = plan;
    this.#files = files;
  }

  /** A frame that ends at `time`, whether or not it arrives. A broadcast has no `link`. */
  sent(link: LinkEnd | undefined, time: number, content: Transmittable, header?: Transmittable, isRetry = false): void {
    const hops = Math.min(content.hops + 1, MOST_HOPS);
    this.#add(content, -1, {
      time,
      isOwn: true,
      isRetry,
      from: this.#plan,
      to: link?.peer,
      hops,
      header: header?.bytes,
    });
  }

  heard(link: LinkEnd, record: FrameRecord): void {
    const { time, hops, memory, at, end, size } = record;
    const to = record.wasBroadcast ? undefined : this.#plan;
    const header = memory.bytes.subarray(end + 1, at + size);
    this.#add(record, link.grant.link, { time, isOwn: false, isRetry: false, from: link.peer, to, hops, header });
  }

  /** Removes the frames from before `time`. */
  take(time: number): Buffer {
    const ready = this.#frames.filter((frame) => frame.time < time);
    this.#frames = this.#frames.filter((frame) => frame.time >= time);
    ready.sort((one, other) => one.time - other.time || one.order - other.order);
    return Buffer.concat(ready.map(({ block }) => block));
  }

  #add(content: Transmittable, order: number, route: Route): void {
    const { id, form, bytes, generation } = content;
    // A whole file is no single frame.
    if (form === WHOLE) return;
    const file = form === MESSAGE ? 0 : content.file;
    const vectorBytes =
      form === MESSAGE || form === CARRIER ? 0 : vectorSize(form, generationOf(this.#files[file], generation).blocks);
    const block = captureBlock(
      { ...route, id, form, file, generation, vectorBytes, bytes },
      captureShift(this.#plan.start),
    );
    this.#frames.push({ time: route.time, order, block });
  }
}
