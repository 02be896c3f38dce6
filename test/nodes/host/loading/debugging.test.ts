import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import WebSocket from "ws";
import { twoHopWith } from "../../../support/protocol-files.js";
import { eventually, execute, ROOT, scratch, succeed, twohop } from "../../../support/twohop.js";

it("stops for a debugger in the user's TypeScript, for longer than the timeout", async () => {
  const cwd = scratch({ "mine.ts": twoHopWith("const stock: number = direct.length;") });
  const flags = ["--protocol", "mine.ts", "--inspect-brk", "--inspect-port", "0", "--timeout", "1"];
  const running = twohop(["run", "three-cars", ...flags], { cwd });
  const socket = new WebSocket(await eventually(() => /ws:\/\/127\.0\.0\.1:\S+/.exec(running.output.stderr)?.[0]));
  const heard = [];
  socket.on("message", (text) => heard.push(JSON.parse(text)));
  await once(socket, "open");
  let id = 0;
  const call = async (method, params) => {
    const own = ++id;
    socket.send(JSON.stringify({ id: own, method, params }));
    return (await eventually(() => heard.find((message) => message.id === own))).result;
  };
  const pause = async (number) =>
    (await eventually(() => heard.filter(({ method }) => method === "Debugger.paused")[number])).params.callFrames[0];

  await call("Debugger.enable");
  await call("Runtime.runIfWaitingForDebugger");
  const { functionName, location } = await pause(0);
  const script = heard.find(({ params }) => params?.scriptId === location.scriptId).params;
  const map = JSON.parse(Buffer.from(script.sourceMapURL.split(",")[1], "base64"));
  expect([functionName, script.url, map.sourcesContent[0]]).toEqual([
    "vehicle",
    expect.stringMatching(/mine\.ts$/),
    expect.stringContaining("stock: number"),
  ]);

  const { breakpointId } = await call("Debugger.setBreakpointByUrl", { url: script.url, lineNumber: 12 });
  await call("Debugger.resume");
  const { callFrameId } = await pause(1);
  expect((await call("Debugger.evaluateOnCallFrame", { callFrameId, expression: "stock" })).result.value).toBe(2000);
  await sleep(3000);
  await call("Debugger.removeBreakpoint", { breakpointId });
  socket.close();
  expect((await running).stdout).toContain("2 of 3 measured vehicles");
});

it.each([
  [["--processes", "2"], "runs on one host here"],
  [["--set", "protocol={command: x}"], "is for TypeScript and JavaScript"],
  [["--inspect-port", "80"], "must be 0, or from 1024"],
])("refuses --inspect-brk with %j", async (flags, message) => {
  const { code, stderr } = await twohop(["run", "--inspect-brk", ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it("shows all of the user's calls under an exception, and none of twohop's", async () => {
  const files = {
    "deep.ts": "export function down(n: number): void {\n  if (n === 0) throw new Error('bottom');\n  down(n - 1);\n}",
    "mine.ts": `import { down } from "./deep.ts";\nexport default { name: "x", vehicle(node) {\n node.after(1, function tick() { down(30); }); return {}; } };`,
  };
  const { stderr, cwd } = await twohop(["run", "three-cars", "--protocol", "mine.ts"], { cwd: scratch(files) });
  expect(stderr).toContain(`at -39 s: ${cwd}/deep.ts:2: bottom`);
  expect(stderr.match(/^ +at .*/gm).map((line) => line.trim().replace(cwd, ""))).toEqual([
    "at down (/deep.ts:2)",
    ...Array(30).fill("at down (/deep.ts:3)"),
    "at tick (/mine.ts:3)",
  ]);
});

it("leaves a new protocol, and the example, with types that a compiler finds where twohop is not installed", async () => {
  const wrong =
    'import { twoHop } from "twohop/protocols";\ntwoHop.vehicle({} as Parameters<typeof twoHop.vehicle>[0]).onPaket;';
  const cwd = scratch({ "wrong.ts": wrong, "codeon.ts": readFileSync(join(ROOT, "examples/codeon.ts")) });
  await succeed(["new", "protocol", "mine"], { cwd });
  const { stdout } = await execute(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], { cwd });
  expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^wrong.ts.*Did you mean 'onPacket'/)]);
});
