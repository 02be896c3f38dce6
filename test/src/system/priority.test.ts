import { spawnSync } from "node:child_process";
import { getPriority } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../support/twohop.js";

const PROGRAM = `import { readdirSync, readFileSync } from "node:fs";
import { getPriority } from "node:os";
import { Pull, Push } from "zeromq";
import { favourMainThread } from ${JSON.stringify(join(ROOT, "dist/src/system/priority.js"))};
const [pull, push] = [new Pull(), new Push()];
await pull.bind("tcp://127.0.0.1:*");
push.connect(pull.lastEndpoint);
await push.send("a schedule");
await pull.receive();
favourMainThread();
const kindOf = (id) => id === process.pid ? "main" : /^ZMQbg.IO/.test(readFileSync("/proc/self/task/" + id + "/comm", "utf8")) ? "socket" : "other";
console.log(JSON.stringify(readdirSync("/proc/self/task").map((id) => kindOf(+id) + " " + getPriority(+id))));
process.exit();`;

it("lowers the workers' priority, and not the main thread's or the sockets'", () => {
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", PROGRAM], {
    cwd: ROOT,
    encoding: "utf8",
  });
  const own = getPriority();
  expect(JSON.parse(stdout)).toEqual(
    expect.arrayContaining([`main ${own}`, `socket ${own}`, `other ${Math.min(19, own + 10)}`]),
  );
});
