// The release package, unpacked outside the checkout, and the demo behind HTTPS for it to call.
import { mkdtemp, readFile, readdir, rm } from "node:fs/promises";
import { request } from "node:http";
import { createServer } from "node:https";
import { tmpdir } from "node:os";
import { test as base } from "./fixtures.js";
import { ROOT, freePort, listen, output, run, startServer } from "./processes.js";

export const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** The test certificate's names. It has no IP address. */
export const TLS_NAME = "turbonomic.test";

/** A plain request, with no header added or decoded. */
export function ask(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(url, options, async (reply) => {
      const text = Buffer.concat(await reply.toArray()).toString();
      resolve({ status: reply.statusCode, headers: reply.headers, text });
    });
    sent.on("error", reject).end(body);
  });
}

async function makeCertificate(folder) {
  const options =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test";
  const [keyFile, caFile] = [`${folder}/key.pem`, `${folder}/test ca.pem`];
  const names = `subjectAltName=DNS:${TLS_NAME},DNS:localhost`;
  await output("openssl", [
    ...options.split(" "),
    "-addext",
    names,
    "-keyout",
    keyFile,
    "-out",
    caFile,
  ]);
  return { caFile, key: await readFile(keyFile), cert: await readFile(caFile) };
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  folder: async ({}, use) => {
    const folder = await mkdtemp(`${tmpdir()}/turbokeys test `);
    await use(folder);
    await rm(folder, { recursive: true });
  },

  unpacked: async ({ folder }, use) => {
    const [tarball] = (await readdir(`${ROOT}/release`)).sort();
    await output("tar", ["-xzf", `${ROOT}/release/${tarball}`, "-C", folder]);
    await use(`${folder}/${tarball.replace(".tar.gz", "")}`);
  },

  /** Like an appliance: a self-signed certificate, and a Secure cookie for its own domain. */
  upstream: async ({ demo, folder }, use) => {
    const { caFile, ...identity } = await makeCertificate(folder);
    const seen = [];
    const server = createServer(identity, (incoming, outgoing) => {
      const { method, url, headers, socket } = incoming;
      seen.push({ method, url, headers, serverName: socket.servername });
      if (url.endsWith("?hang-up")) return socket.destroy();
      const forwarded = request(demo.origin, { method, path: url, headers }, (reply) => {
        const cookies = reply.headers["set-cookie"] ?? [];
        reply.headers["set-cookie"] = cookies.map(
          (cookie) => `${cookie}; Secure; Domain=${TLS_NAME}`,
        );
        reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers));
      });
      incoming.pipe(forwarded.on("error", () => socket.destroy()));
    });
    const port = await listen(server);
    const url = `https://127.0.0.1:${port}`;
    const trust = ["--ca-file", caFile, "--tls-name", TLS_NAME];
    await use({ url, port, caFile, trust, seen });
    server.close();
  },

  /** `serve(...args)` starts the package's deploy/serve, and `serve.refusal(...args)` expects it to fail. */
  serve: async ({ unpacked, folder }, use) => {
    const [program, servers] = [`${unpacked}/deploy/serve`, []];
    const withPort = async (args) => ["--port", String(await freePort()), ...args];
    const serve = async (...args) => {
      servers.push(await startServer(program, await withPort(args), { cwd: folder }));
      return servers.at(-1);
    };
    serve.refusal = async (...args) => {
      const { code, stderr } = await run(program, await withPort(args), { timeout: 30_000 });
      return code === 1 ? stderr.slice(stderr.lastIndexOf("error: ")) : `ended with ${code}`;
    };
    await use(serve);
    await Promise.all(servers.map((server) => server.stop()));
  },
});
