// The faults that fail every other test must be noticed outside the first tab too.
import { test } from "../support/extension.js";
import { expect } from "../support/fixtures.js";

const FAULTS = {
  "a crash": [/Error: on purpose/, () => void Promise.reject(new Error("on purpose"))],
  "a violation of the security policy": [
    /Content.Security.Policy/i,
    () => document.body.setAttribute("style", "color: red"),
  ],
};

/** The test is expected to fail only from its last line, so nothing but the fault can fail it. */
async function expectToFailWith(pattern, faults) {
  await expect.poll(() => faults.join()).toMatch(pattern);
  test.fail();
}

for (const [name, [pattern, cause]] of Object.entries(FAULTS)) {
  test(`${name} in a second tab fails a test`, async ({ panel, context, faults }) => {
    await panel.open();
    const second = await context.newPage();
    await second.goto(panel.url);
    await second.evaluate(cause);
    await expectToFailWith(pattern, faults);
  });

  test(`${name} in the extension fails a test`, async ({ extension, faults }) => {
    const page = await extension.context.newPage();
    await page.goto(extension.url);
    await page.evaluate(cause);
    await expectToFailWith(pattern, faults);
  });
}

test("a request that leaves loopback fails a test", async ({ page, faults }) => {
  const second = await page.context().newPage();
  // The route answers in place of the network, so nothing is sent.
  await second.route("**/*", (route) => route.fulfill());
  await second.goto("https://elsewhere.invalid/");
  await expectToFailWith(/request to https:..elsewhere/, faults);
});
