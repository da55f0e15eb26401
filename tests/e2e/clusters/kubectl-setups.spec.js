// rollout.sh on machines with oc, with a sign-in plugin, or with an impatient user.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, readFile, symlink, writeFile } from "node:fs/promises";
import { test } from "../support/cluster.js";
import { expect } from "../support/fixtures.js";
import { deployment } from "../support/probes.js";
import { output, run } from "../support/processes.js";
import { needs } from "../support/programs.js";
import { unpackRollout } from "../support/rollout.js";

const PROGRAMS =
  "awk base64 bash cat date dirname grep mktemp oc rm sed sleep sort tee tr uniq wc".split(" ");

/** Asks for a token on the terminal once, and then remembers it, as real plugins do. */
const PLUGIN = `#!/bin/sh
if [ ! -f token ]; then
  [ -t 0 ] || { echo "There is no terminal." >&2; exit 1; }
  echo "Enter the code:" >&2 && read -r code && echo "$code" >token
fi
[ ! -f hang ] || { echo $$ >hanging; [ -f first ] && exec sleep 600; touch first; }
printf '{"apiVersion":"client.authentication.k8s.io/v1","kind":"ExecCredential","status":{"token":"%s"}}' "$(cat token)"
`;

test("the script works with oc alone, and with a sign-in plugin, and stops its programs", async ({
  panel,
  demo,
  folder,
  clusters,
}) => {
  needs("oc");
  const { shell, env, apis } = await clusters(["only"]);
  await apis[0].create(["a", "b"].map((name) => deployment(name, name)));
  await panel.open("#/import");
  await panel.chooseFile("name,purpose,secretName\na,probe,a\nb,probe,b");
  await panel.button("Apply plan").click();

  await mkdir(`${folder}/bin`);
  for (const name of PROGRAMS)
    await symlink((await output("which", [name])).trim(), `${folder}/bin/${name}`);
  const withOc = await unpackRollout({ panel, folder, demo }, { ...env, PATH: `${folder}/bin` });
  expect(await withOc("apply", "--yes")).toMatchObject({
    code: 0,
    text: expect.stringContaining("Connections confirmed: 2"),
  });

  await writeFile(`${folder}/bin/plugin`, PLUGIN, { mode: 0o700 });
  await shell(`kubectl config set-credentials plugin --exec-command="$PWD/bin/plugin" --exec-interactive-mode=IfAvailable \
    --exec-api-version=client.authentication.k8s.io/v1; kubectl config set-context only --user=plugin`);
  const options = { cwd: folder, env };
  expect((await run("sh", ["-c", "bash un*/rollout.sh status"], options)).stdout).toMatch(
    /NOT switched: signing in failed: .*getting credentials/,
  );
  const onTerminal = await run("script", ["-qec", "bash un*/rollout.sh status", "/dev/null"], {
    ...options,
    input: "test\n",
  });
  expect(onTerminal.code, onTerminal.stdout).toBe(0);
  expect(onTerminal.stdout.match(/Enter the code/g)).toHaveLength(1);

  await writeFile(`${folder}/hang`, "");
  const script = spawn("bash", ["un packed, here/rollout.sh", "status", "--parallel=1"], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
  const hanging = async () =>
    (
      await run("ps", [
        "-o",
        "args=",
        "-p",
        (await readFile(`${folder}/hanging`, "utf8").catch(() => "1")).trim(),
      ])
    ).stdout;
  await expect.poll(hanging).toContain("sleep 600");
  script.kill();
  expect(await once(script, "exit")).toEqual([130, null]);
  await expect.poll(hanging).not.toContain("sleep 600");
});
