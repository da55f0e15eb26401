// The function of rollout.sh that reads a probe's log.
import { expect, test } from "@playwright/test";
import { LOGS } from "../support/kubelet.js";
import { output } from "../support/processes.js";

const judge = (input) =>
  output("bash", ["-c", "source src/model/shell/rollout/3-log.sh; judge_log"], { input });

test("the latest attempt in a log decides, and unknown text is never a failure", async () => {
  for (const [attempts, result] of [
    ["connected", /^connected\n$/],
    ["secondAddress", /^connected/],
    ["refused unreachable tokenless connected unknown", /^connected/],
    ["connected onlyRegistered", /^connected/],
    ["refused", /^failed the instance refused the credentials/],
    ["connected refused", /^failed the instance refused/],
    ["unreachable", /^failed the probe cannot reach/],
    ["noWebsocket", /^failed the probe cannot reach/],
    ["notExchanged", /^failed the instance issued a token, but/],
    ["tokenless", /^failed the probe went on without a token/],
    ["tokenlessButRegistered", /^failed the probe went on without a token/],
    ["connected tokenlessButRegistered", /without a token/],
    ["noWebsocket tokenlessButRegistered", /without a token/],
    ["unknown", /^unknown\n$/],
    ["onlyRegistered", /^unknown/],
    ["refused connecting", /^unknown/],
    ["", /^unknown/],
  ]) {
    const log = attempts.split(" ").map((name) => LOGS[name]);
    expect(await judge(log.join("")), attempts).toMatch(result);
  }
  expect(await judge(LOGS.connected.replace("secure", "non-secure"))).toMatch(/without a token/);
});
