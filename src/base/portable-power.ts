// From Node 24 on, `**` and Math.pow call the system's C library, whose last digit differs from that of V8's own
// routine, and from one system to the next. Results must be the same bytes everywhere, so they use V8's.
import { setFlagsFromString } from "node:v8";

/** V8's routine misses this power by one digit. Older Nodes have no other, and complain of the flag. */
const SWITCHABLE = 10 ** -5 === 1e-5;

/** For a process of twohop's own, and so for the protocols that run in it. */
export function usePortablePower(): void {
  if (SWITCHABLE) setFlagsFromString("--no-use-std-math-pow");
}

/** For work in a process that may be the user's, whose own arithmetic is left as it was. Calls must not nest. */
export function withPortablePower<Result>(work: () => Result): Result {
  usePortablePower();
  try {
    return work();
  } finally {
    if (SWITCHABLE) setFlagsFromString("--use-std-math-pow");
  }
}
