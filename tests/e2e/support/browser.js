/** A name for loopback that browsers do not trust as they trust localhost. */
export const PLAIN_HOST = "plain-http.test";

export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`],
};

/** Runs in the page, before it loads. */
export function exposeWasmMemory() {
  const instantiate = WebAssembly.instantiateStreaming;
  WebAssembly.instantiateStreaming = async (...args) => {
    const result = await instantiate(...args);
    window.wasmMemory = result.instance.exports.memory;
    return result;
  };
}
