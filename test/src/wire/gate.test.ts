import { expect, it } from "vitest";
import { Dealer, Router } from "zeromq";
import { connect, listen, localEndpoints } from "../../../src/wire/endpoints.js";
import { context } from "../../../src/wire/gate.js";

it("opens and closes again and again, while its clients are going", async () => {
  for (let round = 0; round < 200; round++) {
    const endpoints = localEndpoints("tcp", false);
    const server = new Router({ context });
    const bound = await listen(server, endpoints, "server");
    const clients = Array.from({ length: 6 }, () => new Dealer({ linger: 0 }));
    for (const client of clients) {
      connect(client, bound, endpoints.network);
      await client.send("hello");
    }
    for (const _ of clients) expect(String((await server.receive())[1])).toBe("hello");
    for (const socket of [...clients, server]) socket.close();
    await bound.release();
  }
});
