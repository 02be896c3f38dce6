// Draws one moment of a run: the highway from above, or a map.

import { metres } from "../../../base/numbers.js";
import { type Point, placeOn, type Scene, tenthsAt, type Vehicle } from "../../charts/run/scene.js";
import { contextOf } from "../parts/dom.js";
import { theme } from "../parts/theme.js";
import { drawTrail, holderAt } from "./message-trail.js";

// Pixels.
const MARGIN = 22;
const HIGHWAY = { height: 210, side: 52, ramp: 34 };
const REACH = 14;
/** A street is drawn at its width in metres, within these numbers of pixels. */
const STREET = { metres: 10, least: 0.8, most: 7 };

export class RoadView {
  width = 0;
  zoom = 1;
  readonly #scene: Scene;
  readonly #canvas: HTMLCanvasElement;
  readonly #isHighway: boolean;
  readonly #bounds: [low: Point, high: Point];
  /** For each vehicle of a highway, its distance from the middle in pixels: the faster, the nearer. */
  readonly #lanes: number[];
  /** The roads and the buildings of the map, in metres. */
  readonly #streets = new Path2D();
  readonly #buildings = new Path2D();
  /** In metres. It follows the selected vehicle until the reader drags it. */
  #centre: Point = [0, 0];
  #following = true;
  #scale = 1;
  #height = 0;
  #drawn: [Vehicle, Point][] = [];

  constructor(scene: Scene, canvas: HTMLCanvasElement) {
    const { place, range } = scene.data;
    const [low, high] = scene.bounds();
    const rim = place.kind === "map" ? range / 2 : 0;
    this.#scene = scene;
    this.#canvas = canvas;
    this.#isHighway = place.kind === "highway";
    this.#bounds = [
      [low[0] - rim, low[1] - rim],
      [high[0] + rim, high[1] + rim],
    ];
    for (const [path, lines] of [
      [this.#streets, scene.groundLines()],
      [this.#buildings, scene.buildingRings()],
    ] as const) {
      for (const [first, ...rest] of lines) {
        path.moveTo(...first);
        for (const point of rest) path.lineTo(...point);
      }
    }
    const speeds = scene.vehicles.map(({ velocity }) => Math.abs(velocity));
    const least = Math.min(...speeds);
    const most = Math.max(...speeds);
    const outwards = (speed: number): number => (most > least ? (most - speed) / (most - least) : 0.5);
    this.#lanes = scene.vehicles.map(
      ({ velocity }, index) => Math.sign(velocity) * (11 + (HIGHWAY.side - 22) * outwards(speeds[index])),
    );
  }

  follow(): void {
    this.#following = true;
  }

  pan([right, down]: Point): void {
    this.#following = false;
    this.#centre = [this.#centre[0] - right / this.#scale, this.#centre[1] + down / this.#scale];
  }

  vehicleAt([x, y]: Point): Vehicle | undefined {
    const distance = ([, point]: [Vehicle, Point]): number => Math.hypot(point[0] - x, point[1] - y);
    return this.#drawn
      .filter((entry) => distance(entry) < REACH)
      .sort((one, other) => distance(one) - distance(other))[0]?.[0];
  }

  /** Returns the vehicles that are there. */
  draw(): Vehicle[] {
    const { time, vehicles, message } = this.#scene;
    this.#frame();
    const context = contextOf(this.#canvas, this.width, this.#height);
    context.font = "12px system-ui, sans-serif";
    this.#drawn = vehicles.flatMap((vehicle): [Vehicle, Point][] => {
      const point = time >= vehicle.start && time <= vehicle.leave && this.#pointOf(vehicle.node);
      return point ? [[vehicle, point]] : [];
    });
    this.#ground(context);
    this.#links(context);
    if (message) drawTrail(context, message, time, (node, at) => this.#pointOf(node, at));
    this.#nodes(context);
    return this.#drawn.map(([vehicle]) => vehicle);
  }

  #frame(): void {
    const [low, high] = this.#bounds;
    const size = [0, 1].map((axis) => Math.max(high[axis] - low[axis], 1e-9));
    const across = Math.max(1, this.width - 2 * MARGIN);
    this.#height = this.#isHighway
      ? HIGHWAY.height
      : Math.round(Math.min(480, Math.max(200, (across * size[1]) / size[0] + 2 * MARGIN)));
    const room = [across, this.#height - 2 * MARGIN];
    this.#scale = this.zoom * Math.min(room[0] / size[0], this.#isHighway ? Infinity : room[1] / size[1]);
    const { moves, time } = this.#scene;
    const wanted = (this.#following && placeOn(moves[this.#marked() ?? -1] ?? [], time)) || this.#centre;
    this.#centre = [0, 1].map((axis) => {
      const half = Math.min(size[axis], room[axis] / this.#scale) / 2;
      return Math.min(high[axis] - half, Math.max(low[axis] + half, wanted[axis]));
    }) as Point;
  }

  #project([x, y]: Point): Point {
    const up = this.#isHighway ? 0 : (y - this.#centre[1]) * this.#scale;
    return [this.width / 2 + (x - this.#centre[0]) * this.#scale, this.#height / 2 - up];
  }

  /** The node that is followed and named: the one that has the selected message, or else the selected vehicle. */
  #marked(): number | undefined {
    const { message, selected, time } = this.#scene;
    return message ? holderAt(message, time) : selected?.node;
  }

  #pointOf(node: number, time = this.#scene.time): Point | undefined {
    const { moves, data } = this.#scene;
    const place = placeOn(moves[node] ?? [], time);
    if (!place) return undefined;
    const [x, y] = this.#project(place);
    const lane = this.#isHighway ? this.#lanes[node - data.infostations.length] : undefined;
    return lane === undefined
      ? [x, y]
      : [x, y + lane + place[1] * (Math.sign(lane) * (HIGHWAY.side + HIGHWAY.ramp) - lane)];
  }

  #stations(): Point[] {
    return this.#scene.data.infostations.map((_, node) => this.#pointOf(node)).filter((point) => point !== undefined);
  }

  #ground(context: CanvasRenderingContext2D): void {
    const { data, moves } = this.#scene;
    const { road, faint, series } = theme();
    const middle = this.#height / 2;
    Object.assign(context, { fillStyle: road, strokeStyle: road, lineWidth: 7, lineCap: "round" });
    context.beginPath();
    if (data.place.kind === "highway") {
      const [left] = this.#project([0, 0]);
      const [right] = this.#project([data.place.length, 0]);
      context.fillRect(left, middle - HIGHWAY.side, right - left, 2 * HIGHWAY.side);
      context.fillRect(left - 7, middle, 14, HIGHWAY.side + HIGHWAY.ramp);
      context.fillRect(right - 7, middle - HIGHWAY.side - HIGHWAY.ramp, 14, HIGHWAY.side + HIGHWAY.ramp);
      context.fillStyle = theme().paper;
      context.fillRect(left, middle - 1, right - left, 2);
    } else if (this.#scene.ground) this.#drawStreets(context);
    if (data.place.kind === "map" && !this.#scene.hasStreets) {
      // The roads are wherever somebody drove. A sample of the moves shows them.
      const all = moves.flat();
      for (let index = 0; index < all.length; index += Math.ceil(all.length / 5000)) {
        context.moveTo(...this.#project([all[index][2], all[index][3]]));
        context.lineTo(...this.#project([all[index][4], all[index][5]]));
      }
      context.stroke();
    }
    if (data.place.kind === "contacts") return;
    context.fillStyle = `${series[1]}2e`;
    for (const node of data.infostations.keys()) {
      const [x, y] = this.#pointOf(node) ?? [Number.NaN, Number.NaN];
      const reach = (data.ranges?.[node] ?? data.range) * this.#scale;
      context.beginPath();
      if (this.#isHighway) context.rect(x - reach, middle - HIGHWAY.side, 2 * reach, 2 * HIGHWAY.side);
      else context.arc(x, y, reach, 0, 2 * Math.PI);
      context.fill();
    }
    const length = 10 ** Math.floor(Math.log10(this.width / 4 / this.#scale));
    Object.assign(context, { fillStyle: faint, textAlign: "right" });
    context.fillRect(this.width - MARGIN - length * this.#scale, this.#height - 10, length * this.#scale, 2);
    context.fillText(metres(length), this.width - MARGIN, this.#height - 15);
  }

  #drawStreets(context: CanvasRenderingContext2D): void {
    const scale = this.#scale;
    context.save();
    context.transform(scale, 0, 0, -scale, ...this.#project([0, 0]));
    context.fillStyle = theme().building;
    context.fill(this.#buildings, "evenodd");
    context.strokeStyle = theme().street;
    context.lineWidth = Math.min(STREET.most, Math.max(STREET.least, STREET.metres * scale)) / scale;
    context.lineJoin = "round";
    context.stroke(this.#streets);
    context.restore();
  }

  #links(context: CanvasRenderingContext2D): void {
    const scene = this.#scene;
    Object.assign(context, { lineWidth: 1.5, globalAlpha: scene.message ? 0.25 : 0.75 });
    for (const [vehicle, point] of this.#drawn) {
      for (const link of vehicle.links ?? []) {
        const peer = link[1] <= scene.time && scene.time <= link[2] && this.#pointOf(link[0]);
        if (!peer) continue;
        context.strokeStyle = theme().series[scene.isInfostation(link) ? 1 : 0];
        context.beginPath();
        context.moveTo(...point);
        context.lineTo(...peer);
        context.stroke();
      }
    }
    context.globalAlpha = 1;
  }

  #nodes(context: CanvasRenderingContext2D): void {
    const { time, data } = this.#scene;
    const { ink, faint, paper, series, progress } = theme();
    context.fillStyle = series[1];
    for (const [x, y] of this.#stations()) {
      context.fill(new Path2D(`M${x} ${y - 9}l8 15h-16z`));
    }
    const inView = this.#drawn.filter(
      ([, [x, y]]) => x > -REACH && x < this.width + REACH && y > -REACH && y < this.#height + REACH,
    );
    const radius = Math.min(7, Math.max(2, 1.8 * Math.sqrt(this.width / inView.length)));
    for (const [vehicle, [x, y]] of inView) {
      const tenths = tenthsAt(vehicle, time);
      const circle = new Path2D();
      circle.arc(x, y, radius, 0, 2 * Math.PI);
      if (!this.#scene.hasProgress(vehicle)) {
        context.fillStyle = faint;
        context.beginPath();
        context.arc(x, y, Math.max(2, 0.7 * radius), 0, 2 * Math.PI);
        context.fill();
        continue;
      }
      // A dot too small to show a slice shows the colour alone.
      Object.assign(context, { fillStyle: radius > 3 ? paper : progress[tenths], strokeStyle: faint, lineWidth: 1 });
      context.fill(circle);
      if (radius <= 3) continue;
      context.fillStyle = progress[tenths];
      context.beginPath();
      context.moveTo(x, y);
      context.arc(x, y, radius, -Math.PI / 2, (tenths / 5 - 0.5) * Math.PI);
      context.fill();
      context.stroke(circle);
    }
    const marked = this.#marked() ?? -1;
    const [x, y] = this.#pointOf(marked) ?? [];
    if (x === undefined || y === undefined) return;
    Object.assign(context, { strokeStyle: ink, lineWidth: 2, textAlign: x > this.width / 2 ? "right" : "left" });
    context.beginPath();
    context.arc(x, y, radius + 3.5, 0, 2 * Math.PI);
    context.stroke();
    const tag: Point = [x + (x > this.width / 2 ? -14 : 14), y - 9];
    Object.assign(context, { strokeStyle: paper, lineWidth: 4, lineJoin: "round", fillStyle: ink });
    context.strokeText(data.names[marked], ...tag);
    context.fillText(data.names[marked], ...tag);
  }
}
