// The release package, unpacked outside the checkout, with the demo behind HTTPS as its upstream.
import { readdir, writeFile } from "node:fs/promises";
import { request } from "node:http";
import { basename } from "node:path";
import { EC_KEY, TLS_NAME, makeCertificate } from "./certificates.js";
import { test as base } from "./fixtures.js";
import { amendCookies } from "./gateway.js";
import { freePort } from "./ports.js";
import { ROOT, output, run, startServer } from "./processes.js";
import { needsReleaseBuild } from "./programs.js";

export const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** Sends a request without the headers that `fetch` adds, and does not decompress the response. */
export function ask(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(url, options, async (response) => {
      const text = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    });
    sent.on("error", reject).end(body);
  });
}

/** Returns the path of the release file whose name ends with `ending`. */
export async function released(ending) {
  needsReleaseBuild();
  const name = (await readdir(`${ROOT}/release`)).find((name) => name.endsWith(ending));
  return `${ROOT}/release/${name}`;
}

export const test = base.extend({
  unpacked: async ({ folder }, use) => {
    const tarball = await released(".tar.gz");
    await output("tar", ["-xzf", tarball, "-C", folder]);
    await use(`${folder}/${basename(tarball, ".tar.gz")}`);
  },

  /** Like an appliance: a self-signed certificate, and a Secure cookie for its own domain. */
  upstream: async ({ demo, folder, gateway }, use) => {
    const [certificate, caFile] = [await makeCertificate(EC_KEY), `${folder}/test ca.pem`];
    await writeFile(caFile, certificate.pem);
    const server = await gateway(demo.origin, {
      certificate,
      intercept: ({ url, socket }) => url.endsWith("?hang-up") && socket.destroy(),
      amend: amendCookies(`Secure; Domain=${TLS_NAME}`),
    });
    await use({ ...server, caFile, trust: ["--ca-file", caFile, "--tls-name", TLS_NAME] });
  },

  /** `serve(...args)` starts the package's deploy/serve. `serve.refusal` returns its error. */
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
