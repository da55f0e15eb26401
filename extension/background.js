// The toolbar button opens the panel for the tab's origin. The panel checks that it is allowed.

/** @typedef {{url?: string, index: number, windowId: number, cookieStoreId?: string}} Tab */

/** Firefox's two stores that a new tab of the same window shares. Any other is a container's. */
const SHARED_STORES = ["firefox-default", "firefox-private"];

chrome.action.onClicked.addListener((/** @type {Tab} */ tab) => {
  const query = new URLSearchParams();
  if (/^https?:/.test(tab.url ?? "")) query.set("instance", new URL(tab.url).origin);
  // Opening a tab in the container would take the permission to read cookies.
  if (tab.cookieStoreId && !SHARED_STORES.includes(tab.cookieStoreId)) {
    query.set("from", "container");
  }
  const url = chrome.runtime.getURL(query.size ? `index.html?${query}` : "index.html");
  chrome.tabs.create({ url, windowId: tab.windowId, index: tab.index + 1 });
});
