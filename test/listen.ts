import { once } from "node:events";
import { createServer } from "node:net";

/** Starts a server on loopback, and returns its port. */
export async function listen(server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server.address().port;
}

/** A port on loopback whose server has gone. */
export async function closedPort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
}
