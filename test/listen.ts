import { once } from "node:events";

/** Starts a server on loopback, and returns its port. */
export async function listen(server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server.address().port;
}
