import http from "node:http";
import https from "node:https";
import { listen } from "./ports.js";

/**
 * Starts a reverse proxy for `origin`, with HTTPS if `certificate` is given. `intercept` gets each
 * request first, and returns true if it handled the request. `amend` can change response headers.
 */
export async function startGateway(origin, { certificate, intercept, amend } = {}) {
  const seen = [];
  const handle = async (incoming, outgoing) => {
    const { method, url, headers, socket } = incoming;
    seen.push({ method, url, headers, serverName: socket.servername });
    const forward = () =>
      new Promise((resolve) => {
        const request = http.request(origin, { method, path: url, headers }, resolve);
        incoming.pipe(request.on("error", () => socket.destroy()));
      });
    if (await intercept?.(incoming, outgoing, forward)) return;
    const response = await forward();
    amend?.(response.headers);
    response.pipe(outgoing.writeHead(response.statusCode, response.headers));
  };
  const server = certificate
    ? https.createServer({ key: certificate.key, cert: certificate.pem }, handle)
    : http.createServer(handle);
  const port = await listen(server);
  const url = `${certificate ? "https" : "http"}://127.0.0.1:${port}`;
  return {
    url,
    port,
    seen,
    panelUrl: `${url}/oauth-clients/`,
    stop: () => server.close().closeAllConnections(),
  };
}

export function amendCookies(attributes) {
  return (headers) => {
    const cookies = headers["set-cookie"] ?? [];
    headers["set-cookie"] = cookies.map(
      (cookie) => `${cookie.replace(/; SameSite=\w+/i, "")}; ${attributes}`,
    );
  };
}
