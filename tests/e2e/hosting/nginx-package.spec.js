import { chmod, readFile, readdir, rename, stat, utimes, writeFile } from "node:fs/promises";
import { brotliCompressSync } from "node:zlib";
import { TLS_NAME } from "../support/certificates.js";
import { startDemo } from "../support/demo.js";
import { expect } from "../support/fixtures.js";
import { POLICY, ask, released, test } from "../support/package.js";
import { AWKWARD_ID, AWKWARD_SECRET, METHODS, Panel } from "../support/panel.js";
import { freePort } from "../support/ports.js";
import { ROOT, output, run, startServer } from "../support/processes.js";

test("the package matches its checksum, and has the site, deployment files and licences", async ({
  unpacked,
}) => {
  for (const ending of [".tar.gz", "-chromium.zip", "-firefox.zip"]) {
    const checksum = await released(`${ending}.sha256`);
    expect(
      await output("shasum", ["-a", "256", "-c", checksum], { cwd: `${ROOT}/release` }),
    ).toContain(`${ending}: OK`);
  }
  const files = await readdir(unpacked, { recursive: true });
  const copied = (await readFile(`${unpacked}/deploy/Containerfile`, "utf8")).matchAll(
    /^COPY (.*) \S+$/gm,
  );
  const needed = [...copied].flatMap(([, sources]) => sources.split(" "));
  expect(needed).toContain("LICENSE");
  expect(files).toEqual(
    expect.arrayContaining([...needed, "site/index.html.gz", "docs/hosting.md"]),
  );
  const readme = await readFile(`${unpacked}/README.md`, "utf8");
  expect(files).toEqual(
    expect.arrayContaining(readme.match(/\b(deploy|docs|scripts)\/[\w.-]*\w/g)),
  );
  expect(await readFile(`${unpacked}/THIRD-PARTY-NOTICES.txt`, "utf8")).toMatch(
    /^leptos [\d.]+; MIT[^]*Permission is hereby granted/m,
  );
});

for (const method of METHODS) {
  test(`the workflow works through nginx and HTTPS with ${method}, and logs no credential`, async ({
    page,
    demo,
    upstream,
    serve,
  }) => {
    await demo.behave({ nextCredentials: ["id/with space", "a-plain-secret"] });
    const nginx = await serve(upstream.url, ...upstream.trust);
    const { secret } = await new Panel(page, nginx.url).doWholeJourney(method);
    await ask(`${nginx.origin}/api/v3/login?password=administrator`);
    await ask(`${nginx.origin}/api/v3/login;administrator?hang-up`);
    for (const { serverName, headers } of upstream.seen) {
      expect([serverName, headers.host, headers.origin]).toEqual([
        TLS_NAME,
        `${TLS_NAME}:${upstream.port}`,
        undefined,
      ]);
    }
    await nginx.stop();
    expect(nginx.log()).toContain("POST /oauth2/token 200");
    expect(nginx.log()).not.toMatch(
      new RegExp(`${secret}|administrator|Bearer|Basic|eyJ|JSESSIONID`),
    );
  });
}

for (const accepted of ["gzip", "br"])
  test(`every response has the right headers, with ${accepted}`, async ({
    unpacked,
    upstream,
    serve,
  }) => {
    const nginx = await serve(upstream.url, ...upstream.trust);
    const files = await readdir(`${unpacked}/site`);
    const hashed = (ending) =>
      files.find((name) => name.startsWith("turbokeys-") && name.endsWith(ending));
    const forever = "public, max-age=31536000, immutable";
    for (const [path, status, type, cache, isCompressed] of [
      ["", 200, "text/html", "no-cache", true],
      ["boot.js", 200, "text/javascript", "no-cache", true],
      ["icon.svg", 200, "image/svg+xml", "no-cache", true],
      ["settings.json", 200, "application/json", "no-cache"],
      [hashed("_bg.wasm"), 200, "application/wasm", forever, true],
      [files.find((name) => /-work-.*wasm$/.test(name)), 200, "application/wasm", forever, true],
      [hashed(".js"), 200, "text/javascript", forever, true],
      [hashed(".css"), 200, "text/css", forever, true],
      ["turbokeys-0123456789abcdef.js", 404, "text/html", "no-cache"],
      ["/api/v3/admin/versions", 200, "application/json", "no-store"],
      ["/nginx.conf", 404, "text/html", "no-cache"],
    ]) {
      const { headers, ...response } = await ask(new URL(path, nginx.url), {
        headers: { "Accept-Encoding": `gzip, deflate, ${accepted}` },
      });
      expect([response.status, headers["content-encoding"]], path).toEqual([
        status,
        isCompressed ? accepted : undefined,
      ]);
      expect(headers, path).toMatchObject({
        "content-type": type,
        "cache-control": cache,
        "content-security-policy": POLICY,
        "x-content-type-options": "nosniff",
        "referrer-policy": "no-referrer",
      });
    }
    for (const path of ["/", "/oauth-clients"]) {
      expect((await ask(nginx.origin + path)).headers.location).toBe("/oauth-clients/");
    }
  });

test("on a laptop, the proxy accepts only loopback host names and its own origin", async ({
  upstream,
  serve,
}) => {
  const nginx = await serve(upstream.url, ...upstream.trust);
  const { port } = new URL(nginx.url);
  const status = async (headers) =>
    (await ask(`${nginx.origin}/api/v3/admin/versions`, { headers })).status;
  expect(await status({ Host: `localhost:${port}`, Origin: `http://localhost:${port}` })).toBe(200);
  expect(await status({ Host: `rebound.test:${port}` })).toBe(421);
  expect(await status({ Origin: "http://127.0.0.1:1" })).toBe(403);
  expect(await status({ Origin: "null" })).toBe(403);
});

test("two proxies for two instances keep their sessions apart", async ({ page, demo, serve }) => {
  const other = await startDemo();
  try {
    const panels = [
      new Panel(page, (await serve(demo.origin)).url),
      new Panel(page, (await serve(other.origin)).url),
    ];
    for (const panel of panels) {
      await panel.goto();
      await panel.signIn();
      await expect(panel.rows).toHaveCount(12);
    }
    for (const panel of panels) {
      await panel.goto();
      await expect(panel.rows).toHaveCount(12);
    }
    const cookies = async (instance) =>
      new Set(
        (await instance.requests("GET", "/api/")).flatMap(
          ({ headers }) => headers.cookie?.split("; ") ?? [],
        ),
      );
    const [first, second] = [await cookies(demo), await cookies(other)];
    expect([first.size, second.size, new Set([...first, ...second]).size]).toEqual([1, 1, 2]);
  } finally {
    await other.stop();
  }
});

test("another local server does not get the proxy's session cookie", async ({
  page,
  demo,
  serve,
  gateway,
}) => {
  const panel = new Panel(page, (await serve(demo.origin)).url);
  await demo.only([{ id: "a/../b c", name: "odd" }]);
  await panel.goto();
  await panel.signIn();
  await panel.delete("odd");
  await expect(panel.text("was deleted")).toBeVisible();
  const other = await gateway(demo.origin, { intercept: (_, response) => response.end("ok") });
  for (const path of ["/", "/oauth-clients/", "/api/v3/users/me"])
    await page.goto(other.url + path);
  expect(other.seen.length).toBeGreaterThanOrEqual(3);
  expect(other.seen.filter(({ headers }) => headers.cookie)).toEqual([]);
});

test("behind a proxy that does not pass Host on, the refusal names the header", async ({
  page,
  demo,
  serve,
  gateway,
}) => {
  const nginx = await serve(demo.origin);
  const outer = await gateway(nginx.origin, {
    intercept: ({ headers }) => void (headers.host = new URL(nginx.url).host),
  });
  const panel = new Panel(page, outer.panelUrl);
  await panel.goto();
  await panel.signIn();
  await expect(panel.alert).toContainText("Host header");
});

test("a POST that gets no response is not repeated", async ({ upstream, serve }) => {
  const nginx = await serve(`localhost:${upstream.port}`, "--ca-file", upstream.caFile);
  const response = await ask(`${nginx.origin}/oauth2/token?hang-up`, {
    method: "POST",
    body: "a=b",
  });
  expect(response).toMatchObject({
    status: 502,
    text: expect.stringContaining("/healthz/turbonomic"),
  });
  expect(upstream.seen.filter(({ method }) => method === "POST")).toHaveLength(1);
});

test("snippets name the instance and verify it, and single sign-on is explained", async ({
  page,
  demo,
  upstream,
  serve,
}) => {
  await demo.behave({ nextCredentials: [AWKWARD_ID, AWKWARD_SECRET] });
  const nginx = await serve(
    ` HTTPS://LocalHost:${upstream.port}/app/index.html#/view `,
    `--ca-file=${upstream.caFile}`,
  );
  const panel = new Panel(page, nginx.url);
  await panel.goto("#/new");
  await expect(
    panel.text(/Single sign-on does not work through this proxy.*browser extension/),
  ).toBeVisible();
  await expect(panel.link("Sign in through Turbonomic")).toBeHidden();
  await panel.signIn();
  const env = { TURBO_CLIENT_SECRET: (await panel.create()).secret };
  for (const [format, program] of [
    ["curl", "bash"],
    ["Python", "python3"],
  ]) {
    const execute = async () => run(program, ["-c", await panel.snippet(format)], { env });
    await panel.field("Skip certificate checks").uncheck();
    expect((await execute()).stderr).toMatch(/self.signed certificate/);
    await panel.field("Skip certificate checks").check();
    expect((await execute()).stdout).toContain("licenseOwner");
  }
});

test("an untrusted certificate is refused, and skipping verification logs a warning", async ({
  upstream,
  serve,
}) => {
  expect(await serve.refusal(upstream.url)).toMatch(/not trusted[^]*--ca-file/);
  expect(await serve.refusal(upstream.url, "--ca-file", upstream.caFile)).toMatch(
    /another name[^]*--tls-name/,
  );
  expect(upstream.seen).toEqual([]);
  const nginx = await serve(upstream.url, "--insecure-skip-verify");
  expect((await ask(`${nginx.origin}/api/v3/admin/versions`)).status).toBe(200);
  expect(nginx.log()).toMatch(/WARNING: THE CERTIFICATE OF .* IS NOT VERIFIED/);
});

test("each usage error says how to fix it", async ({ demo, upstream, serve, unpacked }) => {
  const { host, port } = new URL(demo.url);
  for (const [args, message] of [
    [[], "give the instance's address"],
    [["ftp://127.0.0.1"], "an address such as https://"],
    [["https://127.0.0.1;return 200"], "an address such as https://"],
    [["https://user:password@127.0.0.1"], "must not contain a username or password"],
    [["https://127.0.0.1:70000"], "a port from 1 to 65535"],
    [["http://turbonomic.test"], "Use https://turbonomic.test"],
    [[`https://127.0.0.1:${await freePort()}`], "cannot be reached. Check the address"],
    [[host], "does not support HTTPS"],
    [[upstream.url, "--ca-file", "missing.pem"], "cannot be read: missing.pem"],
    [[upstream.url, "--ca-file", `${unpacked}/LICENSE`], "contains no PEM certificate"],
    [[upstream.url, "--panel-path", "/app"], "is taken by Turbonomic"],
    [[upstream.url, "--api-base", "/a';b"], "must be a path"],
    [[upstream.url, "--port", port], "Choose another with --port"],
    [[upstream.url, "--port"], "--port needs a value"],
    [[upstream.url, "--quickly"], "unknown option"],
  ]) {
    expect(await serve.refusal(...args), args.join(" ")).toContain(message);
  }
});

test.describe("behind a gateway", () => {
  test.use({ demoArgs: ["--api-prefix", "/turbonomic"] });
  for (const path of ["/", "/tools/oauth.v2/"]) {
    test(`the same files work at ${path}, and snippets follow the prefix`, async ({
      page,
      upstream,
      serve,
    }) => {
      const paths = [
        "--api-base",
        "turbonomic/api/v3/",
        "--token-path",
        "/turbonomic/oauth2/token",
      ];
      const nginx = await serve(upstream.url, ...upstream.trust, ...paths, "--panel-path", path);
      expect(nginx.url).toBe(nginx.origin + path);
      const panel = new Panel(page, nginx.url);
      await panel.doWholeJourney(METHODS[0]);
      await panel.goto();
      await panel.signIn();
      await panel.link("weekend-parking").click();
      await expect(panel.field("Snippet")).toContainText(`${upstream.url}/turbonomic/oauth2/token`);
      await expect(panel.field("Snippet")).toContainText(
        `${upstream.url}/turbonomic/vmturbo/rest/licenses`,
      );
    });
  }
});

test("after an upgrade, the browser loads both the new script and the new module", async ({
  page,
  unpacked,
  demo,
  serve,
}) => {
  const old = await serve(demo.origin);
  const panel = new Panel(page, old.url);
  await panel.open();
  await old.stop();

  // The hardest case: the new index.html has the size and the time of the old one.
  const [site, hash] = [`${unpacked}/site`, /(?<=turbokeys-)[0-9a-f]+(?![0-9a-f/])/g];
  const upgrade = (text) => text.replace(hash, (digits) => "0".repeat(digits.length));
  for (const name of await readdir(site))
    await rename(`${site}/${name}`, `${site}/${upgrade(name)}`);
  const { mtime } = await stat(`${site}/index.html`);
  await writeFile(`${site}/index.html`, upgrade(await readFile(`${site}/index.html`, "utf8")));
  await utimes(`${site}/index.html`, mtime, mtime);
  await output("gzip", ["-9fkn", `${site}/index.html`]);
  await writeFile(
    `${site}/index.html.br`,
    brotliCompressSync(await readFile(`${site}/index.html`)),
  );
  await utimes(`${site}/index.html.br`, mtime, mtime);

  await serve(demo.origin, "--port", new URL(old.url).port);
  const loaded = [];
  page.on("request", (request) => loaded.push(...(request.url().match(hash) ?? [])));
  await page.goto("about:blank");
  await panel.goto();
  await expect(panel.rows).toHaveCount(12);
  expect(loaded.map(Number)).toEqual([0, 0, 0]);
});

test("the container's command serves the panel alone, as any user, from read-only files", async ({
  unpacked,
  folder,
}) => {
  await chmod(folder, 0o1777);
  const listen = `127.0.0.1:${await freePort()}`;
  const nobody = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  // A container's output is a pipe.
  const command = `echo "Turbokeys: http://$LISTEN/oauth-clients/"; exec deploy/start-nginx > >(cat)`;
  const env = {
    LISTEN: listen,
    TMPDIR: folder,
    API_BASE: "/x/api/v3",
    INSTANCE_URL: "turbonomic.test",
  };
  const nginx = await startServer("bash", ["-c", command], { cwd: unpacked, env, ...nobody });
  try {
    await expect(async () =>
      expect((await ask(`${nginx.origin}/healthz`)).status).toBe(200),
    ).toPass();
    expect((await ask(nginx.url)).text).toContain("<title>Turbokeys</title>");
    expect(JSON.parse((await ask(`${nginx.url}settings.json`)).text)).toEqual({
      apiBase: "/x/api/v3",
      tokenPath: "/oauth2/token",
      instanceUrl: "https://turbonomic.test",
      sessionPrefix: "",
    });
    expect((await ask(`${nginx.origin}/x/api/v3/users/me`)).status).toBe(404);
  } finally {
    await nginx.stop();
  }
});
