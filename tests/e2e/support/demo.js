import { expect } from "@playwright/test";
import { startServer } from "./processes.js";

export const CLIENTS = "/authorization/oauth2/clients";
export const CREATE = { method: "POST", path: CLIENTS };
export const DELETE = { method: "DELETE", path: CLIENTS };
export const LIST = { method: "GET", path: CLIENTS };
export const BASIC = "client_secret_basic";
export const POST = "client_secret_post";

/** Starts a separate demo server, and returns functions that control it. */
export async function startDemo(args = []) {
  const program = process.env.TURBOKEYS_DEMO;
  const site = args.includes("--site") ? [] : ["--site", process.env.TURBOKEYS_DEV_SITE ?? "dist"];
  const server = await startServer(program, ["--port", "0", "--controls", ...site, ...args]);
  const control = async (method, path, body) => {
    const headers = { "Content-Type": "application/json" };
    const request = { method, headers, body: body && JSON.stringify(body) };
    const response = await fetch(`${server.origin}/_demo/${path}`, request);
    const text = await response.text();
    if (!response.ok) throw new Error(`/_demo/${path}: ${text}`);
    return text && JSON.parse(text);
  };
  const requests = async (method, path) =>
    (await control("GET", "requests")).filter(
      (request) => request.method === method && request.url.includes(path),
    );
  return {
    ...server,
    behave: (switches) => control("POST", "behaviour", switches),
    fault: (fault) => control("POST", "faults", fault),
    heal: () => control("DELETE", "faults"),
    release: () => control("POST", "release"),
    expireSessions: () => control("POST", "expire-sessions"),
    clients: () => control("GET", "clients"),
    names: async () => (await control("GET", "clients")).map((client) => client.name),
    add: async (client) => (await control("POST", "clients", [client]))[0],
    /** Replaces all clients. By default, each is a second newer than the one before it. */
    only: async (clients) => {
      await control("DELETE", "clients");
      const start = Math.floor(Date.now() / 1000) - clients.length;
      return control(
        "POST",
        "clients",
        clients.map((client, index) => ({ createdAt: start + index, ...client })),
      );
    },
    requests,
    /** Waits until the server has received a total of `count` matching requests. */
    arrival: ({ method, path }, count = 1) =>
      expect.poll(() => requests(method, path)).toHaveLength(count),
    /** Returns the status of the token request that a probe with these values would send. */
    probeStatus: async ({ clientid: client_id, clientsecret: client_secret }) => {
      const body = new URLSearchParams({
        grant_type: "client_credentials",
        scope: "role:PROBE_ADMIN",
        client_id,
        client_secret,
      });
      return (await fetch(`${server.origin}/oauth2/token`, { method: "POST", body })).status;
    },
    /** Requests a token directly from the server, as a consumer would. */
    token: async ({ id, secret, role }, scope = `role:${role}`) => {
      const response = await fetch(`${server.origin}/oauth2/token`, {
        method: "POST",
        headers: { Authorization: `Basic ${btoa(`${id}:${secret}`)}` },
        body: new URLSearchParams({ grant_type: "client_credentials", scope }),
      });
      return (await response.json()).access_token;
    },
  };
}
