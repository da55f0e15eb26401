/** A name for loopback that browsers do not trust as they trust localhost. */
export const PLAIN_HOST = "plain-http.test";

export const launchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`],
};
