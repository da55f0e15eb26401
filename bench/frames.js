// All benchmarks stop the clock when the frame that shows a change has been drawn.

export const VIEWPORT = { width: 1366, height: 768 };

/**
 * Runs in the page, before it loads. It defines:
 * - `shownAt(selector)`, when the first match was drawn;
 * - `firstShown`, the same for `firstSelector`;
 * - `lastInput`, the time of the latest key, click or chosen file, and when its frame was drawn.
 * @param {string} firstSelector
 * @returns {void}
 */
export function timeFrames(firstSelector) {
  /** @type {() => Promise<number>} */
  const drawn = () =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(null);
      }),
    );
  /** @type {(selector: string) => Promise<number>} */
  window.shownAt = (selector) =>
    new Promise((resolve) => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        resolve(drawn());
      }).observe(document, { childList: true, subtree: true });
    });
  window.firstShown = window.shownAt(firstSelector);
  for (const type of ["keydown", "mouseup", "change"]) {
    addEventListener(
      type,
      ({ timeStamp }) => (window.lastInput = { at: timeStamp, drawn: drawn() }),
      true,
    );
  }
}
