// What the benchmarks share: medians, tables and targets.
import { cpus } from "node:os";

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(value: number, unit?: string) => string} */
export const figure = (value, unit = "") =>
  `${Math.round(value).toLocaleString("en")} ${unit}`.trim();

/** @type {(browserVersion: string, heading: string[], rows: string[][]) => void} */
export function printTable(browserVersion, heading, rows) {
  console.log(`\nChromium ${browserVersion}, ${cpus().length} cores of ${cpus()[0].model}\n`);
  for (const cells of [heading, heading.map(() => "---"), ...rows]) {
    console.log(`| ${cells.join(" | ")} |`);
  }
  console.log();
}

/**
 * Prints a figure beside its limit, and says whether it is within it.
 * @type {(what: string, value: number, most: number) => boolean}
 */
export function reportAim(what, value, most) {
  console.log(
    `${value <= most ? "met" : "MISSED"}: ${what}: ${+value.toFixed(2)}, at most ${most}`,
  );
  return value <= most;
}

/**
 * Like `reportAim`, but a missed target fails the run.
 * @type {(what: string, value: number, most: number) => void}
 */
export function checkTarget(what, value, most) {
  if (!reportAim(what, value, most)) process.exitCode = 1;
}
