// The function of rollout.sh that reads a probe's log.
import { expect, test } from "@playwright/test";
import { LOGS } from "../support/kubelet.js";
import { output } from "../support/processes.js";

const call = (command, input) =>
  output("bash", ["-c", `source src/model/shell/rollout/03-log.sh; ${command}`], { input });
const judge = (log) => call("judge_log", log);

test("the latest attempt in a log decides, and unknown text is never a failure", async () => {
  for (const [attempts, result] of [
    ["connected", "connected"],
    ["secondAddress", "connected"],
    ["refused unreachable tokenless connected unknown", "connected"],
    ["connected onlyRegistered", "connected"],
    ["connecting credentialsProvided", "connected"],
    ["connected closed connected", "connected"],
    ["rejected connected", "connected"],
    ["refused", "refused"],
    ["connected refused", "refused"],
    ["unreachable", "unreachable"],
    ["noWebsocket", "unreachable"],
    ["badGateway", "service-down"],
    ["webPage", "service-down"],
    ["notExchanged", "not-exchanged"],
    ["badHandshake", "websocket-refused"],
    ["badHandshake secondAddressFails", "websocket-refused"],
    ["rejected", "rejected"],
    ["rejected closed", "rejected"],
    ["connected closed", "lost"],
    ["connecting closed", "lost"],
    ["connected closed credentialsProvided", "lost"],
    ["emptyValue", "misconfigured"],
    ["tokenless", "tokenless"],
    ["tokenless credentialsProvided", "tokenless"],
    ["tokenlessButRegistered", "tokenless"],
    ["connected tokenlessButRegistered", "tokenless"],
    ["noWebsocket tokenlessButRegistered", "tokenless"],
    ["unknown", "unknown"],
    ["onlyRegistered", "unknown"],
    ["credentialsProvided", "unknown"],
    ["refused connecting", "unknown"],
    ["", "unknown"],
  ]) {
    const log = attempts.split(" ").map((name) => LOGS[name]);
    expect(await judge(log.join("")), attempts).toBe(`${result}\n`);
    const isFailure = !["connected", "unknown"].includes(result);
    expect(/\. (Check|Test) /.test(await call(`explain_failure ${result}`)), result).toBe(
      isFailure,
    );
  }
  expect(await judge(LOGS.connected.replace("secure", "non-secure"))).toBe("tokenless\n");
});
