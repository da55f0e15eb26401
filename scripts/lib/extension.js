// Turns the built site into an unpacked extension:  extension.js chromium|firefox FOLDER
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { catalogueOf, translatedLanguages } from "./po.js";

/** @type {(tr: (english: string) => string) => Record<string, {message: string}>} */
const manifestTexts = (tr) => ({
  name: { message: tr("Turbokeys") },
  description: {
    message: tr("Manage the OAuth 2.0 clients of your Turbonomic instance. Independent of IBM."),
  },
  tooltip: { message: tr("Open Turbokeys") },
});

/** @type {Record<string, object>} */
const DIFFERENCES = {
  chromium: {
    background: { service_worker: "background.js" },
    minimum_chrome_version: "120",
    // Without "split", an incognito tab would open Turbokeys in a normal window, which has a
    // different session.
    incognito: "split",
  },
  firefox: {
    background: { scripts: ["background.js"] },
    browser_specific_settings: {
      gecko: {
        id: "{5d0c1c0e-7b0a-4f43-9a57-6c2f3e8b41d7}",
        strict_min_version: "140.0",
        data_collection_permissions: { required: ["none"] },
      },
    },
  },
};

const [browser, folder] = process.argv.slice(2);
const version = readFileSync("Cargo.toml", "utf8").match(/^version = "(.*)"/m)[1];
const shared = JSON.parse(readFileSync("extension/manifest.json", "utf8"));
rmSync(folder, { recursive: true, force: true });
cpSync("dist", folder, { recursive: true, filter: (path) => !/\.(br|gz)$/.test(path) });
cpSync("extension", folder, { recursive: true });
writeFileSync(
  `${folder}/manifest.json`,
  JSON.stringify({ ...shared, version, ...DIFFERENCES[browser] }, null, 2) + "\n",
);
for (const code of ["en", ...translatedLanguages()]) {
  const messages = code === "en" ? {} : catalogueOf(code).messages;
  const locale = `${folder}/_locales/${code.replace("-", "_")}`;
  mkdirSync(locale, { recursive: true });
  writeFileSync(
    `${locale}/messages.json`,
    JSON.stringify(manifestTexts((english) => messages[english]?.[0] ?? english)),
  );
}
