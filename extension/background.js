// The toolbar button opens Turbokeys for the current tab's origin. The page that opens checks
// whether the extension may access that origin.

/** @typedef {{url?: string, index: number, windowId: number, cookieStoreId?: string}} Tab */

/** The cookie stores that a new Firefox tab shares with its window. All others are containers. */
const SHARED_STORES = ["firefox-default", "firefox-private"];

chrome.action.onClicked.addListener((/** @type {Tab} */ tab) => {
  const query = new URLSearchParams();
  if (/^https?:/.test(tab.url ?? "")) query.set("instance", new URL(tab.url).origin);
  // Opening Turbokeys inside the container would need the "cookies" permission, so warn instead.
  if (tab.cookieStoreId && !SHARED_STORES.includes(tab.cookieStoreId)) {
    query.set("from", "container");
  }
  const url = chrome.runtime.getURL(query.size ? `index.html?${query}` : "index.html");
  chrome.tabs.create({ url, windowId: tab.windowId, index: tab.index + 1 });
});
