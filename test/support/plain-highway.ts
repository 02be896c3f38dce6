// Two-hop on the road of docs/sweeps.md, from geometry alone: no agents, no steps and no coding.

const [LENGTH, RANGE, RATE, RAMP, STOCK] = [2000, 200, 10, 20, 200];
const VELOCITIES = [20, 25, 30, -20, -25, -30];
/** K, and the uniform code's mean excess. */
const NEEDED = 301.6;

const positionOf = ({ enter, velocity }, time) => (velocity > 0 ? 0 : LENGTH) + velocity * (time - enter);

/** From when the two come within range until they pass, while both are on the road. */
function linkOf(one, other) {
  const closing = one.velocity - other.velocity;
  if (closing === 0) return [];
  const pass = (positionOf(other, 0) - positionOf(one, 0)) / closing;
  const open = Math.max(pass - RANGE / Math.abs(closing), one.enter, other.enter);
  const close = Math.min(pass, one.leave, other.leave);
  return open < close ? [{ open, close, rate: RATE / 2 }] : [];
}

function downloadTime(vehicle, all) {
  const exit = { open: vehicle.leave - RANGE / Math.abs(vehicle.velocity), close: vehicle.leave, rate: RATE };
  const links = [exit, ...all.flatMap((other) => linkOf(vehicle, other))];
  const held = (time) =>
    links.reduce(
      (sum, { open, close, rate }) => sum + Math.floor(rate * Math.max(0, Math.min(time, close) - open)),
      STOCK,
    );
  if (held(vehicle.leave) < NEEDED) return Infinity;
  let [early, late] = [vehicle.enter, vehicle.leave];
  while (late - early > 0.01) {
    const middle = (early + late) / 2;
    if (held(middle) < NEEDED) early = middle;
    else late = middle;
  }
  return RAMP + late - vehicle.enter;
}

/** The measured vehicles' download times in one replication, with Infinity for one that never decodes. */
export function plainDownloadTimes(random, arrivals, duration) {
  const vehicles = [];
  const gap = () => -Math.log(1 - random.double()) / arrivals;
  for (let enter = gap() - 100; enter < duration + 100; enter += gap()) {
    const velocity = VELOCITIES[Math.floor(6 * random.double())];
    vehicles.push({ enter, velocity, leave: enter + LENGTH / Math.abs(velocity) });
  }
  return vehicles.filter(({ enter }) => enter >= 0 && enter < duration).map((one) => downloadTime(one, vehicles));
}
