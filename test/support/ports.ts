import { once } from "node:events";
import { createServer } from "node:net";

/** A server of the test's own on loopback, and its port. */
export async function serve(onConnection, port = 0) {
  const server = createServer(onConnection).listen(port, "127.0.0.1").unref();
  await once(server, "listening");
  return { server, port: server.address().port };
}

export async function freePort() {
  const { server, port } = await serve();
  await once(server.close(), "close");
  return port;
}
