import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { output } from "./processes.js";

/** The test certificates are valid for this name and localhost, but not for any IP address. */
export const TLS_NAME = "turbonomic.test";
export const EC_KEY = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"];

/** A self-signed certificate and its key, in PEM, from a plain `openssl req -x509`. */
export async function makeCertificate(keyOptions = ["-newkey", "rsa:2048"]) {
  const cwd = await mkdtemp(`${tmpdir()}/turbokeys-certificate-`);
  const names = `subjectAltName=DNS:${TLS_NAME},DNS:localhost`;
  const options = `req -x509 -nodes -days 2 -subj /CN=test -addext ${names} -keyout key -out pem`;
  await output("openssl", [...options.split(" "), ...keyOptions], { cwd });
  const [key, pem] = await Promise.all(
    ["key", "pem"].map((name) => readFile(`${cwd}/${name}`, "utf8")),
  );
  await rm(cwd, { recursive: true });
  return { key, pem };
}

/** Returns a certificate that is signed by `ca`, which comes from `makeCertificate`. */
export async function signedBy(ca) {
  const cwd = await mkdtemp(`${tmpdir()}/turbokeys-ca-`);
  await Promise.all(["key", "pem"].map((name) => writeFile(`${cwd}/${name}`, ca[name])));
  const leaf = ["-subj", "/CN=leaf", "-addext", "basicConstraints=CA:false"];
  const signed = await makeCertificate([
    ...EC_KEY,
    ...leaf,
    "-CA",
    `${cwd}/pem`,
    "-CAkey",
    `${cwd}/key`,
  ]);
  await rm(cwd, { recursive: true });
  return signed;
}
