// Making, running and interrupting the downloaded scripts.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { makeCertificate } from "./certificates.js";
import { CONFIG_PASSWORD } from "./probes.js";
import { output, run } from "./processes.js";

export const UNPACKED = "un packed, here";

/** The values that a Secret has for this client. */
export const pairOf = ({ id, secret }) => ({ clientid: id, clientsecret: secret });

/** Returns a function that runs the script at `path`, and checks that it prints no secret. */
export async function runnerOf(path, folder, env, demo, launcher = []) {
  const earlier = await demo.clients();
  return async (...args) => {
    const { code, stdout, stderr } = await run("bash", [...launcher, path, ...args], {
      cwd: folder,
      env,
    });
    const text = stdout + stderr;
    const script = await readFile(path, "utf8");
    const clients = [...earlier, ...(await demo.clients())];
    for (const secret of [CONFIG_PASSWORD, ...clients.map(({ secret }) => secret)])
      for (const spelling of [secret, btoa(secret)]) expect(script + text).not.toContain(spelling);
    expect(stderr).not.toMatch(/: line \d+: /);
    /** The row's last line, with the notes below it. */
    const row = (name) => stdout.split(/\n(?! {4})/).findLast((row) => row.includes(`(${name}):`));
    const line = (name) => row(name)?.split("\n")[0];
    const link = stdout.match(/\n(\S+#\/\?ids=\S+)\n$/)?.[1];
    const parameters = new URLSearchParams(link?.split("#/")[1]);
    const offeredIds = parameters.get("ids")?.split(",") ?? [];
    return { code, stdout, text, row, line, link, parameters, offeredIds };
  };
}

/** Downloads and unpacks the ZIP, and returns `runnerOf` its rollout.sh. */
export async function unpackRollout(
  { panel, folder, demo, into = UNPACKED },
  env,
  button = "Download all",
) {
  const path = `${folder}/${into}/rollout.sh`;
  await output("unzip", ["-qo", (await panel.download(button)).path, "-d", `${folder}/${into}`]);
  // The stand-in probes never try again, so there is nothing to wait a minute for.
  const script = await readFile(path, "utf8");
  await writeFile(path, script.replace("LOG_WAIT_SECONDS=60", "LOG_WAIT_SECONDS=2"));
  return runnerOf(path, folder, env, demo);
}

/** Applies a plan in which each row's Secret has the row's name. */
export async function applyRows(panel, names, formats = {}, certificate) {
  await panel.open("#/import");
  await panel.chooseCertificates({ "only.pem": (certificate ?? (await makeCertificate())).pem });
  const rows = names.map(
    (name) => `${name},probe,1y,only,turbonomic,${name},${formats[name] ?? ""}`,
  );
  await panel.chooseFile(
    ["name,purpose,rotateAfter,cluster,namespace,secretName,format", ...rows].join("\n"),
  );
  await expect(panel.text(`This plan creates ${names.length} client`)).toBeVisible();
  await panel.button("Apply plan").click();
}

/** Deletes these clients on the server, so that it refuses their credentials. */
export async function refuse(demo, names) {
  await demo.only((await demo.clients()).filter(({ name }) => !names.includes(name)));
}

export async function clientsByName(demo) {
  return Object.fromEntries((await demo.clients()).map((client) => [client.name, client]));
}

/** The command that the script printed below `sentence`. */
export function commandAfter(text, sentence) {
  return text.slice(text.indexOf(sentence)).split("\n")[1].trim();
}

/** Stands in for kubectl or Helm, and signals the script after its change number $STOP_AFTER. */
const INTERRUPTER = `#!/usr/bin/env bash
PATH=\${PATH#*:}
"\${0##*/}" "$@"
code=$?
if [[ " $* " =~ \\ (patch|create|annotate|delete|restart|upgrade|rollback)\\  && $* != *--dry-run* ]]; then
  echo >>"$CHANGES"
  if (($(wc -l <"$CHANGES") == STOP_AFTER)); then
    kill "-$SIGNAL" "$SCRIPT"
    while kill -0 "$SCRIPT" 2>/dev/null; do sleep 0.05; done
  fi
fi
exit $code
`;

/**
 * Makes a copy of the unpacked script with only the row of the Secret `name`. `whole` runs it, and
 * `interrupted` runs it until its change number `step`.
 */
export async function scriptForRow({ folder, demo }, env, name, { signal, step }) {
  const lines = (await readFile(`${folder}/${UNPACKED}/rollout.sh`, "utf8")).split("\n");
  const path = `${folder}/${UNPACKED}/${name}.sh`;
  const isKept = (line) => !line.startsWith("client '") || line.includes(` '${name}' `);
  await writeFile(path, lines.filter(isKept).join("\n"));
  const own = `${folder}/${name}-bin`;
  await mkdir(own);
  for (const program of ["kubectl", "helm"])
    await writeFile(`${own}/${program}`, INTERRUPTER, { mode: 0o700 });
  const PATH = `${own}:${process.env.PATH}`;
  const trap = {
    ...env,
    PATH,
    TMPDIR: own,
    CHANGES: `${own}/changes`,
    SIGNAL: signal,
    STOP_AFTER: step,
  };
  return {
    whole: await runnerOf(path, folder, env, demo),
    interrupted: await runnerOf(path, folder, trap, demo, ["-c", 'SCRIPT=$$ exec bash "$0" "$@"']),
  };
}
