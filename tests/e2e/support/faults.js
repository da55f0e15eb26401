// What fails every browser test, whichever of its tabs it happens in.
import { CHANGED_TEXT, reportChangedText } from "./browser.js";

function leavesLoopback(url) {
  const { protocol, hostname } = new URL(url);
  return /^https?:$/.test(protocol) && !/^(127\.0\.0\.1|localhost|[\w.-]+\.test)$/.test(hostname);
}

/**
 * Adds to `faults` each crash, violation of the security policy, request that leaves loopback, and
 * change that a translated page would not show, in any page or worker of the context.
 */
export async function watchForFaults(context, faults, { allowsPageErrors } = {}) {
  context.on("weberror", (error) => allowsPageErrors || faults.push(String(error.error())));
  context.on("console", (message) => {
    const text = message.text();
    if (/Content.Security.Policy/i.test(text) || text.startsWith(CHANGED_TEXT)) faults.push(text);
  });
  context.on("request", (request) => {
    if (leavesLoopback(request.url())) faults.push(`request to ${request.url()}`);
  });
  await context.addInitScript(reportChangedText, CHANGED_TEXT);
}
