// The real programs that read what the panel writes.
import { mkdir, readFile, readdir, writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { output, run } from "./processes.js";

import { needs } from "./programs.js";

async function folderWith(name, files) {
  // Not `outputPath`, which gives one folder to tests whose titles differ only in punctuation.
  const { project, testId } = test.info();
  const cwd = `${project.outputDir}/${testId}/${name}`;
  await mkdir(cwd, { recursive: true });
  for (const [file, text] of Object.entries(files)) await writeFile(`${cwd}/${file}`, text);
  return cwd;
}

/** The executable snippet formats, and the interpreter for each. */
export const SCRIPTS = { curl: "bash", PowerShell: "pwsh", Python: "python3" };

const QUIET_POWERSHELL = {
  POWERSHELL_TELEMETRY_OPTOUT: "1",
  POWERSHELL_UPDATECHECK: "Off",
  NO_COLOR: "1",
};

/** Runs `text` as a script. An extra file in its folder means that a client name ran as code. */
export async function execute(program, text, env) {
  needs(program);
  const file = program === "pwsh" ? "snippet.ps1" : "snippet";
  const cwd = await folderWith(program, { [file]: text });
  const result = await run(program, [file], { cwd, env: { ...QUIET_POWERSHELL, ...env } });
  expect(await readdir(cwd)).toEqual([file]);
  // PowerShell wraps an error's text, and starts each line with a bar.
  return { ...result, stderr: result.stderr.replaceAll(/\s*\n +\| /g, " ") };
}

const PASTE = `
import os, pty, sys, termios, time
text = sys.stdin.buffer.read()
secret = os.environb.pop(b"TYPED_SECRET")
pid, terminal = pty.fork()
if pid == 0:
    os.execvp(sys.argv[1], sys.argv[1:])
def read_until(mark):
    seen = b""
    while mark not in seen:
        more = os.read(terminal, 4096)
        # PowerShell asks the terminal where the cursor is.
        os.write(terminal, b"\\x1b[1;1R" * more.count(b"\\x1b[6n"))
        seen += more
    return seen
READY = b"\\x1b[?2004h"
read_until(READY)
if os.fork() == 0:
    os.write(terminal, b"\\x1b[200~" + text + b"\\x1b[201~\\r")
    os._exit(0)
asked = read_until(b"\\x1b[?2004l").split(b"\\x1b[?2004l")[-1]
while b"TURBO_CLIENT_SECRET: " not in asked:
    asked += read_until(b" ")
while termios.tcgetattr(terminal)[3] & termios.ECHO:
    time.sleep(0.01)
os.write(terminal, secret + b"\\r")
shown = read_until(READY)
os.write(terminal, b"echo status=$? secret=$client_secret.; fc -l 1; echo alive=$((6 * 7))\\r")
sys.stdout.buffer.write(asked + shown + read_until(b"alive=42"))
`;

/**
 * Pastes `text` into an interactive shell, and types `secret` when asked. Returns the output, followed
 * by the shell's state and its history.
 */
export async function paste(shell, text, secret, files = {}) {
  const command = { bash: ["bash", "--norc", "-i"], zsh: ["zsh", "-f", "-i"] }[shell];
  const env = { TERM: "xterm", LC_ALL: "C.UTF-8", HISTFILE: "/dev/null", TYPED_SECRET: secret };
  const options = { input: text, env: { ...QUIET_POWERSHELL, ...env }, timeout: 60_000 };
  const cwd = await folderWith("paste", files);
  return output("python3", ["-c", PASTE, ...command], { ...options, cwd });
}

const DOTENV = "import dotenv; print(dotenv.dotenv_values('a.env')['TURBO_CLIENT_SECRET'], end='')";

/** Returns the secret that a shell, python-dotenv and Node each read from a .env file. */
export async function readEnv(text) {
  const options = { cwd: await folderWith("env", { "a.env": text }) };
  return {
    shell: await output("sh", ["-c", '. ./a.env; printf %s "$TURBO_CLIENT_SECRET"'], options),
    dotenv: await output("python3", ["-c", DOTENV], options),
    node: await output(
      "node",
      ["--env-file=a.env", "-e", "process.stdout.write(process.env.TURBO_CLIENT_SECRET ?? '')"],
      options,
    ),
  };
}

/** Decrypts the manifest with kubeseal and any of the private keys. Returns the Secret's values. */
export async function unseal(manifest, ...keys) {
  needs("kubeseal");
  const files = Object.fromEntries(keys.map((key, index) => [`${index}.key`, key]));
  const cwd = await folderWith("unseal", files);
  const args = [
    "--recovery-unseal",
    "--recovery-private-key",
    Object.keys(files).join(),
    "--format",
    "json",
  ];
  const { data } = JSON.parse(
    await output("kubeseal", args, { cwd, input: manifest, env: { KUBECONFIG: "/dev/null" } }),
  );
  return Object.fromEntries(
    Object.entries(data).map(([key, value]) => [key, Buffer.from(value, "base64").toString()]),
  );
}

/** Runs Terraform on a module made of `files`, and returns all of its output. */
export async function terraform(name, files, ...args) {
  needs("terraform");
  const cwd = await folderWith(name, files);
  const { stdout, stderr } = await run("terraform", args, {
    cwd,
    env: { CHECKPOINT_DISABLE: "1" },
  });
  return stdout + stderr;
}

/** Opens each CSV text in LibreOffice with `separator`, and returns each sheet as flat XML. */
export async function openInSpreadsheet(sheets, separator) {
  const names = Object.keys(sheets);
  const cwd = await folderWith(
    "sheets",
    Object.fromEntries(names.map((name) => [`${name}.csv`, sheets[name]])),
  );
  const options = [
    `-env:UserInstallation=${pathToFileURL(`${cwd}/profile`)}`,
    "--headless",
    `--infilter=CSV:${separator.charCodeAt(0)},34,76,1`,
    "--convert-to",
    "fods",
  ];
  await output("soffice", [...options, ...names.map((name) => `${name}.csv`)], { cwd });
  const read = async (name) => [name, await readFile(`${cwd}/${name}.fods`, "utf8")];
  return Object.fromEntries(await Promise.all(names.map(read)));
}
