import { generateKeyPairSync, sign, X509Certificate } from "node:crypto";

const der = (tag, ...parts) => {
  const body = Buffer.concat(parts);
  return Buffer.concat([
    Buffer.from(body.length < 128 ? [tag, body.length] : [tag, 0x81, body.length]),
    body,
  ]);
};
const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(0x06, Buffer.from(hex, "hex"));

/** A fresh key and a self-signed certificate for `localhost`, so that no key is kept in the repository. */
export const certificate = () => {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  const algorithm = sequence(oid("2b6570"));
  const name = sequence(der(0x31, sequence(oid("550403"), der(0x0c, Buffer.from("localhost")))));
  const validity = sequence(
    der(0x17, Buffer.from("200101000000Z")),
    der(0x18, Buffer.from("99991231235959Z")),
  );
  const key = publicKey.export({ type: "spki", format: "der" });
  const signed = sequence(der(0x02, Buffer.from([1])), algorithm, name, validity, name, key);
  const whole = sequence(signed, algorithm, der(0x03, Buffer.from([0]), sign(null, signed, privateKey)));
  return { key: privateKey.export({ type: "pkcs8", format: "pem" }), cert: `${new X509Certificate(whole)}` };
};
