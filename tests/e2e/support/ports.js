import { once } from "node:events";
import { createServer } from "node:net";

// The system gives ports from 32768 up to any socket that asks, so such a port can be taken before
// a slow program binds it. Each worker has its own block of ports below that range.
const BLOCK_SIZE = 500;
const BLOCK_START = 20_000 + BLOCK_SIZE * Number(process.env.TEST_PARALLEL_INDEX ?? 0);
let portsTried = 0;

/** Starts `server` on loopback, and returns its port. The system chooses one by default. */
export async function listen(server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server.address().port;
}

/** Returns a port that stays free until the caller uses it, for a program that cannot choose one. */
export async function freePort() {
  for (let attempt = 0; attempt < BLOCK_SIZE; attempt++) {
    const server = createServer();
    try {
      const port = await listen(server, BLOCK_START + (portsTried++ % BLOCK_SIZE));
      await once(server.close(), "close");
      return port;
    } catch (error) {
      if (error.code !== "EADDRINUSE") throw error;
    }
  }
  throw new Error(`All ${BLOCK_SIZE} ports from ${BLOCK_START} are in use.`);
}
