// A stand-in for the kubelet, and for the probes that it would run. When a pod starts, it reads
// the pod's Secret, asks the demo for a token, and writes the log that a probe would write.
import { Agent, createServer, request } from "node:https";
import { setTimeout } from "node:timers/promises";
import { listen } from "./ports.js";

const SECURE = "I0101 opening a secure websocket\n";
const TRYING = "I0101 Trying websocket connection to: wss://instance/first\n";
const REGISTERED = "I0101 The registration succeeded\n";

/** Our own text, with the phrases that IBM's probes are known to log. */
export const LOGS = {
  connected: SECURE + TRYING + REGISTERED,
  refused: "E0101 Failed to get oauth2 token: [authentication failed], will retry\n",
  unreachable: "E0101 Failed to get oauth2 token: [no such host], will retry\n",
  notExchanged: "E0101 Failed to get jwt token: [500]\n",
  tokenless: `${TRYING}W0101 Cannot connect to wss://instance/first\n`,
  tokenlessButRegistered: TRYING + REGISTERED,
  unknown: "I0101 A newer probe says something else\n",
  secondAddress: `${SECURE}${TRYING}W0101 Cannot connect to it\n${TRYING.replace("first", "second")}${REGISTERED}`,
  noWebsocket: `${SECURE}${TRYING}W0101 Cannot connect to wss://instance/first\n`,
  connecting: SECURE + TRYING,
  onlyRegistered: REGISTERED,
  credentialsProvided: "I0101 Secure credentials is provided\n",
  badGateway: "E0101 Failed to get oauth2 token: [the service is not available]\n",
  webPage: "E0101 Failed to get oauth2 token: [failed to unmarshall the response]\n",
  badHandshake: `${SECURE}${TRYING}W0101 Cannot connect to wss://instance/first: bad handshake\n`,
  secondAddressFails: `${TRYING.replace("first", "second")}W0101 Cannot connect to it\n`,
  rejected: `${SECURE}${TRYING}E0101 Registration with server failed with status false\n`,
  closed: "E0101 error during receive: the connection was closed\n",
  emptyValue: "F0101 Failed to generate correct TAP config\n",
};

/**
 * Runs the pods of the cluster at `server`. A pod's label `log` can name one of `LOGS`, or be
 * "missing". With "quiet", only a failure is recognisable. While `isPaused` is set on the result, no pod starts.
 */
export async function startKubelet(server, { key, pem }, demo) {
  const agent = new Agent({ ca: pem, servername: "localhost", keepAlive: true });
  const call = (method, path, body) =>
    new Promise((resolve, reject) => {
      const type = method === "PATCH" ? "merge-patch+json" : "json";
      const headers = { Authorization: "Bearer test", "Content-Type": `application/${type}` };
      request(`${server}/api/v1/${path}`, { method, headers, agent }, async (response) =>
        resolve(JSON.parse(Buffer.concat(await response.toArray()))),
      )
        .on("error", reject)
        .end(body && JSON.stringify(body));
    });

  const logs = new Map();
  const logServer = createServer({ key, cert: pem }, ({ url }, response) => {
    const log = logs.get(url.split("?")[0]);
    response.writeHead(log === undefined ? 500 : 200).end(log);
  });
  await call("POST", "nodes", {
    metadata: { name: "node" },
    status: {
      addresses: [{ type: "InternalIP", address: "127.0.0.1" }],
      daemonEndpoints: { kubeletEndpoint: { Port: await listen(logServer) } },
    },
  });

  async function logOf({ metadata, spec }, { volumeMounts = [] }) {
    const mount = volumeMounts.find(({ mountPath }) =>
      mountPath.includes("turbonomic-credentials"),
    );
    const name = spec.volumes?.find(({ name }) => name === mount?.name)?.secret?.secretName;
    if (!name) return LOGS.refused;
    const { data = {} } = await call("GET", `namespaces/${metadata.namespace}/secrets/${name}`);
    const [clientid, clientsecret] = [data.clientid, data.clientsecret].map((value = "") =>
      atob(value).trim(),
    );
    const status = await demo.probeStatus({ clientid, clientsecret });
    const actual = { 200: "connected", 400: "tokenless" }[status] ?? "refused";
    const { log: label = actual } = metadata.labels;
    const log = LOGS[label === "quiet" ? actual.replace("connected", "unknown") : label];
    // Real logs can contain the secret too.
    return log?.replaceAll("\n", ` ${clientsecret}\n`);
  }

  async function advance(pod) {
    const { namespace, name, deletionTimestamp } = pod.metadata;
    const path = `namespaces/${namespace}/pods/${name}`;
    if (deletionTimestamp) return call("DELETE", `${path}?gracePeriodSeconds=0`);
    if (pod.spec.nodeName || kubelet.isPaused) return;
    for (const container of pod.spec.containers)
      logs.set(
        `/containerLogs/${namespace}/${name}/${container.name}`,
        await logOf(pod, container),
      );
    await call("POST", `${path}/binding`, { metadata: { name }, target: { name: "node" } });
    const status = { phase: "Running", conditions: [{ type: "Ready", status: "True" }] };
    await call("PATCH", `${path}/status`, { status });
  }

  let isRunning = true;
  const kubelet = {
    isPaused: false,
    async stop() {
      isRunning = false;
      await running;
      logServer.close().closeAllConnections();
      agent.destroy();
    },
  };
  const running = (async () => {
    while (isRunning) {
      await Promise.all((await call("GET", "pods")).items.map(advance));
      await setTimeout(200);
    }
  })();
  return kubelet;
}
