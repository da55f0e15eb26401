// The toolbar button opens the panel for the tab's origin. The panel checks that it is allowed.
chrome.action.onClicked.addListener((/** @type {{url?: string, index: number}} */ tab) => {
  const origin = /^https?:/.test(tab.url ?? "") ? new URL(tab.url).origin : "";
  const query = origin && `?${new URLSearchParams({ instance: origin })}`;
  chrome.tabs.create({ url: chrome.runtime.getURL(`index.html${query}`), index: tab.index + 1 });
});
