import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Runs a program to its end. It never throws: the caller checks `code`. */
export function run(program, args, { env, input, ...options } = {}) {
  return new Promise((resolve) => {
    const settings = { cwd: ROOT, ...options, env: { ...process.env, ...env }, maxBuffer: 1 << 26 };
    const child = execFile(program, args, settings, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    // A program need not read its input.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** The output of a program that must succeed. */
export async function output(program, args, options) {
  const { code, stdout, stderr } = await run(program, args, options);
  if (code !== 0) throw new Error(`${program} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

export function validateManifests(text) {
  return output("kubernetes-validate", ["--strict", "-"], { input: text });
}

/** Starts a server, and resolves once it prints its loopback URL. */
export function startServer(program, args, { env, ...options } = {}) {
  const child = spawn(program, args, { cwd: ROOT, ...options, env: { ...process.env, ...env } });
  const closed = once(child, "close");
  let log = "";
  const stop = () => {
    child.kill();
    return closed;
  };
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        log += text;
        const url = log.match(/^Turbokeys\b.*: (http:\/\/127\.0\.0\.1:\d+\S*)\n/m)?.[1];
        if (url) resolve({ url, origin: new URL(url).origin, log: () => log, stop });
      });
    }
    closed.then(() => reject(new Error(`${program} ended early:\n${log}`)), reject);
  });
}

export async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
}
