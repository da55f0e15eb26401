// Tests the parts of the build scripts where a bug would appear only on another kind of machine.
import { createHash } from "node:crypto";
import { mkdir, readdir, symlink, writeFile } from "node:fs/promises";
import { makeCertificate } from "../support/certificates.js";
import { expect, test } from "../support/fixtures.js";
import { output, run } from "../support/processes.js";

import { needs } from "../support/programs.js";

const withLibraries = (command, args, options) =>
  run(
    "bash",
    [
      "-c",
      `source scripts/lib/env.sh; source scripts/lib/system.sh; ${command} "$@"`,
      "bash",
      ...args,
    ],
    options,
  );

test("the tarball can be made with bsdtar, as on macOS", async ({ folder }) => {
  await mkdir(`${folder}/bin`);
  await symlink((await output("which", ["bsdtar"])).trim(), `${folder}/bin/tar`);
  await writeFile(`${folder}/file`, "a");
  const env = { PATH: `${folder}/bin:${process.env.PATH}` };
  expect(
    await withLibraries("create_tarball", [`${folder}/a.tar.gz`, folder, "file"], { env }),
  ).toMatchObject({ code: 0 });
  expect(await output("tar", ["--numeric-owner", "-tvf", `${folder}/a.tar.gz`])).toMatch(
    / 0\/0 .* file\n$/,
  );
});

test("a download is kept only if it matches its published checksum", async ({
  folder,
  gateway,
}) => {
  const digest = createHash("sha256").update("tool").digest("hex");
  const files = { "/tool": "tool", "/other": "other", "/tool.sha256": `${digest}  tool\n` };
  const certificate = await makeCertificate();
  await writeFile(`${folder}/ca.pem`, certificate.pem);
  const intercept = ({ url }, outgoing) => outgoing.end(files[url]);
  const url = `https://localhost:${(await gateway("", { certificate, intercept })).port}`;
  const env = { CURL_CA_BUNDLE: `${folder}/ca.pem` };
  const download = (name) =>
    withLibraries(
      "download_checked",
      [`${url}/${name}`, `${url}/tool.sha256`, `${folder}/${name}`],
      { env },
    );
  expect(await download("tool")).toMatchObject({ code: 0 });
  expect(await download("other")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("checksum"),
  });
  expect((await readdir(folder)).sort()).toEqual(["ca.pem", "tool"]);
});

test("actionlint accepts the release workflow", async () => {
  needs("actionlint");
  expect(await run("actionlint", [".github/workflows/release.yml"])).toMatchObject({
    code: 0,
    stdout: "",
  });
});

test("without a conda client, setup lists what is missing and continues", async ({ folder }) => {
  const script =
    "source scripts/lib/env.sh; source scripts/lib/conda.sh; set -eu; PATH=$1; setup_readers";
  expect(await run("bash", ["-c", script, "bash", folder])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(
      /^==> Some tests will be skipped.*micromamba.*kubeseal pwsh.*\n$/,
    ),
  });
});
