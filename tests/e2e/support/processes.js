import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Runs a program until it exits. Never throws, so the caller must check `code`. */
export function run(program, args, { env, input, ...options } = {}) {
  return new Promise((resolve) => {
    const settings = { cwd: ROOT, ...options, env: { ...process.env, ...env }, maxBuffer: 1 << 26 };
    const child = execFile(program, args, settings, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    // The write fails if the program exits without reading its input, which is not an error.
    child.stdin.on("error", () => {}).end(input);
  });
}

/** Returns the program's standard output, and throws if the program fails. */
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
